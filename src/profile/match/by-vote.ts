/** Places source-mapped functions in the very text that the map was made from. */
import type { Source } from '../outline/source';
import { innermostOf } from '../read/source-maps';
import { groupBy, type PlacedFunction, type PlacedRecording } from '../recording';
import type { Placements } from './by-place';
import { byPosition } from './rulers';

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
    return { record, outline, weight: length };
  });

  const placements: Placements = new Map();
  for (const [outline, rivals] of groupBy(ballots, (ballot) => ballot.outline)) {
    // Of two copies that a bundle holds of one function, the one that ran is the one to learn from.
    const [{ record }] = rivals.sort((a, b) => b.weight - a.weight || b.record.calls - a.record.calls);
    if (outline) placements.set(record, { outline, shift: 0 });
  }
  return placements;
}
