import Mustache from 'mustache';
import { sentence, times, word } from '../inputs.js';

const section = (next) =>
  `<h1>{{title}}</h1> ${sentence(next)}\n{{#rows}}<li>{{name}}: {{detail.text}}</li>\n{{/rows}}`;
export const prepare = (next) => ({
  template: times(8, () => section(next)).join('\n'),
  view: { title: word(next), rows: times(20, () => ({ name: word(next), detail: { text: sentence(next) } })) },
});
export const run = ({ template, view }) => {
  Mustache.clearCache();
  return Mustache.render(template, view);
};
