/* global harness */
import fs from 'node:fs';
import { runInThisContext } from 'node:vm';
import { cpuClock, serve } from './serve.js';

await serve({
  load(scripts, seed) {
    for (const filename of scripts) runInThisContext(fs.readFileSync(filename, 'utf8'), { filename });
    harness.prepare(seed);
  },
  turn: (budget) => harness.turn(budget, cpuClock),
  result: () => harness.result(),
});
