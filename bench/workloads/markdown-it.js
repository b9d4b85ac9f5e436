import MarkdownIt from 'markdown-it';
import { sentence, times, word } from './inputs.js';

const span = (next) =>
  [`*${word(next)}*`, `**${word(next)}**`, `\`${word(next)}\``, `[${word(next)}](/${word(next)})`][next(4)];
const line = (next) => `${sentence(next)} ${span(next)} ${word(next)}`;
const block = (next) =>
  [
    () => `${'#'.repeat(1 + next(3))} ${sentence(next)}`,
    () => times(1 + next(4), () => line(next)).join('\n'),
    () => times(2 + next(3), () => `${next(4) ? '' : '  '}- ${line(next)}`).join('\n'),
    () => `> ${line(next)}\n> ${line(next)}`,
    () => `~~~js\n${sentence(next)}\n~~~`,
    () => `| a | b |\n| - | - |\n| ${word(next)} | ${span(next)} |`,
  ][next(6)]();
const markdown = new MarkdownIt();
export const prepare = (next) => times(50, () => block(next)).join('\n\n');
export const run = (input) => markdown.render(input);
