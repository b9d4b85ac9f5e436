/** Pairs the functions of coverage data, which are known by where they stood, with those of a file. */
import * as t from '@babel/types';
import type { Outline, Point } from '../outline';
import type { Source } from '../outline/source';
import { firstIndex, groupBy, type PlacedFunction, type PlacedRecording, type Span } from '../recording';
import type { Matches, Pairing } from './by-structure';
import type { Fitter } from './fit';
import type { Ruler } from './rulers';

export interface Placement {
  outline: Outline;
  shift: number;
}

export type Placements = Map<PlacedFunction, Placement>;

/** More functions of one size and name than this are not compared with one another, which takes quadratic time. */
const MOST_LOOKALIKES = 100;

/**
 * For a file that may have been edited. A record is placed where it alone fits, by name if its name is still there.
 * Twins pair off in order, and failing that each moves as far as a neighbour did.
 */
export function placeByFit(recording: PlacedRecording, { outlines }: Source, fitter: Fitter): Placements {
  const placements: Placements = new Map();
  const taken = new Set<Outline>();
  const place = (record: PlacedFunction, placement: Placement): void => {
    if (taken.has(placement.outline)) return;
    placements.set(record, placement);
    taken.add(placement.outline);
  };
  const candidates = outlines.flatMap((outline, index) =>
    fitter.shapesOf(outline).map((shape) => ({ outline, index, ...shape })),
  );
  const optionsAmong = (some: typeof candidates, record: PlacedFunction): (Placement & { index: number })[] =>
    some
      .map(({ outline, index, anchor }) => ({ outline, index, shift: anchor - fitter.shapeOf(record).anchor }))
      .filter(({ outline, shift }) => !taken.has(outline) && fitter.agrees(record, outline, shift));

  const records = recording.functions.toSorted((a, b) => a.start - b.start);
  const names = new Set(outlines.map(({ shortName }) => shortName).filter(Boolean));
  for (const named of [true, false]) {
    const keyOf = (size: number, { shortName }: { shortName: string }): string => `${size} ${named ? shortName : ''}`;
    const free = candidates.filter(({ outline }) => !taken.has(outline));
    const lookalikes = groupBy(free, ({ size, outline }) => keyOf(size, outline));
    const entries = records
      .filter((record) => !record.tentative && names.has(record.shortName) === named)
      .map((record) => {
        const alike = lookalikes.get(keyOf(fitter.shapeOf(record).size, record)) ?? [];
        return { record, options: alike.length > MOST_LOOKALIKES ? [] : optionsAmong(alike, record) };
      });
    for (const twins of groupBy(entries, ({ options }) => options.map(({ index }) => index).join()).values()) {
      if (twins.length !== twins[0].options.length) continue;
      twins.forEach(({ record, options }, index) => place(record, options[index]));
    }
  }

  const byShape = groupBy(candidates, ({ size, anchor }) => `${size} ${anchor}`);
  const awaitedNames = new Set(records.flatMap((record) => (!placements.has(record) && record.shortName) || []));
  const placed = records.filter((record) => placements.has(record));
  for (const record of records) {
    if (placements.has(record)) continue;
    const { size, anchor } = fitter.shapeOf(record);
    const next = firstIndex(placed, ({ start }) => start > record.start);
    const shifts = new Set([placed[next - 1], placed[next]].map((neighbour) => placements.get(neighbour)?.shift ?? 0));
    // Engines guess a name for a function that has none, so a name counts against a fit only if another record awaits it.
    const nearby = [...shifts]
      .flatMap((shift) => byShape.get(`${size} ${anchor + shift}`) ?? [])
      .filter(
        ({ outline: { shortName } }) => ['', shortName].includes(record.shortName) || !awaitedNames.has(shortName),
      );
    const options = nearby.length > MOST_LOOKALIKES ? [] : optionsAmong(nearby, record);
    if (options.length === 1) place(record, options[0]);
  }
  return placements;
}

function countAt(record: PlacedFunction, { start, end }: Span): number | null {
  if (!record.samples)
    return record.blocks?.findLast((block) => block.start <= start && start < block.end)?.count ?? null;
  const from = firstIndex(record.samples, (sample) => sample.start >= start);
  for (let index = from; record.samples[index]?.start < end; index++) {
    if (record.samples[index].count !== null) return record.samples[index].count;
  }
  return null;
}

/** The part of a point whose first sample has the point's own count: not one of its arms, nor its next turn. */
function headOf({ node, owner }: Point, ruler: Ruler): Span {
  const span = ruler(node);
  return node === owner && t.isLoop(node) ? { start: span.start, end: span.start + 1 } : span;
}

/** Reads off the counts of the placed functions. */
export function pairingOf(recording: PlacedRecording, source: Source, ruler: Ruler, placements: Placements): Pairing {
  const matches: Matches = new Map();
  let confirmed = 0;
  for (const [record, { outline, shift }] of placements) {
    const counts = (record.calls === 0 ? [] : outline.points).map((point) => {
      const { start, end } = headOf(point, ruler);
      return countAt(record, { start: start - shift, end: end - shift });
    });
    matches.set(outline, { calls: record.calls, counts });
    const named = record.shortName !== '' && record.shortName === outline.shortName;
    if (named || (recording.spans === 'body' && counts.length > 0)) confirmed++;
  }
  // V8 lists no function inside one that never ran.
  for (const outline of source.outlines) {
    const parent = outline.parent && matches.get(outline.parent);
    if (parent?.calls === 0 && !matches.has(outline)) matches.set(outline, { calls: 0, counts: [] });
  }
  const ran = recording.functions.filter((fn) => fn.calls > 0 && (!fn.tentative || placements.has(fn))).length;
  return { matches, confirmed, ran };
}
