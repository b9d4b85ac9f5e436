import { parse, serialize } from 'parse5';
import { markup, times } from '../inputs.js';

export const prepare = (next) => times(8, () => markup(next, 3)).join('\n');
export const run = (input) => serialize(parse(input));
