import BN from 'bn.js';
import { times } from '../inputs.js';

const digits = (next) => times(70, () => 1 + next(9)).join('');
export const prepare = (next) => times(12, () => [digits(next), digits(next)]);
export const run = (input) =>
  input.map(([a, b]) => {
    const [x, y] = [new BN(a), new BN(b)];
    return [x.mul(y).add(x).div(y).toString(), x.gcd(y).toString(16)];
  });
