/** Reads the command line of `npm run bench`. */
import path from 'node:path';
import { parseArgs } from 'node:util';
import { DEFAULT_GROUPS, GROUPS, WORKLOADS } from '../workloads/index.js';
import { DEFAULT_ENGINES, ENGINES } from './engines.js';
import { EFFORTS } from './timing.js';
import { VARIANT_GROUPS, VARIANTS } from './variants.js';

export const USAGE = `Usage: npm run bench -- [WORKLOAD...] [flags]

  WORKLOAD            ${WORKLOADS.join(', ')};
                      or a group: ${Object.keys(GROUPS).join(', ')}, all. Default: ${DEFAULT_GROUPS.join(' ')}
  -e, --engines A,B   ${Object.keys(ENGINES).join(', ')}, all. Default: ${DEFAULT_ENGINES.join(',')}
  -v, --variants A,B  ${Object.keys(VARIANTS).join(', ')};
                      or a group: ${Object.keys(VARIANT_GROUPS).join(', ')}, all. Default: ours
  --options JSON      Pathwise options for every variant that runs it, such as '{"maxGrowth":0.3}'
  --quick             one launch
  --thorough          three times the launches, and more rounds in each
  --launches N        processes that each variant is timed in
  --rounds N          turns in each launch
  --no-size           do not minify, which takes most of the build's time
  --build-only        write bench/.work/<workload>/<variant>.js and print sizes
  --check             compare results, without timing or sizes
  --markdown FILE     also write the tables
  --json FILE         also write all results`;

const FLAGS = {
  engines: { type: 'string', short: 'e', default: DEFAULT_ENGINES.join() },
  variants: { type: 'string', short: 'v', default: 'ours' },
  options: { type: 'string', default: '{}' },
  quick: { type: 'boolean' },
  thorough: { type: 'boolean' },
  launches: { type: 'string' },
  rounds: { type: 'string' },
  'no-size': { type: 'boolean' },
  'build-only': { type: 'boolean' },
  check: { type: 'boolean' },
  markdown: { type: 'string' },
  json: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
};

/** Expands comma-separated names and groups of names, in order and without repeats. */
export function choose(kind, lists, names, groups = {}) {
  const meanings = new Map([...names.map((name) => [name, [name]]), ...Object.entries(groups), ['all', names]]);
  const chosen = lists.flatMap((list) => list.split(','));
  const unknown = chosen.find((name) => !meanings.has(name));
  if (unknown !== undefined) {
    throw new Error(`Unknown ${kind} "${unknown}". Choose from ${[...meanings.keys()].join(', ')}.`);
  }
  return [...new Set(chosen.flatMap((name) => meanings.get(name)))];
}

export function countOf(flag, text) {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${flag} must be 1 or more, but got "${text}".`);
  return Number(text);
}

function effortOf(flags) {
  const effort = { ...EFFORTS[flags.quick ? 'quick' : flags.thorough ? 'thorough' : 'normal'] };
  for (const name of ['launches', 'rounds']) {
    if (flags[name] !== undefined) effort[name] = countOf(name, flags[name]);
  }
  return effort;
}

function optionsOf(text) {
  try {
    const options = JSON.parse(text);
    if (options?.constructor === Object) return options;
  } catch {
    // Reported below, like any other text that is no object.
  }
  throw new Error(`--options must be a JSON object, but got ${text}.`);
}

// npm runs scripts in the package's folder, and records where the user was.
const userPath = (file) => file && path.resolve(process.env.INIT_CWD ?? '.', file);

export function parseRequest(args) {
  const { values: flags, positionals } = parseArgs({ args, options: FLAGS, allowPositionals: true });
  const timed = !flags['build-only'] && !flags.check;
  const variantLists = timed ? ['control', flags.variants] : [flags.variants];
  return {
    help: flags.help,
    workloads: choose('workload', positionals.length > 0 ? positionals : DEFAULT_GROUPS, WORKLOADS, GROUPS),
    variants: choose('variant', variantLists, Object.keys(VARIANTS), VARIANT_GROUPS),
    engines: flags['build-only'] ? [] : choose('engine', [flags.engines], Object.keys(ENGINES)),
    extraOptions: optionsOf(flags.options),
    effort: timed ? effortOf(flags) : undefined,
    measureSize: !flags.check && !flags['no-size'],
    markdownFile: userPath(flags.markdown),
    jsonFile: userPath(flags.json),
  };
}
