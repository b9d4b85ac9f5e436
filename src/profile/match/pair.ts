/** Pairs one recording, of any kind, with one file. */
import type { TraceMap } from '@jridgewell/trace-mapping';
import { parseSource, type Source } from '../outline/source';
import type { KeyedFunction, PlacedRecording, Recording } from '../recording';
import { pairingOf, placeByFit } from './by-place';
import { matchByStructure, type Matches, type Pairing } from './by-structure';
import { placeByVote } from './by-vote';
import { exactFitter, roughFitter } from './fit';
import { repair } from './repair';
import { byOffset, byOffsetWithOtherLineEnds, byOriginalPosition, byPosition, type Ruler } from './rulers';
import { marksFit, namesFit } from './same-text';

function pairByPlace(recording: PlacedRecording, source: Source, inputMap?: TraceMap): Pairing {
  if (recording.spans === 'roughly' && recording.text === source.code) {
    const { matches } = pairingOf(recording, source, byPosition, placeByVote(recording, source));
    return { matches, confirmed: matches.size, ran: [...matches.values()].filter(({ calls }) => calls > 0).length };
  }
  if (recording.spans === 'roughly' && recording.text === undefined && marksFit(recording, source)) {
    const placements = placeByVote(recording, source);
    if (placements.size > 0 && namesFit(placements, source)) {
      return pairingOf({ ...recording, functions: [...placements.keys()] }, source, byPosition, placements);
    }
  }
  const exactly = (ruler: Ruler): Pairing =>
    pairingOf(recording, source, ruler, placeByFit(recording, source, exactFitter(recording, source, ruler)));
  const roughly = (ruler: Ruler): Pairing => {
    const placements = placeByFit(recording, source, roughFitter(recording, ruler));
    // A compiler adds functions of its own, so only one whose name is still here is known to have changed.
    const names = new Set(source.outlines.map(({ shortName }) => shortName).filter(Boolean));
    const functions = recording.functions.filter((fn) => placements.has(fn) || names.has(fn.shortName));
    return pairingOf({ ...recording, functions }, source, ruler, placements);
  };
  const better = (first: Pairing, second: Pairing, margin = 0): Pairing =>
    second.matches.size > first.matches.size + margin ? second : first;

  if (recording.unit === 'offset') return better(exactly(byOffset), exactly(byOffsetWithOtherLineEnds(source.code)));
  // istanbul's files need not show that they went through a source map; but a single misfit is rather an edit.
  const margin = recording.remapped ? 0 : 1;
  const rough = roughly(byPosition);
  const best = recording.spans === 'roughly' ? rough : better(exactly(byPosition), rough, margin);
  return inputMap ? better(best, roughly(byOriginalPosition(inputMap))) : best;
}

/** The matched functions as our format stores them, in source order. */
export function keyedFunctionsOf({ outlines }: Source, matches: Matches): KeyedFunction[] {
  return outlines.flatMap((outline) => {
    const counts = matches.get(outline);
    return counts ? [{ name: outline.name, structure: outline.structure, ...repair(outline, counts) }] : [];
  });
}

const keyedByText = new WeakMap<PlacedRecording, KeyedFunction[] | undefined>();

/** Coverage that holds its text can be keyed by structure, and then outlives edits as our own format does. */
export function keyByOwnText(recording: PlacedRecording): KeyedFunction[] | undefined {
  if (recording.text !== undefined && !keyedByText.has(recording)) {
    const source = parseSource(recording.text, recording.path);
    keyedByText.set(recording, source && keyedFunctionsOf(source, pairByPlace(recording, source).matches));
  }
  return keyedByText.get(recording);
}

export function pair(recording: Recording, source: Source, inputMap?: TraceMap): Pairing {
  if (recording.kind === 'keyed') return matchByStructure(recording.functions, source.outlines);
  const keyed = recording.text === source.code ? undefined : keyByOwnText(recording);
  if (!keyed) return pairByPlace(recording, source, inputMap);
  const byStructure = matchByStructure(keyed, source.outlines);
  if (!inputMap) return byStructure;
  // Today's file was generated from the recorded one, and lowering may have changed its structure.
  const byPlace = pairByPlace(recording, source, inputMap);
  return byPlace.matches.size > byStructure.matches.size ? byPlace : byStructure;
}
