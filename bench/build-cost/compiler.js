/** The cost of optimising the TypeScript compiler, and whether it still compiles the same afterwards. */
import { createRequire } from 'node:module';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { census, describeCensus } from '../lib/census.js';
import { ROOT } from '../lib/paths.js';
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

const costRow = (name, { seconds, cpuSeconds, megabytes }, bare) => [
  name,
  seconds.toFixed(1),
  (seconds / bare.seconds).toFixed(2),
  cpuSeconds.toFixed(1),
  (cpuSeconds / bare.cpuSeconds).toFixed(2),
  megabytes.toFixed(0),
  (megabytes / bare.megabytes).toFixed(2),
];

/** Prints the figures for each of `settings`, options by name. Returns whether all went well. */
export function measureCompiler(settings) {
  console.log(`lib/typescript.js of TypeScript ${require('typescript/package.json').version}`);
  const bare = babelPass({ input: COMPILER });
  const expected = emitWith(COMPILER);
  if (bare.error || expected.error) throw new Error(bare.error ?? expected.error);

  const rows = [
    ['', 'seconds', 'x bare', 'CPU seconds', 'x bare', 'peak MB', 'x bare'],
    costRow('bare Babel', bare, bare),
  ];
  let passed = true;
  for (const [name, options] of Object.entries(settings)) {
    const output = path.join(SCRATCH, `typescript.${name}.js`);
    const pass = babelPass({ input: COMPILER, output, options });
    const failure = pass.error ?? compareEmit(expected, emitWith(output));
    if (!pass.error) {
      rows.push(costRow(name, pass, bare));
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
