import { cloneDeep, groupBy, isEqual, mapValues, merge, orderBy, sumBy } from 'lodash-es';
import { record, times, word } from '../inputs.js';

export const prepare = (next) =>
  times(80, () => ({ name: word(next), team: next(9), score: next(999), data: record(next) }));
export const run = (input) => {
  const copy = cloneDeep(input);
  const teams = groupBy(orderBy(copy, ['score', 'name'], ['desc', 'asc']), 'team');
  const summarise = (rows) => [sumBy(rows, 'score'), merge({}, ...rows)];
  return [isEqual(copy, input), mapValues(teams, summarise)];
};
