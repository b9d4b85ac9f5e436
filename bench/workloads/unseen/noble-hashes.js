import { sha256, sha512 } from '@noble/hashes/sha2.js';
import { bytes, prose } from '../inputs.js';

export const prepare = (next) => bytes(prose(next, 60));
export const run = (input) => [...sha256(input), ...sha512(input)];
