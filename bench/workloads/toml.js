import toml from 'toml';
import { sentence, times, word } from './inputs.js';
export const prepare = (next) =>
  times(
    12,
    (i) =>
      `[${word(next)}${i}]\nname = "${sentence(next)}"\ncount = ${next(9999)}\nports = [${next(99)}, ${next(99)}] # ${word(next)}\nopen = true\n`,
  ).join('\n');
export const run = (input) => toml.parse(input);
