/**
 * Each workload is a driver in this folder: `prepare(next)` makes an input from a seeded generator, and `run(input)`
 * is what is timed. Means are reported for each group, so that tuning to one of them shows.
 */
export const GROUPS = {
  core: ['acorn', 'big', 'chess', 'css-tree', 'earcut', 'htmlparser2', 'jpeg-js', 'js-yaml', 'pako', 'sax', 'toml'],
  added: ['ajv', 'immutable', 'jmespath', 'markdown-it', 'qrcode-generator'],
};

export const WORKLOADS = Object.values(GROUPS).flat();

/** A profile is never recorded on the input that is timed. */
export const SEEDS = { train: 20_011, time: 77_003 };
