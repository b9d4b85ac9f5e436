import compare from 'semver/functions/compare.js';
import satisfies from 'semver/functions/satisfies.js';
import { times } from '../inputs.js';

const version = (next) => `${next(4)}.${next(20)}.${next(20)}${next(6) ? '' : `-beta.${next(5)}`}`;
export const prepare = (next) => times(80, () => [version(next), ['^', '~', '>='][next(3)] + version(next)]);
export const run = (input) => [
  input.map(([version]) => version).sort(compare),
  input.map(([version, range]) => satisfies(version, range)),
];
