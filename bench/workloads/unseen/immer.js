// The production build, which the package does not export by name. The default one reads `process.env`.
import { produce } from './node_modules/immer/dist/immer.production.mjs';
import { sentence, times, word } from '../inputs.js';

const reduce = produce(({ todos }, { kind, place, text, tag }) => {
  if (kind < 2 || todos.length === 0) todos.push({ text, done: false, tags: [] });
  else if (kind === 2) todos[place % todos.length].done = true;
  else if (kind === 3) todos[place % todos.length].tags.push(tag);
  else todos.splice(place % todos.length, 1);
});
export const prepare = (next) =>
  times(120, () => ({ kind: next(5), place: next(999), text: sentence(next), tag: word(next) }));
export const run = (input) => input.reduce((state, action) => reduce(state, action), { todos: [] });
