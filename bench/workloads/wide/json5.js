import JSON5 from 'json5/lib/index.js';
import { record, times } from '../inputs.js';

export const prepare = (next) => times(12, () => record(next));
export const run = (input) => JSON5.parse(JSON5.stringify(input));
