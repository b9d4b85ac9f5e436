import { XMLParser } from 'fast-xml-parser';
import { markup, times } from '../inputs.js';

const parser = new XMLParser({ ignoreAttributes: false });
export const prepare = (next) => `<root>${times(10, () => markup(next, 3)).join('\n')}</root>`;
export const run = (input) => parser.parse(input);
