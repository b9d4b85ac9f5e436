/** Measures the nodes of today's file in the unit of a recording. */
import type * as t from '@babel/types';
import { LEAST_UPPER_BOUND, originalPositionFor, type TraceMap } from '@jridgewell/trace-mapping';
import { firstIndex, position, type Span } from '../recording';

export type Ruler = (node: t.Node) => Span;

const NOWHERE: Span = { start: NaN, end: NaN };

export const byPosition: Ruler = ({ loc }) =>
  loc ? { start: position(loc.start.line, loc.start.column), end: position(loc.end.line, loc.end.column) } : NOWHERE;

export const byOffset: Ruler = ({ start, end }) => ({ start: start ?? NaN, end: end ?? NaN });

/** Offsets as they would be in a checkout with the other kind of line end. */
export function byOffsetWithOtherLineEnds(code: string): Ruler {
  const step = code.includes('\r\n') ? -1 : 1;
  const lineEnds = Array.from(code.matchAll(step < 0 ? /\r\n/g : /\n/g), (match) => match.index);
  const convert = (offset: number): number => offset + step * firstIndex(lineEnds, (end) => end >= offset);
  return (node) => ({ start: convert(node.start ?? NaN), end: convert(node.end ?? NaN) });
}

/** Positions in the source from which an earlier tool generated today's file. */
export function byOriginalPosition(map: TraceMap): Ruler {
  const trace = (line: number, column: number): number => {
    let found = originalPositionFor(map, { line, column: Math.max(column, 0) });
    if (found.line === null) found = originalPositionFor(map, { line, column: 0, bias: LEAST_UPPER_BOUND });
    return found.line === null ? NaN : position(found.line, found.column);
  };
  return ({ loc }) =>
    loc
      ? { start: trace(loc.start.line, loc.start.column), end: trace(loc.end.line, loc.end.column - 1) + 1 }
      : NOWHERE;
}
