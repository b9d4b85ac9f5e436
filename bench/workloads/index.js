/**
 * Each workload is a driver in this folder: `prepare(next)` makes an input from a seeded generator, and `run(input)`
 * is what is timed. Means are reported for each group, so that tuning to one of them shows.
 */
export const GROUPS = {
  core: ['acorn', 'big', 'chess', 'css-tree', 'earcut', 'htmlparser2', 'jpeg-js', 'js-yaml', 'pako', 'sax', 'toml'],
  added: ['ajv', 'immutable', 'jmespath', 'markdown-it', 'qrcode-generator'],
  // Many kinds of code, to choose changes by.
  wide: [
    'base64-js',
    'bn',
    'd3-geo',
    'diff',
    'fast-xml-parser',
    'fflate',
    'fuse',
    'json5',
    'long',
    'lru-cache',
    'lz-string',
    'marked',
    'meriyah',
    'moo',
    'mustache',
    'parse5',
    'postcss-value-parser',
    'preact',
    'ramda',
    'rbush',
    'regexpp',
    'rxjs',
    'semver',
    'smol-toml',
    'source-map',
    'spark-md5',
    'stylis',
    'tinycolor',
    'underscore',
    'yaml',
    'zod',
  ],
  // Held out from tuning.
  unseen: [
    'crypto-js',
    'date-fns',
    'graphql',
    'handlebars',
    'immer',
    'jsonc-parser',
    'lodash',
    'minisearch',
    'noble-hashes',
    'papaparse',
    'protobufjs',
    'snappyjs',
  ],
};

export const WORKLOADS = Object.values(GROUPS).flat();
export const DEFAULT_GROUPS = ['core', 'added'];

/** Each of these groups has a folder with a package of its own, which is installed only for a run that needs it. */
const SEPARATE_GROUPS = ['wide', 'unseen'];
export const separateGroupOf = (workload) => SEPARATE_GROUPS.find((group) => GROUPS[group].includes(workload));

/** A profile is never recorded on the input that is timed. */
export const SEEDS = { train: 20_011, time: 77_003 };
