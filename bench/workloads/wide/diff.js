import { diffWords } from 'diff';
import { prose, word } from '../inputs.js';

export function prepare(next) {
  const text = prose(next, 40);
  return [text, text.replace(/\w+/g, (found) => (next(8) ? found : word(next)))];
}
export const run = ([before, after]) => diffWords(before, after);
