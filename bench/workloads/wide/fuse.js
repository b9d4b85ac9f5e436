import Fuse from 'fuse.js';
import { sentence, times, word } from '../inputs.js';

export const prepare = (next) => ({ rows: times(30, () => ({ title: sentence(next) })), query: word(next) });
export const run = ({ rows, query }) =>
  new Fuse(rows, { keys: ['title'], includeScore: true }).search(query).map(({ refIndex }) => refIndex);
