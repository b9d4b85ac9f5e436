import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { BENCH, WORK } from '../lib/paths.js';

export const SCRATCH = path.join(WORK, 'build-cost');

/** Runs a script of this folder. Returns the JSON that it prints, or `{ error }`. */
export function runScript(name, args, nodeFlags = []) {
  const { status, signal, stdout, stderr } = spawnSync(
    process.execPath,
    [...nodeFlags, path.join(BENCH, 'build-cost', name), ...args],
    { encoding: 'utf8', maxBuffer: Infinity },
  );
  if (status === 0) return JSON.parse(stdout);
  const headline = stderr.match(/^(\w*Error|FATAL ERROR)\b.*(\n.*){0,4}/m)?.[0];
  return { error: (headline ?? `Ended with ${signal ?? status}. ${stderr}`).slice(0, 1000) };
}

export const babelPass = (job, nodeFlags) => runScript('pass.cjs', [JSON.stringify(job)], nodeFlags);
