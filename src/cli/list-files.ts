/** Decides which files `optimize` reads, and where each goes. */
import fs from 'node:fs';
import { basename, join, sep } from 'node:path';
import { InputError, UsageError } from './errors';

export interface FileTask {
  input: string;
  output: string;
  /** Other files are copied, so that the output folder works as the input does. */
  isSource: boolean;
  size: number;
}

const SOURCE = /\.([cm]?[jt]s|[jt]sx)$/i;
/** Those of other kinds of file are named like `styles.d.css.ts`. */
const DECLARATIONS = /\.d\.([cm]?ts|[^.]+\.ts)$/i;
const LEFT_OUT = new Set(['node_modules', '.git']);

export function listFiles(input: string, output: string): FileTask[] {
  const inputStats = fs.statSync(input, { throwIfNoEntry: false });
  const outputStats = fs.statSync(output, { throwIfNoEntry: false });
  if (!inputStats) throw new InputError(`cannot read ${input}: no such file or folder.`);
  if (!inputStats.isDirectory()) {
    const intoFolder = outputStats?.isDirectory() || output.endsWith('/') || output.endsWith(sep);
    return [
      { input, output: intoFolder ? join(output, basename(input)) : output, isSource: true, size: inputStats.size },
    ];
  }
  if (outputStats && !outputStats.isDirectory()) {
    throw new UsageError(`${input} is a folder, so the output must be one too, but ${output} is a file.`);
  }
  const tasks = listFolder(input, output, outputStats ? [fs.realpathSync(output)] : []);
  if (!tasks.some(({ isSource }) => isSource)) {
    throw new InputError(`${input} holds no JavaScript or TypeScript file outside node_modules.`);
  }
  return tasks;
}

/** `barred` holds the output folder, which may lie inside the input, and the folders that a link could lead back to. */
function listFolder(input: string, output: string, barred: readonly string[]): FileTask[] {
  const barredBelow = [...barred, fs.realpathSync(input)];
  return fs
    .readdirSync(input)
    .filter((name) => !LEFT_OUT.has(name))
    .sort()
    .flatMap((name) => {
      const [from, to] = [join(input, name), join(output, name)];
      const stats = fs.statSync(from, { throwIfNoEntry: false });
      if (stats?.isDirectory())
        return barredBelow.includes(fs.realpathSync(from)) ? [] : listFolder(from, to, barredBelow);
      const isSource = SOURCE.test(name) && !DECLARATIONS.test(name);
      return stats?.isFile() ? [{ input: from, output: to, isSource, size: stats.size }] : [];
    });
}
