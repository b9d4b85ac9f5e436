/* global harness */
import fs from 'node:fs';
import { runInThisContext } from 'node:vm';
import { cpuClock, serve } from './serve.js';

const ARRAYS_TO_FILL_THE_YOUNG_GENERATION = 6000;

/** The first write to a page is slow, so every page of both semi-spaces gets it before any turn. */
function touchYoungGeneration() {
  for (let count = 0; count < ARRAYS_TO_FILL_THE_YOUNG_GENERATION; count++) new Array(1024).fill(count);
}

await serve({
  load(scripts, seed) {
    for (const filename of scripts) runInThisContext(fs.readFileSync(filename, 'utf8'), { filename });
    harness.prepare(seed);
    touchYoungGeneration();
  },
  turn: (budget) => harness.turn(budget, cpuClock),
  result: () => harness.result(),
});
