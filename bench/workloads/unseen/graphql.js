import { parse, print } from 'graphql/language/index.mjs';
import { sentence, times, word } from '../inputs.js';

const field = (next, depth) =>
  word(next) +
  ['', '', `(id: $id, first: ${next(99)})`, `(where: { ${word(next)}: "${sentence(next)}" })`][next(4)] +
  (next(6) ? '' : ' @include(if: true)') +
  (depth > 0 && next(2) ? ` ${selection(next, depth - 1)}` : '');
const selection = (next, depth) => `{\n${times(2 + next(3), () => field(next, depth)).join('\n')}\n}`;
export const prepare = (next) => times(10, (i) => `query Q${i}($id: ID!) ${selection(next, 2)}`).join('\n');
export const run = (input) => print(parse(input));
