import moo from 'moo';
import { script } from '../inputs.js';

const lexer = moo.compile({
  space: { match: /\s+/, lineBreaks: true },
  comment: /\/\/.*/,
  number: /\d+/,
  string: /"[^"\n]*"/,
  name: { match: /[a-z]\w*/, type: moo.keywords({ keyword: ['var', 'if', 'else', 'for', 'return', 'function'] }) },
  sign: /[^\s\w"]/,
});
export const prepare = (next) => script(next, 6);
export const run = (input) => Array.from(lexer.reset(input), ({ type }) => type);
