import { chain, clone, flatten, isEqual, pick, values } from 'underscore';
import { record, times } from '../inputs.js';

export const prepare = (next) => times(100, (id) => ({ id, kind: next(9), detail: record(next, 1) }));
export const run = (input) => [
  chain(input)
    .sortBy('kind')
    .groupBy('kind')
    .mapObject((rows) => rows.length)
    .value(),
  input
    .filter((row) => isEqual(row.detail, clone(row.detail)))
    .map((row) => flatten(values(pick(row, 'id', 'detail'))).length),
];
