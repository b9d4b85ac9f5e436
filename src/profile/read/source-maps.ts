/** Carries counts taken on generated code over to its sources. */
import { decodedMappings, type TraceMap } from '@jridgewell/trace-mapping';
import { normalizePath } from '../paths';
import {
  firstIndex,
  groupBy,
  position,
  type CountedSpan,
  type PlacedFunction,
  type PlacedRecording,
  type Span,
} from '../recording';
import { findSourceMap, type MapClues } from './find-source-map';

interface Mapping {
  generated: number;
  source: number;
  original: number;
}

/** Answers which span is the innermost around a place. The places must be asked for in ascending order. */
export function innermostOf<T extends Span>(spans: readonly T[]): (place: number) => T | undefined {
  const waiting = spans.toSorted((a, b) => a.start - b.start || b.end - a.end).reverse();
  const open: T[] = [];
  return (place) => {
    while (waiting.length > 0 && waiting[waiting.length - 1].start <= place) open.push(waiting.pop()!);
    while (open.length > 0 && open[open.length - 1].end <= place) open.pop();
    return open.at(-1);
  };
}

function mappingsOf(map: TraceMap, placeOf: (line: number, column: number) => number): Mapping[] {
  const mappings: Mapping[] = [];
  decodedMappings(map).forEach((segments, line) => {
    for (const segment of segments) {
      const generated = placeOf(line + 1, segment[0]);
      if (segment.length === 1 || Number.isNaN(generated)) continue;
      mappings.push({ generated, source: segment[1], original: position(segment[2] + 1, segment[3]) });
    }
  });
  return mappings;
}

/** `own` are the mappings inside the function and outside those that it holds. */
function samplesOf(fn: PlacedFunction, own: Mapping[]): CountedSpan[] {
  const blockAt = innermostOf(fn.blocks ?? []);
  const countAt = (place: number, next: number): number | null => {
    if (!fn.samples) return blockAt(place)?.count ?? null;
    const sample = fn.samples[firstIndex(fn.samples, ({ start }) => start >= place)];
    return sample?.start < next ? sample.count : null;
  };
  const samples = own.map(({ generated, original }, index) => ({
    start: original,
    end: original,
    count: countAt(generated, own[index + 1]?.generated ?? fn.end),
  }));
  return samples.sort((a, b) => a.start - b.start);
}

/** The script and its sources. `placeOf` turns a line and column of the generated code into the unit of `script`. */
export function withSources(
  script: PlacedRecording,
  map: TraceMap,
  placeOf: (line: number, column: number) => number,
): PlacedRecording[] {
  const functionAt = innermostOf(script.functions);
  const bySource = new Map<number, PlacedFunction[]>();
  for (const [fn, mappings] of groupBy(mappingsOf(map, placeOf), ({ generated }) => functionAt(generated))) {
    if (!fn || fn.tentative) continue;
    // A minifier may have inlined code of other sources.
    const [[source, own]] = [...groupBy(mappings, (mapping) => mapping.source)].sort(
      (a, b) => b[1].length - a[1].length,
    );
    const samples = samplesOf(fn, own);
    const functions = bySource.get(source) ?? [];
    bySource.set(source, functions);
    const [start, end] = [samples[0].start, samples[samples.length - 1].start];
    const generated = { start: fn.start, end: fn.end };
    functions.push({ start, end, shortName: fn.shortName, calls: fn.calls, samples, generated });
  }
  const sources = [...bySource].map(([source, functions]): PlacedRecording => {
    const text: unknown = map.sourcesContent?.[source];
    return {
      kind: 'placed',
      path: normalizePath(map.resolvedSources[source] ?? ''),
      unit: 'position',
      spans: 'roughly',
      functions,
      text: typeof text === 'string' ? text : undefined,
    };
  });
  // A loader that compiles on the fly runs its output under the name of the source.
  return sources.some(({ path }) => path === script.path) ? sources : [script, ...sources];
}

/** A script that is measured in offsets, and its sources if it has a map. */
export function withSourcesIfMapped(script: PlacedRecording, clues: MapClues): PlacedRecording[] {
  const found = findSourceMap(script, clues);
  return found ? withSources(script, found.map, (line, column) => found.lineStarts[line - 1] + column) : [script];
}
