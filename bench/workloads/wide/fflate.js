import { deflateSync, inflateSync } from 'fflate/browser';
import { bytes, prose } from '../inputs.js';

export const prepare = (next) => bytes(prose(next, 200));
export const run = (input) => inflateSync(deflateSync(input));
