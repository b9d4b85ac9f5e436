/** Pairs the functions of our own format with those of a file. */
import type { Outline } from '../outline';
import { shortNameOf } from '../outline/names';
import { groupBy, type Counts, type KeyedFunction } from '../recording';

export type Matches = Map<Outline, Counts>;

/** What a recording says of a file. */
export interface Pairing {
  matches: Matches;
  /** The matches that the name bears out as well: the evidence that this is the recorded file. */
  confirmed: number;
  /** How many of the recorded functions ran. */
  ran: number;
}

function fits(record: KeyedFunction, outline: Outline): boolean {
  return (
    (record.counts.length === 0 || record.counts.length === outline.points.length) &&
    (record.failed ?? []).every((site) => site < outline.sites.length)
  );
}

const lastParts = (name: string, count: number): string => name.split('/').slice(-count).join('/');

/**
 * Ever looser ways to compare names, for code that was wrapped, bundled or renamed. Under the last two the function may
 * be a new one, so what was checked of the recorded one does not carry over.
 */
const COMPARISONS: { partOf: (name: string) => string; keepsCheck: boolean; confirms: boolean }[] = [
  { partOf: (name) => name, keepsCheck: true, confirms: true },
  { partOf: (name) => lastParts(name, 2), keepsCheck: true, confirms: true },
  { partOf: (name) => lastParts(name, 1), keepsCheck: true, confirms: true },
  { partOf: shortNameOf, keepsCheck: false, confirms: true },
  { partOf: () => '', keepsCheck: false, confirms: false },
];

/**
 * Functions of one structure pair off by name. Twins that share a name pair off in order; if one has come or gone,
 * nobody can say which is which, and none is matched.
 */
export function matchByStructure(records: KeyedFunction[], outlines: Outline[]): Pairing {
  const matches: Matches = new Map();
  const [freeRecords, freeOutlines] = [new Set(records), new Set(outlines)];
  let confirmed = 0;
  for (const { partOf, keepsCheck, confirms } of COMPARISONS) {
    const keyOf = ({ structure, name }: KeyedFunction | Outline): string => `${structure} ${partOf(name)}`;
    const recordsByKey = groupBy(freeRecords, keyOf);
    for (const [key, twins] of groupBy(freeOutlines, keyOf)) {
      const candidates = recordsByKey.get(key) ?? [];
      // The format keeps the order of the source only among functions of one name.
      if (candidates.length !== twins.length || candidates.some(({ name }) => name !== candidates[0].name)) continue;
      candidates.forEach((record, index) => {
        if (!fits(record, twins[index])) return;
        const { calls, counts, failed } = record;
        matches.set(twins[index], keepsCheck ? { calls, counts, failed } : { calls, counts });
        freeRecords.delete(record);
        freeOutlines.delete(twins[index]);
      });
    }
    if (confirms) confirmed = matches.size;
  }
  return { matches, confirmed, ran: records.filter(({ calls }) => calls > 0).length };
}
