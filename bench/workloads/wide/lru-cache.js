import { LRUCache } from './node_modules/lru-cache/dist/esm/browser/index.js';
import { times } from '../inputs.js';

export const prepare = (next) => times(3000, () => `key${next(400)}`);
export function run(input) {
  const cache = new LRUCache({ max: 200 });
  for (const key of input) if (cache.get(key) === undefined) cache.set(key, key.length);
  return [...cache.keys()];
}
