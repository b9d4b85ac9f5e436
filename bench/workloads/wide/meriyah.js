import { parseScript } from 'meriyah';
import { script } from '../inputs.js';

export const prepare = (next) => script(next, 12);
export const run = (input) => parseScript(input, { webcompat: true });
