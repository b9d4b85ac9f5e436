/** How build time and memory grow with the size of one function, for shapes that generated code has. */
import fs from 'node:fs';
import path from 'node:path';
import { textTable } from '../lib/tables.js';
import { times } from '../workloads/inputs.js';
import { babelPass, SCRATCH } from './processes.js';

const lines = (count, line) => times(count, line).join('\n');

/** Each has something to optimise, so that the function is not turned away early. `size` is the larger of the two. */
const SHAPES = {
  switch: {
    size: 5000,
    source: (size) => `function machine(input) {
      var state = 0, sum = 0;
      for (;;) switch (state) {
        ${lines(size, (i) => `case ${i}: sum += input[${i}]; state = sum & 1 ? ${i + 1} : ${i + 2}; break;`)}
        default: return sum;
      }
    }`,
  },
  ifs: {
    size: 10_000,
    source: (size) => `function checks(input) {
      var valid = true, errors = 0;
      ${lines(size / 2, (i) => `if (input[${i}] > ${i}) valid = false; else valid = true;\nif (!valid) errors++;`)}
      return errors;
    }`,
  },
  'else-if': {
    size: 2000,
    source: (size) => `function classify(code) {
      var kind;
      ${lines(size, (i) => `if (code === ${i}) kind = ${i % 7}; else`)} kind = -1;
      return kind < 0 ? 'unknown' : kind * 2;
    }`,
  },
};

/** Writes the shape at the largest size, up to `wanted`, that a bare Babel pass accepts. */
function writeAccepted(name, wanted) {
  for (let size = wanted; ; size -= wanted / 10) {
    const input = path.join(SCRATCH, `${name}.${size}.js`);
    fs.writeFileSync(input, SHAPES[name].source(size));
    // Optimised frames are smaller, so with the JIT on, whether Babel overflows the stack is partly luck.
    const { error } = babelPass({ input }, ['--no-opt']);
    if (!error) return { size, input, bare: babelPass({ input }) };
    if (size <= wanted / 10) throw new Error(`Babel accepts no ${name} input. ${error}`);
  }
}

/** Prints the figures for each of `settings`, options by name. Returns whether all went well. */
export function measureScaling(settings) {
  const rows = [['', 'size', 'seconds', 'peak MB', 'size', 'seconds', 'peak MB', 'growth', 'status']];
  const notes = [];
  let passed = true;
  for (const [name, shape] of Object.entries(SHAPES)) {
    const large = writeAccepted(name, shape.size);
    const small = writeAccepted(name, large.size / 10);
    if (large.size < shape.size) notes.push(`${name}: Babel itself fails at ${shape.size}.`);
    const addRow = (label, first, second) => {
      const [{ status = '', reason } = {}] = second.functions ?? [];
      if (status === 'skipped') notes.push(`${name}, ${label}: skipped: ${reason}`);
      rows.push([
        `${name}, ${label}`,
        ...[String(small.size), first.seconds.toFixed(2), first.megabytes.toFixed(0)],
        ...[String(large.size), second.seconds.toFixed(2), second.megabytes.toFixed(0)],
        (second.seconds / first.seconds).toFixed(1),
        status,
      ]);
    };
    addRow('bare Babel', small.bare, large.bare);
    for (const [label, options] of Object.entries(settings)) {
      const passes = [small, large].map(({ input }) => babelPass({ input, options }));
      const error = passes.find((pass) => pass.error)?.error;
      if (error) notes.push(`FAILED: ${name}, ${label}. ${error}`);
      else addRow(label, ...passes);
      passed &&= !error;
    }
  }
  console.log('One function at two sizes. Time that is linear in the size grows by 10 or less.');
  console.log([textTable(rows), ...notes].join('\n'));
  return passed;
}
