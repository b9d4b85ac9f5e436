/** The folder that `pathwise profile` has a command fill. If it is kept, `pathwise merge` reads it in the same way. */
import fs from 'node:fs';
import { join } from 'node:path';
import { isGlobalTool, isInPackage, portablePath } from '../profile/paths';
import { readRecordings } from '../profile/read';
import type { Recording } from '../profile/recording';

const MARK = 'pathwise-run';

export function markAsRun(folder: string): void {
  try {
    // A folder may mix formats that do add up, so its content does not show that it is one run.
    fs.writeFileSync(join(folder, MARK), '');
  } catch {
    // On a full disk the recording is still worth keeping.
  }
}

export const isRun = (path: string): boolean => fs.existsSync(join(path, MARK));

/** V8 also covers an instrumented build, and its source map leads to the files that have counted for themselves. */
function withoutDoubles(recordings: Recording[], cwd: string): Recording[] {
  const counted = new Set(recordings.filter(({ kind }) => kind === 'keyed').map(({ path }) => path));
  return recordings.filter(({ kind, path }) => kind === 'keyed' || !counted.has(portablePath(path, cwd)));
}

export function readRun(folder: string, cwd: string): Recording[] {
  const recordings = withoutDoubles(readRecordings([folder], cwd), cwd);
  const importers = recordings.map(({ path }) => path).filter((path) => !isInPackage(path));
  const own = recordings.filter(({ path }) => !isGlobalTool(path, cwd, importers));
  // A program that is itself installed elsewhere is all that there is to keep.
  return own.length > 0 ? own : recordings;
}
