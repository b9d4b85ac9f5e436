import { assoc, filter, groupBy, map, pipe, pluck, prop, sortBy, sum, uniq } from 'ramda';
import { times, word } from '../inputs.js';

const totals = pipe(
  filter((row) => row.amount > 50),
  map(assoc('seen', true)),
  sortBy(prop('amount')),
  groupBy(prop('kind')),
  map(pipe(pluck('amount'), uniq, sum)),
);
export const prepare = (next) => times(400, () => ({ name: word(next), kind: `k${next(12)}`, amount: next(500) }));
export const run = (input) => totals(input);
