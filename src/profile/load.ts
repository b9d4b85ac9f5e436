import fs from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Catalogue } from './match/catalogue';
import { filesOfProfile, readRecordings } from './read';
import type { Usage } from './usage';

export interface LoadedProfile {
  /** Absolute. */
  path: string;
  /** Whether any of it comes from a build that checked the assumptions. */
  checked: boolean;
  catalogue: Catalogue;
  /** What each file that was matched so far made of the profile. */
  usage: Map<string, Usage>;
}

/** Takes `file://` URLs too, and the backslashes of a configuration that was written on Windows. */
export function resolveProfilePath(path: string, cwd: string): string {
  const given = resolve(cwd, path.startsWith('file:///') ? fileURLToPath(path) : path);
  const withSlashes = resolve(cwd, path.replaceAll('\\', '/'));
  return !fs.existsSync(given) && fs.existsSync(withSlashes) ? withSlashes : given;
}

/** Changes when the profile does, and reads none of it. A missing profile has a stamp too. */
export function profileStamp(path: string, cwd: string): string {
  try {
    const stamps = filesOfProfile(resolveProfilePath(path, cwd)).map((file) => {
      const { ino, size, mtimeNs, ctimeNs } = fs.statSync(file, { bigint: true });
      return `${file}:${ino}:${size}:${mtimeNs}:${ctimeNs}`;
    });
    return stamps.join('\n');
  } catch {
    return 'unreadable';
  }
}

const cache = new Map<string, { stamp: string; profile: LoadedProfile }>();

/** Reads a profile in any format, once for as long as it is unchanged. Throws an error that names the file and the cause. */
export function loadProfile(path: string, cwd: string): LoadedProfile {
  const absolute = resolveProfilePath(path, cwd);
  const stamp = profileStamp(absolute, cwd);
  const cached = cache.get(absolute);
  if (cached?.stamp === stamp) return cached.profile;

  const recordings = readRecordings([absolute], cwd);
  const profile: LoadedProfile = {
    path: absolute,
    checked: recordings.some((file) => file.kind === 'keyed' && file.functions.some(({ failed }) => failed)),
    catalogue: new Catalogue(recordings),
    usage: new Map(),
  };
  cache.set(absolute, { stamp, profile });
  return profile;
}
