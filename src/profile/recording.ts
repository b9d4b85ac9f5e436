/** What the readers of every format produce: one recording for each file that a profile speaks of. */

export interface Counts {
  calls: number;
  /** One for each point of the function's outline; null where the recording cannot tell. Empty if it never ran. */
  counts: (number | null)[];
  /** Present if the run checked the assumptions: the indices of the sites at which they failed. */
  failed?: number[];
}

export interface KeyedFunction extends Counts {
  name: string;
  structure: string;
}

/** Our own format: functions known by their structure. */
export interface KeyedRecording {
  kind: 'keyed';
  path: string;
  functions: KeyedFunction[];
}

export interface Span {
  start: number;
  end: number;
}

export interface CountedSpan extends Span {
  /** Null where the code ran, but the tool does not say how often. */
  count: number | null;
}

export interface PlacedFunction extends Span {
  shortName: string;
  calls: number;
  /** Properly nested and in source order: a place has the count of the innermost block around it. */
  blocks?: CountedSpan[];
  /** In source order: how often the code that starts at each place began. */
  samples?: CountedSpan[];
  /** Where it stood in the generated code, if it came through a source map. */
  generated?: Span;
  /** It may be a block and no function, so failing to match it does not make the profile stale. */
  tentative?: boolean;
}

/** Coverage: functions known by where they stood in the text. */
export interface PlacedRecording {
  kind: 'placed';
  path: string;
  /** UTF-16 offsets, or lines and columns packed by `position`. */
  unit: 'offset' | 'position';
  /** What a function's span covers. A source map gives its ends only roughly. */
  spans: 'function' | 'body' | 'roughly';
  /** The tool seems to have passed the spans through a source map, so they may be off. */
  remapped?: boolean;
  functions: PlacedFunction[];
  /** The text that the places refer to, where the profile holds it. */
  text?: string;
}

export type Recording = KeyedRecording | PlacedRecording;

export const LINE = 2 ** 28;

/** Packs a line and a column so that places compare as numbers, and moving or indenting code adds a constant. */
export function position(line: number, column: number): number {
  return line * LINE + column;
}

export function lineOf(packed: number): number {
  return Math.floor(packed / LINE);
}

/** The index of the first item for which `isAtOrAfter` holds, in a list where it holds from some item on. */
export function firstIndex<T>(items: readonly T[], isAtOrAfter: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isAtOrAfter(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** Adds up two runs of one function. */
export function addCounts(a: Counts, b: Counts): Counts {
  // A check that never entered the function says nothing of the other run's calls.
  const checks = [a, b].filter((run) => run.failed && (run.calls > 0 || a.calls + b.calls === 0));
  const failed = checks.length > 0 && [...new Set(checks.flatMap((run) => run.failed!))];
  const [longer, shorter] = a.counts.length >= b.counts.length ? [a, b] : [b, a];
  // Where one run cannot tell, the other's count stands for both, so that it stays in proportion to the calls.
  const scaled = (count: number, run: Counts): number => Math.round((count * (a.calls + b.calls)) / (run.calls || 1));
  const counts = longer.counts.map((first, index) => {
    const second = shorter.counts[index] ?? null;
    if (first === null) return second === null || shorter.calls === 0 ? null : scaled(second, shorter);
    return second === null ? scaled(first, longer) : first + second;
  });
  return { calls: a.calls + b.calls, counts, ...(failed && { failed: failed.sort((x, y) => x - y) }) };
}
