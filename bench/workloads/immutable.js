import { List, Map } from 'immutable';
import { times, word } from './inputs.js';

export const prepare = (next) => times(400, () => ({ key: word(next), amount: next(1000), remove: next(8) === 0 }));
export const run = (input) => {
  let totals = Map();
  let log = List();
  for (const { key, amount, remove } of input) {
    totals = remove ? totals.remove(key) : totals.set(key, totals.get(key, 0) + amount);
    log = log.push(amount);
  }
  const groups = log.filter((amount) => amount > 100).groupBy((amount) => amount % 7);
  return [totals.toJS(), groups.map((group) => group.reduce((sum, amount) => sum + amount, 0)).toJS()];
};
