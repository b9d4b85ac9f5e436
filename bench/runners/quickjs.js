import fs from 'node:fs';
import { createRequire } from 'node:module';
import release from '@jitl/quickjs-wasmfile-release-sync';
import { newQuickJSWASMModuleFromVariant, newVariant } from 'quickjs-emscripten-core';
import { cpuClock, serve } from './serve.js';

const wasmFile = createRequire(import.meta.url).resolve('@jitl/quickjs-wasmfile-release-sync/wasm');
const wasmModule = new WebAssembly.Module(fs.readFileSync(wasmFile));

let context;
function evaluate(code, filename) {
  const { error, value } = context.evalCode(code, filename, { type: 'global' });
  if (error) throw new Error(JSON.stringify(error.consume(context.dump)));
  return value.consume(context.dump);
}

await serve({
  // Each load gets a new instance with a memory of its own. Only the compiled engine is kept.
  async load(scripts, seed) {
    context = (await newQuickJSWASMModuleFromVariant(newVariant(release, { wasmModule }))).newContext();
    const clock = context.newFunction('cpuClock', () => context.newNumber(cpuClock()));
    context.setProp(context.global, 'cpuClock', clock);
    for (const filename of scripts) evaluate(`${fs.readFileSync(filename, 'utf8')}\n;void 0`, filename);
    evaluate(`harness.prepare(${seed})`);
  },
  turn: (budget) => evaluate(`harness.turn(${budget}, cpuClock)`),
  result: () => evaluate('harness.result()'),
});
