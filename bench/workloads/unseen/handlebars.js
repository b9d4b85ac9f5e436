import Handlebars from 'handlebars/dist/cjs/handlebars.js';
import { sentence, times, word } from '../inputs.js';

const part = (next, depth) =>
  [
    () => `<p>${sentence(next)} {{${word(next)}.${word(next)}}}</p>`,
    () => `{{${word(next)} "${word(next)}" (${word(next)} ${next(99)}) ${word(next)}=true}}`,
    () => `{{#if ${word(next)}}}\n${part(next, depth - 1)}\n{{else}}\n${part(next, depth - 1)}\n{{/if}}`,
    () => `{{#each ${word(next)} as |item|}}\n  ${part(next, depth - 1)}\n{{/each}}`,
  ][next(depth > 0 ? 4 : 2)]();
export const prepare = (next) => times(20, () => part(next, 2)).join('\n');
export const run = (input) => Handlebars.parse(input);
