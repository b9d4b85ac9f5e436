import { resolve } from 'node:path';
import type * as t from '@babel/types';
import type { LoadedProfile } from '../load';
import { outlineProgram } from '../outline';
import { parseSource } from '../outline/source';
import { normalizePath, portablePath, readText } from '../paths';
import { openSourceMap } from '../read/find-source-map';
import type { FileProfile } from '../types';
import { usageOfFile } from '../usage';
import type { Finding } from './catalogue';
import { fileProfileOf } from './file-profile';

/** A file as parsed, before any plugin has changed it. */
export interface ParsedFile {
  program: t.Program;
  code: string;
  filename: string | undefined;
  cwd: string;
  inputSourceMap?: object;
}

/**
 * Whether the file only resembles a recorded one, which is still there: it is neither that file under a new name nor
 * a bundle. Its counts are a fair guess, but it has other callers, so nothing was checked of it.
 */
function isCopy({ filename, cwd, code }: ParsedFile, { byPath, used, matches }: Finding): boolean {
  if (byPath || !filename || used.length === 0 || readText(resolve(cwd, filename)) !== code) return false;
  const structures = new Set([...matches.keys()].map(({ structure }) => structure));
  return used.some(({ recording: { path } }) => {
    const original = parseSource(readText(resolve(cwd, path)) ?? '', path);
    return original?.outlines.some(({ structure }) => structures.has(structure));
  });
}

/** Finds what the profile says of each function of the file. The result can be asked after the tree has been lowered. */
export function matchProfile(profile: LoadedProfile, file: ParsedFile): FileProfile {
  const outlines = outlineProgram(file.program);
  const absolute = file.filename && normalizePath(resolve(file.cwd, file.filename));
  const names = absolute ? { absolute, portable: portablePath(file.filename, file.cwd) } : undefined;
  const inputMap = file.inputSourceMap && openSourceMap(file.inputSourceMap, absolute ?? '');
  const finding = profile.catalogue.find({ code: file.code, outlines }, names, inputMap);
  const { matches, used } = finding;
  if (profile.checked && isCopy(file, finding)) {
    for (const [outline, { calls, counts }] of matches) matches.set(outline, { calls, counts });
  }

  const fileProfile = fileProfileOf(outlines, matches, profile.checked);
  if (outlines.length > 0) {
    const usage = { matched: matches.size, used };
    usageOfFile.set(fileProfile, usage);
    profile.usage.set(absolute || file.code, usage);
  }
  return fileProfile;
}
