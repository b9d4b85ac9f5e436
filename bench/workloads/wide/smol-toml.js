import { parse, stringify } from 'smol-toml';
import { record, times } from '../inputs.js';

export const prepare = (next) => ({ records: times(25, () => record(next)) });
export const run = (input) => parse(stringify(input));
