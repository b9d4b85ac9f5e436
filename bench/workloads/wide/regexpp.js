import { RegExpParser } from 'regexpp';
import { times, word } from '../inputs.js';

const parser = new RegExpParser();
const part = (next) =>
  [word(next), `[a-f${word(next)}]+`, `(?:${word(next)}|\\d{2,4})`, `(${word(next)})?`, '\\s*'][next(5)];
export const prepare = (next) => times(30, () => times(6, () => part(next)).join(''));
export const run = (input) =>
  input.map((source) => parser.parsePattern(source).alternatives[0].elements.map(({ type }) => type));
