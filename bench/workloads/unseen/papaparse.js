import Papa from 'papaparse';
import { sentence, times, word } from '../inputs.js';

const row = (next) => [
  next(99999),
  word(next),
  next(9999) / 4,
  next(2) === 0,
  `"${sentence(next)}, ""${word(next)}"""`,
];
export const prepare = (next) => ['id,name,price,open,note', ...times(500, () => row(next).join())].join('\n');
export const run = (input) => Papa.parse(input, { header: true, dynamicTyping: true }).data;
