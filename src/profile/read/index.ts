/** Tells the formats apart by their content. */
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { FORMAT, readOwnFormat } from '../format';
import type { Recording } from '../recording';
import { isIstanbul, readIstanbul } from './istanbul';
import { isObject, ProfileError, readJson } from './json';
import { readUsedRanges } from './used-ranges';
import { readV8Scripts, recordingsOfV8, type V8Script } from './v8';

const KNOWN_FORMATS =
  "NODE_V8_COVERAGE, DevTools or Playwright coverage, istanbul's coverage-final.json and pathwise's own";

class UnknownFormat extends ProfileError {}

interface Contents {
  recordings?: Recording[];
  /** Kept apart until every process has been read, since their runs merge. */
  scripts?: V8Script[];
}

function readContents(json: unknown, folders: string[]): Contents {
  if (Array.isArray(json) && json.every((entry) => isObject(entry) && 'url' in entry)) {
    const isCounted = (entry: object): boolean => 'functions' in entry || 'rawScriptCoverage' in entry;
    const uncounted = json.filter((entry) => !isCounted(entry));
    return { scripts: readV8Scripts(json.filter(isCounted)), recordings: readUsedRanges(uncounted, folders) };
  }
  if (isObject(json)) {
    if (json.format === FORMAT) return { recordings: readOwnFormat(json) };
    if (Array.isArray(json.result)) return { scripts: readV8Scripts(json.result, json['source-map-cache']) };
    // A whole reply of the DevTools protocol, or the output of `jest --json`.
    if (isObject(json.result) && Array.isArray(json.result.result)) return readContents(json.result, folders);
    if (isObject(json.coverageMap)) return readContents(json.coverageMap, folders);
    if (isIstanbul(json)) return { recordings: readIstanbul(json) };
    if (Object.keys(json).length === 0) throw new UnknownFormat('it is empty: it records no file');
    if ('nodes' in json && 'samples' in json) {
      throw new UnknownFormat(`it is a sampled CPU profile, which has no counts; the formats are ${KNOWN_FORMATS}`);
    }
  }
  throw new UnknownFormat(`it is JSON, but in no known format; the formats are ${KNOWN_FORMATS}`);
}

function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === 'ENOENT' || code === 'ENOTDIR' ? 'it does not exist (no such file or folder)' : message;
}

function failure(file: string, cause: unknown): Error {
  return new Error(`pathwise: cannot read the profile ${file}: ${causeOf(cause)}.`, { cause });
}

/** The files of a profile: itself, or the JSON files directly in it. */
export function filesOfProfile(path: string): string[] {
  if (!fs.statSync(path).isDirectory()) return [path];
  const names = fs.readdirSync(path).filter((name) => /\.json$/i.test(name));
  return names.sort().map((name) => join(path, name));
}

/** Reads files and folders in any mix of formats. Throws an error that names the file at fault and the cause. */
export function readRecordings(paths: string[], cwd: string): Recording[] {
  const folders = [...new Set([cwd, ...paths.map((path) => dirname(path))])];
  const contents = paths.flatMap((path) => {
    let current = path;
    try {
      const found = filesOfProfile(path).flatMap((file) => {
        current = file;
        try {
          return [readContents(readJson(file), folders)];
        } catch (error) {
          // Coverage folders hold summaries and the like as well.
          if (error instanceof UnknownFormat && file !== path) return [];
          throw error;
        }
      });
      current = path;
      if (found.length === 0) throw new ProfileError('the folder is empty, or holds no profile as a .json file');
      return found;
    } catch (error) {
      throw failure(current, error);
    }
  });
  const scripts = contents.flatMap((content) => content.scripts ?? []);
  try {
    return [...contents.flatMap((content) => content.recordings ?? []), ...recordingsOfV8(scripts, folders)];
  } catch (cause) {
    throw failure(paths.join(', '), new ProfileError('it is malformed: its ranges cannot be merged', { cause }));
  }
}
