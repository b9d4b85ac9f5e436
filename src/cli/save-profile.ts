/** What `pathwise profile` and `pathwise merge` have in common. */
import { toOwnFormat } from '../profile/convert';
import { formatProfile } from '../profile/format';
import type { Recording } from '../profile/recording';
import { writeAtomically } from './write-atomically';

const MOST_LISTED = 5;

const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Writes the recordings in our format, and reports on standard error, which leaves a profiled command its output. */
export function saveProfile(recordings: Recording[], output: string): void {
  const { recordings: files, lost } = toOwnFormat(recordings, process.cwd());
  if (lost.length > 0) {
    const listed = [...lost.slice(0, MOST_LISTED), ...(lost.length > MOST_LISTED ? ['...'] : [])].join(', ');
    console.error(
      `pathwise: left out ${plural(lost.length, 'file')} whose source is missing or has changed: ${listed}`,
    );
  }
  if (files.length === 0) throw new Error(`pathwise: no function was recorded, so ${output} was not written.`);

  writeAtomically(output, formatProfile(files));
  const functions = files.flatMap((file) => file.functions);
  const ran = functions.filter(({ calls }) => calls > 0).length;
  console.error(
    `pathwise: wrote ${output}: ${plural(functions.length, 'function')} in ${plural(files.length, 'file')}, of which ${ran} ran.`,
  );
}

export function usageError(message: string, usage: string): number {
  console.error(`pathwise: ${message}\n\n${usage}`);
  return 2;
}
