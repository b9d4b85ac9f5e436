/** The cost of optimising the TypeScript compiler, and whether it still compiles the same afterwards. */
import { createRequire } from 'node:module';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { census, describeCensus } from '../lib/census.js';
import { ROOT } from '../lib/paths.js';
import { median } from '../lib/statistics.js';
import { textTable } from '../lib/tables.js';
import { babelPass, runScript, SCRATCH } from './processes.js';

const require = createRequire(import.meta.url);
const COMPILER = require.resolve('typescript');

const emitWith = (compiler) => runScript('emit.cjs', [compiler, path.join(ROOT, 'tsconfig.json')]);

function compareEmit(expected, actual) {
  if (actual.error) return `The optimised compiler failed. ${actual.error}`;
  if (isDeepStrictEqual(actual, expected)) return undefined;
  const file = Object.keys({ ...expected.files, ...actual.files }).find(
    (name) => actual.files[name] !== expected.files[name],
  );
  return `The optimised compiler's output differs in ${file ?? 'its diagnostics'}.`;
}

/** For each cost, its median, and then the median and the range of its ratio to the bare pass. */
function costRow(name, pairs) {
  const cellsOf = (cost, digits) => {
    const ratios = pairs.map(({ bare, pass }) => pass[cost] / bare[cost]);
    const range = pairs.length > 1 ? ` (${Math.min(...ratios).toFixed(2)}-${Math.max(...ratios).toFixed(2)})` : '';
    return [median(pairs.map(({ pass }) => pass[cost])).toFixed(digits), median(ratios).toFixed(2) + range];
  };
  return [name, ...cellsOf('seconds', 1), ...cellsOf('cpuSeconds', 1), ...cellsOf('megabytes', 0)];
}

/** Each pass follows a bare one of its own, since a machine's speed drifts. Stops at the first error. */
function measurePairs(job, rounds) {
  const pairs = [];
  while (pairs.length < rounds && !pairs.at(-1)?.pass.error) {
    const bare = babelPass({ input: COMPILER });
    if (bare.error) throw new Error(bare.error);
    pairs.push({ bare, pass: babelPass(job) });
  }
  return pairs;
}

/** Prints the figures for each of `settings`, options by name. Returns whether all went well. */
export function measureCompiler(settings, rounds) {
  console.log(`lib/typescript.js of TypeScript ${require('typescript/package.json').version}`);
  const expected = emitWith(COMPILER);
  if (expected.error) throw new Error(expected.error);

  const rows = [['', 'seconds', 'x bare', 'CPU seconds', 'x bare', 'peak MB', 'x bare']];
  let passed = true;
  for (const [name, options] of Object.entries(settings)) {
    const output = path.join(SCRATCH, `typescript.${name}.js`);
    const pairs = measurePairs({ input: COMPILER, output, options }, rounds);
    const { pass } = pairs.at(-1);
    const failure = pass.error ?? compareEmit(expected, emitWith(output));
    if (!pass.error) {
      rows.push(costRow(name, pairs));
      console.log(`${name}: ${describeCensus(census(pass.functions), 20)}`);
      // Under onError: 'skip', each internal fault leaves a warning.
      console.log(`  ${pass.warnings.length} warnings (internal faults)`);
      for (const warning of pass.warnings.slice(0, 5)) console.log(`    ${warning}`);
    }
    const same = `  emits the same ${Object.keys(expected.files).length} files and the same diagnostics for src/`;
    console.log(failure ? `FAILED: ${name}. ${failure}` : same);
    passed &&= !failure;
  }
  console.log(`\n${textTable(rows)}\n`);
  return passed;
}
