/** Places source-mapped functions in the very text that the map was made from. */
import type { Source } from '../outline/source';
import { innermostOf } from '../read/source-maps';
import { groupBy, type PlacedFunction, type PlacedRecording } from '../recording';
import type { Placements } from './by-place';
import { byPosition } from './rulers';

interface Ballot {
  record: PlacedFunction;
  weight: number;
  /** False for one that may be made of other code, such as the wrapper of a class. */
  isCertain: boolean;
}

function holds({ generated: outer }: PlacedFunction, { generated: inner }: PlacedFunction): boolean {
  return !!outer && !!inner && outer.start <= inner.start && inner.end <= outer.end;
}

/**
 * A state machine is entered at each resumption, and a loop's closure at each turn, so their wrappers have the calls.
 * That is the busiest wrapper: Babel's outermost one only sets an `async` function up, once.
 */
function callsOf([winner, ...rivals]: Ballot[]): number {
  const wrappers = rivals.filter(({ record, weight }) => weight < winner.weight && !holds(winner.record, record));
  const isWrapped = wrappers.some(({ record, isCertain }) => isCertain && holds(record, winner.record));
  return isWrapped ? Math.max(...wrappers.map(({ record }) => record.calls)) : winner.record.calls;
}

/**
 * Each sample votes for the function that it lies in. Where a compiler made several functions of one (an `async`
 * function and the generator inside it), the one that holds most of its code speaks for it.
 */
export function placeByVote(recording: PlacedRecording, { outlines }: Source): Placements {
  const outlineAt = innermostOf(outlines.map((outline) => ({ ...byPosition(outline.node), outline })));
  const votes = recording.functions
    .flatMap((record) => (record.samples ?? []).map(({ start }) => ({ record, start })))
    .sort((a, b) => a.start - b.start)
    .map(({ record, start }) => ({ record, outline: outlineAt(start)?.outline }));

  const ballots = [...groupBy(votes, ({ record }): PlacedFunction => record)].map(([record, own]) => {
    const [[outline, { length }]] = [...groupBy(own, (vote) => vote.outline)].sort(
      (a, b) => b[1].length - a[1].length || Number(!a[0]) - Number(!b[0]),
    );
    const isNamesake = record.shortName !== '' && record.shortName === outline?.shortName;
    return { record, outline, weight: length, isCertain: isNamesake || length === own.length };
  });

  const placements: Placements = new Map();
  for (const [outline, rivals] of groupBy(ballots, (ballot) => ballot.outline)) {
    // Of two copies that a bundle holds of one function, the one that ran is the one to learn from.
    const [{ record }] = rivals.sort((a, b) => b.weight - a.weight || b.record.calls - a.record.calls);
    if (outline) placements.set({ ...record, calls: callsOf(rivals) }, { outline, shift: 0 });
  }
  return placements;
}
