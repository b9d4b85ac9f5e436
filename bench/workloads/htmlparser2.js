import { Parser } from 'htmlparser2';
import { markup, times } from './inputs.js';
export const prepare = (next) => times(30, () => markup(next, 4)).join('');
export const run = (input) => {
  const events = [];
  new Parser({
    onopentag: (name, attributes) => events.push(name, attributes),
    ontext: (text) => events.push(text),
  }).end(input);
  return events;
};
