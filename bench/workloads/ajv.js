import validate from './ajv.schema.json?validator';
import { sentence, times, word } from './inputs.js';

// About one order in eight is invalid, so that the error paths run too.
const order = (next) => ({
  id: next(40) ? 1 + next(99999) : 'none',
  status: ['open', 'paid', 'shipped', 'closed'][next(4)],
  customer: {
    name: word(next),
    age: next(40) ? 18 + next(60) : -1,
    address: next(4) ? { street: sentence(next), city: word(next), zip: 10000 + next(89999) } : null,
  },
  items: times(1 + next(5), () => ({
    sku: word(next),
    quantity: next(60),
    price: next(9999) / 4,
    tags: times(next(4), () => word(next)),
  })),
  payment: [
    { kind: 'card', month: 1 + next(12), year: 2020 + next(15) },
    { kind: 'transfer', account: word(next) },
    { kind: next(10) ? 'cash' : 'barter' },
  ][next(3)],
  gift: next(3) === 0,
  note: sentence(next),
});
export const prepare = (next) => times(150, () => order(next));
export const run = (input) => input.map((value) => validate(value) || validate.errors);
