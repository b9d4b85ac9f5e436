import RBush from 'rbush';
import { times } from '../inputs.js';

function box(next, size) {
  const [minX, minY] = [next(1000), next(1000)];
  return { minX, minY, maxX: minX + next(size), maxY: minY + next(size) };
}
export const prepare = (next) => ({ items: times(200, () => box(next, 20)), queries: times(60, () => box(next, 200)) });
export function run({ items, queries }) {
  const tree = new RBush();
  for (const item of items) tree.insert(item);
  return queries.map((query) => tree.search(query).length);
}
