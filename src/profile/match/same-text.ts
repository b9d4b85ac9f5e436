/**
 * Tells whether a source map that holds no text was made from today's file. It goes by content and not by the files'
 * times, so that a build is the same in every checkout.
 */
import { lineStartsOf, type Source } from '../outline/source';
import { LINE, lineOf, type PlacedRecording } from '../recording';
import type { Placements } from './by-place';

const INSIDE_WORD_OR_GAP = /^([\w$]{2}|\s{2})$/;

/** A map points at the edges of tokens, and after an edit some of its marks no longer do. */
export function marksFit({ functions }: PlacedRecording, { code }: Source): boolean {
  const lineStarts = lineStartsOf(code);
  const isEdge = (place: number): boolean => {
    const [line, column] = [lineOf(place), place % LINE];
    const offset = lineStarts[line - 1] + column;
    const isOnLine = offset < (lineStarts[line] ?? code.length + 1);
    return isOnLine && (column === 0 || !INSIDE_WORD_OR_GAP.test(code.slice(offset - 1, offset + 1)));
  };
  return functions.every(({ samples = [] }) => samples.every(({ start }) => isEdge(start)));
}

/** Functions of one shape may have changed places, which only their names show. */
export function namesFit(placements: Placements, { outlines }: Source): boolean {
  const names = new Set(outlines.map(({ shortName }) => shortName).filter(Boolean));
  return [...placements].every(
    ([{ shortName }, { outline }]) => !names.has(shortName) || ['', shortName].includes(outline.shortName),
  );
}
