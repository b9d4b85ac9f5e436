import { compile, middleware, prefixer, serialize, stringify } from 'stylis';
import { stylesheet } from '../inputs.js';

export const prepare = (next) => stylesheet(next, 50);
export const run = (input) => serialize(compile(input), middleware([prefixer, stringify]));
