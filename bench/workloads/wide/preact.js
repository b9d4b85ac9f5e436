import { h } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { sentence, times, word } from '../inputs.js';

const Row = ({ name, text, width }) => h('li', { class: name, style: { width } }, h('b', null, name), text);
export const prepare = (next) => times(200, () => ({ name: word(next), text: sentence(next), width: next(99) }));
export const run = (input) =>
  renderToString(
    h(
      'ul',
      null,
      input.map((row) => h(Row, row)),
    ),
  );
