import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { isGlobalTool, portablePath } from '../profile/paths';
import { readRecordings } from '../profile/read';
import type { Recording } from '../profile/recording';
import { saveProfile, usageError } from './save-profile';

export const usage = `Usage: pathwise profile -o PROFILE -- COMMAND...

Runs a command and writes the profile of every Node process that it starts. The code needs no special build;
if it was built with the "instrument" option, its own counts and checks are used.
If the command fails, nothing is written and its exit code is passed on.

  -o, --output PROFILE   the file to write
  -h, --help             show this text

Example: pathwise profile -o pathwise-profile.json -- node server.js --self-test`;

const options = { output: { type: 'string', short: 'o' }, help: { type: 'boolean', short: 'h' } } as const;

/** What a shell returns for a command that it cannot find. */
const CANNOT_RUN = 127;

/** Resolves to the command's exit code. */
function record([command, ...args]: string[], folder: string): Promise<number> {
  const env = { ...process.env, NODE_V8_COVERAGE: folder, PATHWISE_PROFILE: folder };
  const child = spawn(command, args, { env, stdio: 'inherit' });
  // A server is stopped with Ctrl-C. The terminal tells it directly, and its counts arrive only after that.
  const outlive = (): void => {};
  const passOn = (): void => void child.kill('SIGTERM');
  process.on('SIGINT', outlive).on('SIGTERM', passOn);

  return new Promise<number>((resolve) => {
    child.on('error', (error: NodeJS.ErrnoException) => {
      console.error(`pathwise: cannot run ${command}: ${error.code === 'ENOENT' ? 'no such command' : error.message}.`);
      resolve(CANNOT_RUN);
    });
    child.on('exit', (code, signal) => resolve(signal ? 128 + constants.signals[signal] : (code ?? 1)));
  }).finally(() => process.off('SIGINT', outlive).off('SIGTERM', passOn));
}

/** V8 also covers an instrumented build, and its source map leads to the files that have counted for themselves. */
function withoutDoubles(recordings: Recording[], cwd: string): Recording[] {
  const counted = new Set(recordings.filter(({ kind }) => kind === 'keyed').map(({ path }) => path));
  return recordings.filter(({ kind, path }) => kind === 'keyed' || !counted.has(portablePath(path, cwd)));
}

export async function run(args: string[]): Promise<number> {
  let parsed;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    return usageError((error as Error).message, usage);
  }
  const { values, positionals: command } = parsed;
  if (values.help) {
    console.log(usage);
    return 0;
  }
  if (!values.output) return usageError('name the file to write with -o.', usage);
  if (!command[0]) return usageError('give the command to run after "--".', usage);

  const folder = fs.mkdtempSync(join(tmpdir(), 'pathwise-'));
  try {
    const exitCode = await record(command, folder);
    if (exitCode !== 0) {
      console.error(`pathwise: the command failed with exit code ${exitCode}, so ${values.output} was not written.`);
      return exitCode;
    }
    if (fs.readdirSync(folder).length === 0) {
      throw new Error(`pathwise: ${command[0]} ran no Node process to its end, so ${values.output} was not written.`);
    }
    const cwd = process.cwd();
    const recordings = withoutDoubles(readRecordings([folder], cwd), cwd);
    // A program that is itself installed elsewhere is all that there is to keep.
    const own = recordings.filter(({ path }) => !isGlobalTool(path, cwd));
    saveProfile(own.length > 0 ? own : recordings, values.output);
    return 0;
  } catch (error) {
    console.error((error as Error).message);
    return 1;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
