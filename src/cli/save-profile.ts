/** What `pathwise profile` and `pathwise merge` have in common. */
import { existsSync } from 'node:fs';
import { toOwnFormat, type Conversion } from '../profile/convert';
import { formatProfile } from '../profile/format';
import { isInPackage } from '../profile/paths';
import type { Recording } from '../profile/recording';
import { counted } from '../report/summary';
import { writeAtomically } from './write-atomically';

const MOST_LISTED = 5;

/** There is no profile to write, so there is nothing to rescue either. */
export class NothingRecorded extends Error {}

/** The project's own files come first. */
function listOf(paths: string[]): string {
  const sorted = paths.toSorted((a, b) => Number(isInPackage(a)) - Number(isInPackage(b)));
  return [...sorted.slice(0, MOST_LISTED), ...(paths.length > MOST_LISTED ? ['...'] : [])].join(', ');
}

function warnOfLosses({ lost, incomplete }: Conversion): void {
  if (lost.length > 0) {
    console.error(
      `pathwise: left out ${counted(lost.length, 'file')} whose source is missing or has changed: ${listOf(lost)}`,
    );
  }
  if (incomplete.length > 0) {
    console.error(
      `pathwise: left out functions that ran in ${counted(incomplete.length, 'file')} ` +
        `whose source is not the text that ran: ${listOf(incomplete)}`,
    );
  }
  if ([...lost, ...incomplete].some((path) => !isInPackage(path) && existsSync(path))) {
    console.error(
      'pathwise: record again after an edit, and have a require hook write inline source maps. For Jest, run ' +
        '"jest --coverage", then "pathwise merge coverage/coverage-final.json -o PROFILE".',
    );
  }
}

/** Writes the recordings in our format, and reports on standard error, which leaves a profiled command its output. */
export function saveProfile(recordings: Recording[], output: string): void {
  const conversion = toOwnFormat(recordings, process.cwd());
  warnOfLosses(conversion);
  const files = conversion.recordings;
  if (files.length === 0) {
    throw new NothingRecorded(`pathwise: no function was recorded, so ${output} was not written.`);
  }

  writeAtomically(output, formatProfile(files));
  const functions = files.flatMap((file) => file.functions);
  const ran = functions.filter(({ calls }) => calls > 0).length;
  console.error(
    `pathwise: wrote ${output}: ${counted(functions.length, 'function')} in ${counted(files.length, 'file')}, of which ${ran} ran.`,
  );
}

export function usageError(message: string, usage: string): number {
  console.error(`pathwise: ${message}\n\n${usage}`);
  return 2;
}
