import parse from 'postcss-value-parser';
import { times, word } from '../inputs.js';

const value = (next) =>
  `${next(40)}px url(${word(next)}.png), rgba(${next(255)}, 0, 0, .4) "${word(next)}" calc(1em / ${next(9)})`;
export const prepare = (next) => times(100, () => value(next));
export const run = (input) =>
  input.map((text) =>
    parse(text)
      .walk((node) => {
        if (node.type === 'word') parse.unit(node.value);
      })
      .toString(),
  );
