import MiniSearch from 'minisearch';
import { prose, sentence, times, word } from '../inputs.js';

export const prepare = (next) => ({
  documents: times(30, (id) => ({ id, title: sentence(next), text: prose(next, 2) })),
  queries: times(5, () => `${word(next)} ${word(next)}`),
});
export const run = ({ documents, queries }) => {
  const index = new MiniSearch({ fields: ['title', 'text'] });
  index.addAll(documents);
  return queries.map((query) => index.search(query, { prefix: true, fuzzy: 0.2 }));
};
