import Long from 'long';
import { times } from '../inputs.js';

export const prepare = (next) => times(150, () => `${1 + next(9e8)}${next(1e9)}`);
export const run = (input) =>
  input.map((text) => Long.fromString(text).multiply(31).shiftRightUnsigned(3).xor(77).divide(1009).toString());
