import { fromByteArray, toByteArray } from 'base64-js';
import { bytes, prose } from '../inputs.js';

export const prepare = (next) => bytes(prose(next, 400));
export const run = (input) => toByteArray(fromByteArray(input));
