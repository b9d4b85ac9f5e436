import { parse } from 'jsonc-parser';
import { record, sentence, times } from '../inputs.js';

const entry = (next) => `// ${sentence(next)}\n${JSON.stringify(record(next), null, 2)}`;
export const prepare = (next) => `[\n${times(60, () => entry(next)).join(',\n')}\n]`;
export const run = (input) => parse(input);
