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

function pairByPlace(recording: PlacedRecording, source: Source, inputMap?: TraceMap): Pairing {
  if (recording.spans === 'roughly' && recording.text === source.code) {
    const pairing = pairingOf(recording, source, byPosition, placeByVote(recording, source));
    return { ...pairing, confirmed: pairing.matches.size };
  }
  const attempt = (ruler: Ruler, exact: boolean): Pairing => {
    const fitter = exact ? exactFitter(recording, source, ruler) : roughFitter(recording, ruler);
    return pairingOf(recording, source, ruler, placeByFit(recording, source, fitter));
  };
  const attempts: Pairing[] = [];
  if (recording.unit === 'offset') {
    attempts.push(attempt(byOffset, true), attempt(byOffsetWithOtherLineEnds(source.code), true));
  } else {
    attempts.push(attempt(byPosition, recording.spans !== 'roughly'));
    if (inputMap) attempts.push(attempt(byOriginalPosition(inputMap), false));
  }
  return attempts.reduce((best, next) => (next.matches.size > best.matches.size ? next : best));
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
