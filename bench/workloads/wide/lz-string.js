import LZString from 'lz-string';
import { prose } from '../inputs.js';

export const prepare = (next) => prose(next, 80);
export const run = (input) => LZString.decompressFromBase64(LZString.compressToBase64(input));
