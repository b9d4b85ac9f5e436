/**
 * Hermes's shell cannot read stdin, so this runner starts it anew for each turn, on bytecode that is lowered and
 * compiled with -O as for an app. Hermes has no JIT, so one run warms it up.
 */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { cached, fingerprint } from '../lib/cache.js';
import { PEERS, runnerFile } from '../lib/paths.js';
import { HERMES, lowerForHermes } from '../peers/hermes.js';
import { serve } from './serve.js';

const TOOLS = [runnerFile('hermes.js'), path.join(PEERS, 'hermes.js'), path.join(PEERS, 'package-lock.json')];

let scripts;
let seed;
let latest;

async function compile(budget) {
  const bundle = scripts.at(-1);
  const source = path.join(path.dirname(bundle), 'hermes', path.basename(bundle));
  const bytecode = `${source}.hbc`;
  await cached(bytecode, [fingerprint(...scripts, ...TOOLS), seed, budget], () => {
    const main = `
      harness.prepare(${seed});
      harness.turn(0, Date.now);
      print(JSON.stringify({ time: harness.turn(${budget}, Date.now), result: harness.result() }));`;
    fs.writeFileSync(
      source,
      lowerForHermes([...scripts.map((file) => fs.readFileSync(file, 'utf8')), main].join('\n')),
    );
    execFileSync(HERMES, ['-O', '-w', '-emit-binary', '-out', bytecode, source]);
  });
  return bytecode;
}

await serve({
  load(...args) {
    [scripts, seed] = args;
  },
  async turn(budget) {
    latest = JSON.parse(execFileSync(HERMES, [await compile(budget)], { encoding: 'utf8' }));
    return latest.time;
  },
  result: () => latest.result,
});
