import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';

const failure = (path: string, cause: unknown): Error =>
  new Error(`pathwise: cannot write ${path}: ${(cause as Error).message}`, { cause });

/** Throws what can be foreseen of writing the file, before long work is spent on its content. */
export function checkWritable(path: string): void {
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || path.endsWith('/') || path.endsWith(sep)) throw new Error('it names a folder.');
    if (existing && !existing.isFile()) return;
    let folder = dirname(existing ? fs.realpathSync(path) : resolve(path));
    while (!fs.existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
    if (!fs.statSync(folder).isDirectory()) throw new Error(`${folder} is not a folder.`);
    fs.accessSync(folder, fs.constants.W_OK);
  } catch (cause) {
    throw failure(path, cause);
  }
}

/**
 * Writes a file, and its folders, so that a failure at any moment leaves what was there whole.
 * `mode` is for a new file, and the umask applies to it.
 */
export function writeAtomically(path: string, text: string | Uint8Array, mode?: number): void {
  let temporary: string | undefined;
  try {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    // Renaming would replace a pipe or a device such as /dev/stdout.
    if (existing && !existing.isFile()) return fs.writeFileSync(path, text);

    const target = existing ? fs.realpathSync(path) : path;
    fs.mkdirSync(dirname(target), { recursive: true });
    temporary = join(dirname(target), `.${basename(target).slice(0, 40)}.${randomUUID()}.tmp`);
    fs.writeFileSync(temporary, text, { mode: existing?.mode ?? mode });
    if (existing) fs.chmodSync(temporary, existing.mode);
    fs.renameSync(temporary, target);
  } catch (cause) {
    if (temporary) fs.rmSync(temporary, { force: true });
    throw failure(path, cause);
  }
}
