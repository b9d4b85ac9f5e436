/** File names as profiles spell them, on whichever system they were recorded. */
import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, posix, relative, resolve, sep, win32 } from 'node:path';

/** Turns a path or URL of any system into a path with forward slashes. */
export function normalizePath(pathOrUrl: string): string {
  let path = pathOrUrl.replaceAll('\\', '/');
  const origin = /^[a-z][a-z0-9+.-]+:\/\/[^/]*/i.exec(path);
  if (origin) {
    path = path.slice(origin[0].length).replace(/[?#].*/s, '');
    try {
      path = decodeURIComponent(path);
    } catch {
      // A stray percent sign is part of the name.
    }
    // What a server or a bundler calls the root is no root of the disk.
    if (!/^file:/i.test(origin[0])) path = path.slice(1);
  }
  return path.replace(/^\/(?=[a-z]:\/)/i, '').replace(/(?<=^|\/)\.\//g, '');
}

/** How many names two normalised paths share, counted from their ends. */
export function sharedSuffix(a: string, b: string): number {
  const [first, second] = [a.split('/').reverse(), b.split('/').reverse()];
  const shared = first.findIndex((name, index) => name !== second[index]);
  return shared < 0 ? first.length : shared;
}

export function isInside(folder: string, file: string): boolean {
  const path = relative(folder, file);
  return path.split(sep)[0] !== '..' && !isAbsolute(path);
}

function packageNameIn(folder: string): string {
  try {
    return String(JSON.parse(readText(join(folder, 'package.json')) ?? '').name ?? '');
  } catch {
    return '';
  }
}

/** The name under which our format stores a file: it says nothing of where the checkout is. */
export function portablePath(filename: string | undefined, cwd: string): string {
  if (!filename) return '';
  if (win32.isAbsolute(filename) && !isAbsolute(filename)) return win32.basename(filename);
  const file = resolve(cwd, filename.replaceAll('\0', ''));
  const within = (folder: string): string => relative(folder, file).replaceAll(sep, '/');
  if (isInside(cwd, file)) return within(cwd);

  // A package may have a manifest in each of its builds, which only sets the type.
  let nameless: string | undefined;
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    if (!existsSync(join(folder, 'package.json'))) continue;
    const name = packageNameIn(folder);
    if (name) return posix.join(name, within(folder));
    nameless ??= within(folder);
  }
  return nameless ?? basename(file);
}

export function isInPackage(path: string): boolean {
  return path.split('/').includes('node_modules');
}

/**
 * Whether the file belongs to an installed package that the project cannot import, such as npm itself. `importers` are
 * the files that ran and are in no installed package, such as those of another workspace.
 */
export function isGlobalTool(path: string, cwd: string, importers: string[]): boolean {
  const index = path.indexOf('/node_modules/');
  const home = path.slice(0, index);
  if (index <= 0 || !isAbsolute(path) || !isFile(path) || isInside(cwd, home)) return false;
  return ![cwd, ...importers].some((importer) => isInside(home, importer));
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Folders that a server commonly shows as its root. */
const SERVED_FOLDERS = ['', 'dist', 'build', 'public', 'out'];

/** The files that a recorded path may stand for, likeliest first: itself, then each of its endings under `folders`. */
export function filesThatMayBe(path: string, folders: string[]): string[] {
  if (isAbsolute(path) && isFile(path)) return [path];
  const names = path.split('/').filter((name) => name !== '' && name !== '..');
  const roots = folders.flatMap((folder) => SERVED_FOLDERS.map((served) => join(folder, served)));
  return names.flatMap((_, index) => roots.map((root) => join(root, ...names.slice(index)))).filter(isFile);
}

export function readText(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return undefined;
  }
}
