import fs from 'node:fs';
import { parseArgs } from 'node:util';
import { MACHINE } from '../lib/machine.js';
import { choose, countOf } from '../lib/request.js';
import { measureCompiler } from './compiler.js';
import { SCRATCH } from './processes.js';
import { measureScaling } from './scaling.js';

const PARTS = { compiler: measureCompiler, scaling: measureScaling };
const SETTINGS = {
  default: {},
  always: { rewrite: 'always', onError: 'throw' },
  'round-trip': { passes: [], rewrite: 'always', onError: 'throw' },
};
const FLAGS = {
  variants: { type: 'string', short: 'v', default: 'default,always' },
  rounds: { type: 'string', default: '1' },
  help: { type: 'boolean', short: 'h' },
};

const USAGE = `Usage: npm run bench:build -- [PART...] [flags]

  PART                ${Object.keys(PARTS).join(', ')}. Default: both
  -v, --variants A,B  ${Object.keys(SETTINGS).join(', ')}, all. Default: ${FLAGS.variants.default}
  --rounds N          How often to build the compiler. Default: ${FLAGS.rounds.default}`;

/** Returns whether every build succeeded and kept its behaviour. */
export function main(args) {
  const { values: flags, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  if (flags.help) {
    console.log(USAGE);
    return true;
  }
  const parts = choose('part', positionals.length > 0 ? positionals : ['all'], Object.keys(PARTS));
  const variants = choose('variant', [flags.variants], Object.keys(SETTINGS));
  const settings = Object.fromEntries(variants.map((name) => [name, SETTINGS[name]]));
  const rounds = countOf('rounds', flags.rounds);
  fs.mkdirSync(SCRATCH, { recursive: true });
  console.log(`${MACHINE}\n`);
  return parts.map((part) => PARTS[part](settings, rounds)).every(Boolean);
}
