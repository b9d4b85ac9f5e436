/**
 * The engines, and how each is timed. `warmUp` and `turn` are in milliseconds. A `pinned` engine is kept on one core.
 * A `reusable` runner makes a new engine for each workload, so that its process can serve them all.
 */
import { spawnSync } from 'node:child_process';
import { runnerFile } from './paths.js';

const node = (runner, ...flags) => [process.execPath, ...flags, runnerFile(runner)];
const works = (command, ...args) => spawnSync(command, args, { stdio: 'ignore' }).status === 0;

export const ENGINES = {
  v8: { title: 'V8', command: node('v8.js'), warmUp: 200, turn: 10 },
  jitless: {
    title: 'V8 --jitless',
    command: node('v8.js', '--jitless', '--no-expose-wasm', '--single-threaded-gc'),
    warmUp: 30,
    turn: 10,
    pinned: true,
  },
  quickjs: {
    title: 'QuickJS',
    // Without the baseline compiler, the WebAssembly build of QuickJS has one speed from its first turn to its last.
    command: node('quickjs.js', '--no-liftoff'),
    warmUp: 1,
    turn: 10,
    pinned: true,
    reusable: true,
  },
  hermes: {
    title: 'Hermes',
    command: node('hermes.js'),
    warmUp: 0,
    // Its clock counts whole milliseconds.
    turn: 60,
    pinned: true,
    reusable: true,
    needsPeers: true,
    async missing() {
      const { HERMES } = await import('../peers/hermes.js');
      return works(HERMES, '-version') ? undefined : 'hermes-engine-cli has no build that runs on this machine';
    },
  },
  jsc: {
    title: 'JavaScriptCore',
    command: ['jsc', runnerFile('jsc.js')],
    warmUp: 200,
    turn: 10,
    missing: () =>
      works('jsc', '-e', '0') ? undefined : 'no "jsc" on the PATH (Debian has it in libjavascriptcoregtk-4.0-bin)',
  },
};

export const DEFAULT_ENGINES = ['v8', 'jitless', 'quickjs'];

/** The last core that this process may use, or undefined where there is no `taskset`. */
export const PINNED_CORE = spawnSync('taskset', ['-cp', String(process.pid)], { encoding: 'utf8' }).stdout?.match(
  /(\d+)\s*$/,
)?.[1];

export const commandFor = ({ command, pinned }) =>
  pinned && PINNED_CORE !== undefined ? ['taskset', '-c', PINNED_CORE, ...command] : command;
