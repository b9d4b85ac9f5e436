/**
 * The engines, and how each is timed. `warmUp` and `turn` are in milliseconds. A JIT is noisier and its turns are
 * shorter, so it takes `roundsFactor` times the rounds. The clock is processor time, unless `wallClock` is set.
 * A `reusable` runner makes a new engine for each workload, so that its process can serve them all.
 */
import { spawnSync } from 'node:child_process';
import { runnerFile } from './paths.js';

const node = (runner, ...flags) => [process.execPath, ...flags, runnerFile(runner)];
const works = (command, ...args) => spawnSync(command, args, { stdio: 'ignore' }).status === 0;

/**
 * Background threads would go on compiling and collecting during the turns of other variants. The young generation starts
 * at its full size, since the page faults of its growth can double a turn's time.
 */
const v8 = (...flags) => node('v8.js', '--single-threaded', '--min-semi-space-size=16', ...flags);

export const ENGINES = {
  v8: {
    title: 'V8',
    command: v8(),
    // With one thread, the larger workloads are still being compiled after a second.
    warmUp: 1500,
    turn: 8,
    roundsFactor: 3,
  },
  jitless: {
    title: 'V8 --jitless',
    command: v8('--jitless'),
    warmUp: 150,
    turn: 10,
  },
  quickjs: {
    title: 'QuickJS',
    // Without the baseline compiler, the WebAssembly build of QuickJS has one speed from its first turn to its last.
    command: node('quickjs.js', '--no-liftoff'),
    warmUp: 1,
    turn: 10,
    reusable: true,
  },
  qjs: {
    title: 'QuickJS, native',
    command: ['qjs', '--std', runnerFile('qjs.js')],
    warmUp: 1,
    turn: 10,
    wallClock: true,
    missing: () => (works('qjs', '-e', '0') ? undefined : 'no "qjs" on the PATH (conda-forge has it in quickjs)'),
  },
  hermes: {
    title: 'Hermes',
    command: node('hermes.js'),
    warmUp: 0,
    // Its clock counts whole milliseconds.
    turn: 60,
    wallClock: true,
    reusable: true,
    needsPeers: true,
    async missing() {
      const { HERMES } = await import('../peers/hermes.js');
      return works(HERMES, '-version') ? undefined : 'hermes-engine-cli has no build that runs on this machine';
    },
  },
  jsc: {
    title: 'JavaScriptCore',
    // As for V8: a background thread would take the core during the turns of other variants.
    command: ['jsc', '--useConcurrentJIT=false', '--useConcurrentGC=false', runnerFile('jsc.js')],
    warmUp: 1600,
    turn: 8,
    roundsFactor: 3,
    wallClock: true,
    missing: () =>
      works('jsc', '-e', '0') ? undefined : 'no "jsc" on the PATH (Debian has it in libjavascriptcoregtk-4.0-bin)',
  },
};

export const DEFAULT_ENGINES = ['v8', 'jitless', 'quickjs'];
