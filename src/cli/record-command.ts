/** Runs a command whose Node processes write their counts to a folder. */
import { spawn, type ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';

/** What a shell returns for a command that it cannot find. */
const CANNOT_RUN = 127;
const BY_SIGNAL = 128;
export const BY_CTRL_C = BY_SIGNAL + constants.signals.SIGINT;

const QUIET_MILLISECONDS = 500;
const LONGEST_WAIT_MILLISECONDS = 5000;

export interface Ending {
  exitCode: number;
  /** Whether this process was sent Ctrl-C meanwhile. */
  interrupted: boolean;
}

function cannotRun(command: string, { code, message }: NodeJS.ErrnoException): number {
  const cause = code === 'ENOENT' || code === 'ENOTDIR' ? 'no such command' : message;
  console.error(`pathwise: cannot run ${command}: ${cause}.`);
  return CANNOT_RUN;
}

function exitCodeOf(child: ChildProcess, command: string): Promise<number> {
  return new Promise((resolve) => {
    child.on('error', (error) => resolve(cannotRun(command, error)));
    child.on('exit', (code, signal) => resolve(signal ? BY_SIGNAL + constants.signals[signal] : (code ?? 1)));
  });
}

/** A wrapper such as npm may die before the server that it started, which is no child of ours to wait for. */
async function awaitStragglers(folder: string, hasArrived: () => boolean): Promise<void> {
  const sizeOf = (name: string): number | undefined => fs.statSync(join(folder, name), { throwIfNoEntry: false })?.size;
  const listing = (): string => JSON.stringify(fs.readdirSync(folder).map((name) => [name, sizeOf(name)]));
  let rejected: string | undefined;
  for (const deadline = Date.now() + LONGEST_WAIT_MILLISECONDS; Date.now() < deadline;) {
    const before = listing();
    await setTimeout(QUIET_MILLISECONDS);
    if (listing() !== before || before === rejected) continue;
    if (hasArrived()) return;
    rejected = before;
  }
}

/** `hasArrived` says whether the folder holds the counts that are wanted. It is asked only after Ctrl-C. */
export async function recordCommand(
  [command, ...args]: string[],
  folder: string,
  hasArrived: () => boolean,
): Promise<Ending> {
  // V8's coverage of code from Node's compile cache lacks functions that never ran.
  const env = { ...process.env, NODE_V8_COVERAGE: folder, PATHWISE_PROFILE: folder, NODE_DISABLE_COMPILE_CACHE: '1' };
  let child: ChildProcess;
  try {
    child = spawn(command, args, { env, stdio: 'inherit' });
  } catch (error) {
    // Node reports only the commonest causes as an event.
    return { exitCode: cannotRun(command, error as Error), interrupted: false };
  }
  // A server is stopped with Ctrl-C. The terminal tells it directly, and its counts arrive only after that.
  let interrupted = false;
  const outlive = (): void => void (interrupted = true);
  const passOn = (): void => void child.kill('SIGTERM');
  process.on('SIGINT', outlive).on('SIGTERM', passOn);
  try {
    const exitCode = await exitCodeOf(child, command);
    // The signal and the exit that it caused may be delivered in either order.
    await setImmediate();
    if (interrupted) await awaitStragglers(folder, hasArrived);
    return { exitCode, interrupted };
  } finally {
    process.off('SIGINT', outlive).off('SIGTERM', passOn);
  }
}
