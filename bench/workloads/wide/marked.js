import { marked } from 'marked';
import { sentence, times, word } from '../inputs.js';

const line = (next) => `${sentence(next)} *${word(next)}* [${word(next)}](/${word(next)})`;
const block = (next) =>
  [`## ${sentence(next)}`, `${line(next)}\n${line(next)}`, `- ${line(next)}\n- ${line(next)}`, `> ${line(next)}`][
    next(4)
  ];
export const prepare = (next) => times(20, () => block(next)).join('\n\n');
export const run = (input) => marked.parse(input);
