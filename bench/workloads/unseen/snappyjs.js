import snappy from 'snappyjs';
import { bytes, prose } from '../inputs.js';

export const prepare = (next) => bytes(prose(next, 300));
export const run = (input) => {
  const packed = snappy.compress(input);
  return [packed, snappy.uncompress(packed)];
};
