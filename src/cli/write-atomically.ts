import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** Writes a file, and its folders, so that a failure at any moment leaves what was there whole. */
export function writeAtomically(path: string, text: string | Uint8Array): void {
  let temporary: string | undefined;
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    // Renaming would replace a pipe or a device such as /dev/stdout.
    if (existing && !existing.isFile()) return fs.writeFileSync(path, text);

    const target = existing ? fs.realpathSync(path) : path;
    fs.mkdirSync(dirname(target), { recursive: true });
    temporary = join(dirname(target), `.${basename(target).slice(0, 40)}.${randomUUID()}.tmp`);
    fs.writeFileSync(temporary, text);
    if (existing) fs.chmodSync(temporary, existing.mode);
    fs.renameSync(temporary, target);
  } catch (cause) {
    if (temporary) fs.rmSync(temporary, { force: true });
    throw new Error(`pathwise: cannot write ${path}: ${(cause as Error).message}`, { cause });
  }
}
