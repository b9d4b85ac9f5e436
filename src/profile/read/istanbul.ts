/** istanbul's `coverage-final.json`: from its own instrumenter (Jest, nyc), or converted from V8's blocks (c8). */
import { shortNameOf } from '../outline/names';
import { normalizePath } from '../paths';
import {
  firstIndex,
  groupBy,
  LINE,
  position,
  type CountedSpan,
  type PlacedFunction,
  type PlacedRecording,
  type Span,
} from '../recording';
import { openSourceMap } from './find-source-map';
import { asCount, asList, asNumber, asObject, isObject, type JsonObject } from './json';
import { innermostOf, withSources } from './source-maps';

/** The column given to an end that a source map left open, which the file has as null. */
const END_OF_LINE = LINE / 2;

function placeOf(value: unknown): number | undefined {
  if (!isObject(value) || value.line == null) return undefined;
  const column = value.column == null ? END_OF_LINE : Math.max(asNumber(value.column, 'each column'), 0);
  return position(asNumber(value.line, 'each line'), column);
}

/** Undefined for the missing `else`, which has a count but no place. */
function spanOf(value: unknown): Span | undefined {
  const [start, end] = isObject(value) ? [placeOf(value.start), placeOf(value.end)] : [];
  return start === undefined || end === undefined ? undefined : { start, end };
}

/** Pairs each entry of a table of places, such as `fnMap`, with its entry in a table of counts, such as `f`. */
function entriesOf(file: JsonObject, places: string, counts: string, path: string): [JsonObject, unknown][] {
  const countTable = asObject(file[counts], `"${counts}" of ${path}`);
  return Object.entries(asObject(file[places], `"${places}" of ${path}`)).map(([id, entry]) => [
    asObject(entry, `each entry of "${places}" of ${path}`),
    countTable[id],
  ]);
}

function counted(location: unknown, count: unknown, path: string): CountedSpan[] {
  const span = spanOf(location);
  // Merging tools leave null where they added to a missing count.
  return span && count != null ? [{ ...span, count: asCount(count, `each count of ${path}`) }] : [];
}

function armsOf(branch: JsonObject, counts: unknown, path: string): CountedSpan[] {
  const locations = asList(branch.locations, `the locations of each branch of ${path}`);
  const list = asList(counts, `the counts of each branch of ${path}`);
  // The arms of an `if` are placed at the whole statement, and have the counts of their first statements anyway.
  return branch.type === 'if' ? [] : locations.flatMap((location, index) => counted(location, list[index], path));
}

/** Each executed function is among c8's blocks, but only those with a name are listed as functions. */
function withBlocks(functions: PlacedFunction[], blocks: CountedSpan[]): PlacedFunction[] {
  const listed = new Set(functions.map(({ start, end }) => `${start} ${end}`));
  const unlisted = blocks
    .filter(({ start, end }) => !listed.has(`${start} ${end}`))
    .map(({ start, end, count }) => ({ start, end, shortName: '', calls: count ?? 0, tentative: true }));
  blocks.sort((a, b) => a.start - b.start || b.end - a.end);
  return [...functions, ...unlisted].map((fn) => {
    const [from, to] = [fn.start, fn.end].map((place) => firstIndex(blocks, ({ start }) => start >= place));
    return { ...fn, blocks: blocks.slice(from, to).filter(({ end }) => end <= fn.end) };
  });
}

function withSamples(functions: PlacedFunction[], samples: CountedSpan[]): PlacedFunction[] {
  const functionAt = innermostOf(functions);
  samples.sort((a, b) => a.start - b.start || b.end - a.end);
  const own = groupBy(samples, ({ start }) => functionAt(start));
  return functions.map((fn) => ({ ...fn, samples: own.get(fn) ?? [] }));
}

function readFile(key: string, value: unknown): PlacedRecording[] {
  const wrapper = asObject(value, `the entry of ${key}`);
  const file = isObject(wrapper.data) ? wrapper.data : wrapper;
  const path = normalizePath(typeof file.path === 'string' ? file.path : key);

  const listed = entriesOf(file, 'fnMap', 'f', path).flatMap(([entry, calls]) =>
    counted(entry.loc, calls, path).map(({ start, end, count }) => {
      const name = typeof entry.name === 'string' ? entry.name : '';
      return { start, end, calls: count ?? 0, shortName: shortNameOf(name), tentative: name.startsWith('<') };
    }),
  );
  const branches = entriesOf(file, 'branchMap', 'b', path);
  const arms = branches.flatMap(([branch, counts]) => armsOf(branch, counts, path));
  const statements = entriesOf(file, 'statementMap', 's', path).flatMap(([span, count]) => counted(span, count, path));

  const remapped = !/\.[cm]?js$/.test(path) || listed.some(({ end }) => end % LINE === END_OF_LINE);
  const recording = { kind: 'placed', path, unit: 'position', remapped } as const;
  if ('all' in file || branches.some(([branch]) => branch.type === 'branch')) {
    return [{ ...recording, spans: 'function', functions: withBlocks(listed, arms) }];
  }
  const script: PlacedRecording = {
    ...recording,
    spans: 'body',
    functions: withSamples(listed, [...statements, ...arms]),
  };
  const map = isObject(file.inputSourceMap) && openSourceMap(file.inputSourceMap, path);
  return map ? withSources(script, map, position) : [script];
}

export function isIstanbul(json: JsonObject): boolean {
  return Object.values(json).some(
    (file) => isObject(file) && 'statementMap' in (isObject(file.data) ? file.data : file),
  );
}

export function readIstanbul(json: JsonObject): PlacedRecording[] {
  return Object.entries(json).flatMap(([key, value]) => readFile(key, value));
}
