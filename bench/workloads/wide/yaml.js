import { parse, stringify } from './node_modules/yaml/browser/index.js';
import { record, times } from '../inputs.js';

export const prepare = (next) => times(6, () => record(next));
export const run = (input) => parse(stringify(input));
