/** Our own format: reading, merging and writing. docs/profiles.md describes it. */
import { normalizePath } from './paths';
import { asCount, asList, asObject, asString, ProfileError, type JsonObject } from './read/json';
import { addCounts, groupBy, type KeyedFunction, type KeyedRecording } from './recording';

export const FORMAT = 'pathwise-profile';
export const VERSION = 1;

function readFunction(value: unknown, path: string): KeyedFunction {
  const entry = asObject(value, `each function of "${path}"`);
  const name = asString(entry.name, `the name of each function of "${path}"`);
  const field = (key: string): string => `"${key}" of the function "${name}"`;
  return {
    name,
    structure: asString(entry.structure, field('structure')),
    calls: asCount(entry.calls, field('calls')),
    counts: asList(entry.counts ?? [], field('counts')).map((count) =>
      count === null ? null : asCount(count, `each of ${field('counts')}`),
    ),
    ...(entry.failed !== undefined && {
      failed: asList(entry.failed, field('failed')).map((site) => asCount(site, `each of ${field('failed')}`)),
    }),
  };
}

export function readOwnFormat(json: JsonObject): KeyedRecording[] {
  if (typeof json.version === 'number' && json.version > VERSION) {
    throw new ProfileError(
      `it has format version ${json.version}, which is newer than the version ${VERSION} that this release reads; ` +
        'upgrade babel-plugin-pathwise or record it again',
    );
  }
  if (json.version !== VERSION)
    throw new ProfileError(`its format version is ${JSON.stringify(json.version)}, not ${VERSION}`);
  return asList(json.files, '"files"').map((value) => {
    const file = asObject(value, 'each of "files"');
    const path = normalizePath(asString(file.path, 'the path of each file'));
    const functions = asList(file.functions, `the functions of "${path}"`).map((entry) => readFunction(entry, path));
    return { kind: 'keyed', path, functions };
  });
}

function identityOf(fn: { name: string; structure: string }): string {
  return `${fn.structure} ${fn.name}`;
}

/** Adds up the recordings of each path. Functions alike in name and structure pair off in their order. */
export function mergeRecordings(recordings: KeyedRecording[]): KeyedRecording[] {
  return [...groupBy(recordings, ({ path }) => path)].map(([path, runs]) => {
    const merged = new Map<string, KeyedFunction>();
    for (const run of runs) {
      for (const [identity, twins] of groupBy(run.functions, identityOf)) {
        twins.forEach((fn, index) => {
          const earlier = merged.get(`${index} ${identity}`);
          merged.set(`${index} ${identity}`, earlier ? { ...fn, ...addCounts(earlier, fn) } : fn);
        });
      }
    }
    return { kind: 'keyed', path, functions: [...merged.values()] };
  });
}

const compare = (a: string, b: string): number => Number(a > b) - Number(a < b);

/** By name and not by place, so that moving a function changes no line of the profile. */
export function inStoredOrder<T extends { name: string; structure: string }>(functions: readonly T[]): T[] {
  return functions.toSorted((a, b) => compare(a.name, b.name) || compare(a.structure, b.structure));
}

/** JSON in ASCII alone, which no shell's redirection can garble. */
export function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** One line for each function. The runtime of instrumented builds writes the same layout. */
export function formatProfile(recordings: KeyedRecording[]): string {
  const files = mergeRecordings(recordings)
    .sort((a, b) => compare(a.path, b.path))
    .map(({ path, functions }) => {
      const lines = inStoredOrder(functions).map(({ name, structure, calls, counts, failed }) => {
        const known = calls > 0 && counts.some((count) => count !== null);
        return `\n    ${asciiJson({ name, structure, calls, counts: known ? counts : undefined, failed })}`;
      });
      return `\n  {"path":${asciiJson(path)},"functions":[${lines.join(',')}\n  ]}`;
    });
  return `{"format":"${FORMAT}","version":${VERSION},"files":[${files.join(',')}\n]}\n`;
}
