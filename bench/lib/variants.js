/**
 * The ways to build a workload. A variant is plain data, so that it can be part of a cache key:
 * `options` runs Pathwise (through Rollup if there is a `stage`), `profiled` gives it the recorded profile, and
 * `minifier` runs last. With none of them, the variant is the original.
 */
import { createRequire } from 'node:module';
import { distFile } from './paths.js';

const { PASS_NAMES } = createRequire(import.meta.url)(distFile('options.js'));

const OURS = {
  default: { options: {} },
  profiled: { options: {}, profiled: true },
  assume: { options: { assume: 'all' }, profiled: true },
};
export const TERSER_SETTINGS = {
  terser: {},
  // What docs/toolchains.md advises.
  'tuned-terser': { compress: { reduce_funcs: false, lhs_constants: false, conditionals: false } },
};
const MINIFIERS = [...Object.keys(TERSER_SETTINGS), 'esbuild', 'swc', 'oxc', 'closure'];

const PEERS = Object.fromEntries(MINIFIERS.map((minifier) => [minifier, { minifier }]));
const SHIPPED = Object.fromEntries(
  Object.keys(TERSER_SETTINGS).flatMap((minifier) =>
    Object.entries(OURS).map(([name, variant]) => [`${name}+${minifier}`, { ...variant, minifier }]),
  ),
);
const ABLATION = Object.fromEntries(
  PASS_NAMES.map((off) => [
    `no-${off}`,
    { ...OURS.assume, options: { ...OURS.assume.options, passes: PASS_NAMES.filter((pass) => pass !== off) } },
  ]),
);
const ROLLUP = {
  'rollup-module': { options: {}, stage: 'module' },
  'rollup-chunk': { options: {}, stage: 'chunk' },
};

export const VARIANTS = {
  control: {},
  ...OURS,
  'round-trip': { options: { passes: [], rewrite: 'always' } },
  instrumented: { options: { instrument: true } },
  ...ROLLUP,
  ...PEERS,
  ...SHIPPED,
  ...ABLATION,
};

export const VARIANT_GROUPS = {
  ours: Object.keys(OURS),
  rollup: Object.keys(ROLLUP),
  peers: Object.keys(PEERS),
  shipped: Object.keys(SHIPPED),
  ablation: ['assume', ...Object.keys(ABLATION)],
};

/** Terser also measures sizes, so it alone is part of the default install. */
export const needsPeers = (name) => ![undefined, ...Object.keys(TERSER_SETTINGS)].includes(VARIANTS[name].minifier);
