import {
  bufferCount,
  distinctUntilChanged,
  filter,
  from,
  map,
  mergeMap,
  of,
  scan,
} from './node_modules/rxjs/dist/esm5/index.js';
import { times } from '../inputs.js';

export const prepare = (next) => times(300, () => next(50));
export function run(input) {
  const seen = [];
  from(input)
    .pipe(
      filter((n) => n > 5),
      distinctUntilChanged(),
      mergeMap((n) => of(n, n + 1)),
      map((n) => n * 3),
      scan((sum, n) => sum + n),
      bufferCount(8),
    )
    .subscribe((batch) => seen.push(batch));
  return seen;
}
