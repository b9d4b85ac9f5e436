/**
 * Each workload is a driver in this folder: `prepare(next)` makes an input from a seeded generator, and `run(input)`
 * is what is timed. Means are reported for each group, so that tuning to one of them shows.
 */
export const GROUPS = {
  core: ['acorn', 'big', 'chess', 'css-tree', 'earcut', 'htmlparser2', 'jpeg-js', 'js-yaml', 'pako', 'sax', 'toml'],
  added: ['ajv', 'immutable', 'jmespath', 'markdown-it', 'qrcode-generator'],
  // Held out from tuning. These drivers are in unseen/, a package that is installed only for a run that needs it.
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
export const isUnseen = (workload) => GROUPS.unseen.includes(workload);

/** A profile is never recorded on the input that is timed. */
export const SEEDS = { train: 20_011, time: 77_003 };
