/** Pairs the functions of our own format with those of a file. */
import { identityOf } from '../format';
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

/**
 * Functions of one structure pair off by their whole name, then by its last word, then by elimination. Twins that
 * share a name pair off in order; if one has come or gone, nobody can say which is which, and none is matched.
 */
export function matchByStructure(records: KeyedFunction[], outlines: Outline[]): Pairing {
  const matches: Matches = new Map();
  const taken = new Set<KeyedFunction>();

  function pairOff(keyOf: (fn: KeyedFunction | Outline) => string, mostTwins: number, keepsCheck: boolean): void {
    const recordsByKey = groupBy(
      records.filter((record) => !taken.has(record)),
      keyOf,
    );
    for (const [key, twins] of groupBy(
      outlines.filter((outline) => !matches.has(outline)),
      keyOf,
    )) {
      const candidates = recordsByKey.get(key);
      if (candidates?.length !== twins.length || twins.length > mostTwins) continue;
      candidates.forEach((record, index) => {
        if (!fits(record, twins[index])) return;
        const { calls, counts, failed } = record;
        matches.set(twins[index], keepsCheck ? { calls, counts, failed } : { calls, counts });
        taken.add(record);
      });
    }
  }

  pairOff(identityOf, Infinity, true);
  pairOff((fn) => `${fn.structure} ${shortNameOf(fn.name)}`, 1, true);
  const confirmed = matches.size;
  // This may be a renamed function or a new one, so what was checked of the old one does not carry over.
  pairOff((fn) => fn.structure, 1, false);
  return { matches, confirmed, ran: records.filter(({ calls }) => calls > 0).length };
}
