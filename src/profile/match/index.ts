import { resolve } from 'node:path';
import type * as t from '@babel/types';
import type { LoadedProfile } from '../load';
import { outlineProgram } from '../outline';
import { normalizePath, portablePath } from '../paths';
import { openSourceMap } from '../read/find-source-map';
import type { FileProfile } from '../types';
import { usageOfFile } from '../usage';
import { fileProfileOf } from './file-profile';

/** A file as parsed, before any plugin has changed it. */
export interface ParsedFile {
  program: t.Program;
  code: string;
  filename: string | undefined;
  cwd: string;
  inputSourceMap?: object;
}

/** Finds what the profile says of each function of the file. The result can be asked after the tree has been lowered. */
export function matchProfile(profile: LoadedProfile, file: ParsedFile): FileProfile {
  const outlines = outlineProgram(file.program);
  const absolute = file.filename && normalizePath(resolve(file.cwd, file.filename));
  const names = absolute ? { absolute, portable: portablePath(file.filename, file.cwd) } : undefined;
  const inputMap = file.inputSourceMap && openSourceMap(file.inputSourceMap, absolute ?? '');
  const { matches, used } = profile.catalogue.find({ code: file.code, outlines }, names, inputMap);

  const fileProfile = fileProfileOf(outlines, matches, profile.checked);
  const usage = { hasFunctions: outlines.length > 0, matched: matches.size, used };
  usageOfFile.set(fileProfile, usage);
  profile.usage.set(absolute ?? '', usage);
  return fileProfile;
}
