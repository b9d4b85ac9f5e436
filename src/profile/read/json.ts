/** Reads a profile's JSON as people save it, and checks the shape of what is in it. */
import { constants, isUtf8 } from 'node:buffer';
import fs from 'node:fs';

/** A fault of the profile, worded to follow "cannot read the profile FILE: ". */
export class ProfileError extends Error {}

const MEGABYTE = 2 ** 20;
const LARGEST_FILE = Math.min(256 * MEGABYTE, constants.MAX_STRING_LENGTH);

/** Decodes UTF-8 or UTF-16. JSON starts with ASCII, so a zero byte shows UTF-16 even without a byte-order mark. */
function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  const evenPart = (): Buffer => Buffer.from(bytes.subarray(0, bytes.length & ~1));
  let text: string;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) text = evenPart().toString('utf16le');
  else if ((first === 0xfe && second === 0xff) || first === 0) text = evenPart().swap16().toString('utf16le');
  else text = bytes.toString('utf8');
  // `trim` takes byte-order marks too.
  return text.trim();
}

/** Whether the text ends inside a string, an object or a list. */
function isCutOff(text: string): boolean {
  let depth = 0;
  let inString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (inString && character === '\\') index++;
    else if (character === '"') inString = !inString;
    else if (!inString && (character === '{' || character === '[')) depth++;
    else if (!inString && (character === '}' || character === ']')) depth--;
  }
  return inString || depth > 0;
}

export function readJson(file: string): unknown {
  const stats = fs.statSync(file);
  if (!stats.isFile()) throw new ProfileError('it is not a regular file');
  if (stats.size > LARGEST_FILE) {
    const [size, limit] = [stats.size, LARGEST_FILE].map((bytes) => Math.ceil(bytes / MEGABYTE));
    throw new ProfileError(`it is too large (${size} MB; the limit is ${limit} MB)`);
  }
  const bytes = fs.readFileSync(file);
  const text = decode(bytes);
  if (text === '') throw new ProfileError('it is empty');
  try {
    const value: unknown = JSON.parse(text);
    // A console copies the result of `__pathwiseProfile()` as a quoted string.
    return typeof value === 'string' ? JSON.parse(value) : value;
  } catch (error) {
    if (/^<{7} /m.test(text)) throw new ProfileError('it holds the markers of a merge conflict');
    // A whole file can look cut off when a legacy code page has put a backslash's byte inside a character.
    if (!isUtf8(bytes) && !bytes.includes(0) && /\uFFFD./s.test(text)) {
      throw new ProfileError('it is neither UTF-8 nor UTF-16; save it as UTF-8');
    }
    const cause = /^[[{]/.test(text) && isCutOff(text) ? 'it is cut off: the JSON ends early' : 'it is not valid JSON';
    throw new ProfileError(`${cause} (${(error as Error).message.replace(/[\p{Cc}\s]+/gu, ' ')})`);
  }
}

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function malformed(what: string, expected: string): never {
  throw new ProfileError(`it is malformed: ${what} should be ${expected}`);
}

export function asObject(value: unknown, what: string): JsonObject {
  return isObject(value) ? value : malformed(what, 'an object');
}

export function asList(value: unknown, what: string): unknown[] {
  return Array.isArray(value) ? value : malformed(what, 'a list');
}

export function asString(value: unknown, what: string): string {
  return typeof value === 'string' ? value : malformed(what, 'a string');
}

export function asNumber(value: unknown, what: string): number {
  return typeof value === 'number' ? value : malformed(what, 'a number');
}

/** Tools do write negative counts, when they subtract; those are repaired, not refused. */
export function asCount(value: unknown, what: string): number {
  return Math.min(Math.max(Math.round(asNumber(value, what)), 0), Number.MAX_SAFE_INTEGER);
}
