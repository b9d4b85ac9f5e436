/** Decides whether a function known only by its place can be a given function of today's file. */
import * as t from '@babel/types';
import type { Outline } from '../outline';
import type { Source } from '../outline/source';
import { childrenOf } from '../outline/syntax';
import { LINE, lineOf, type PlacedFunction, type PlacedRecording, type Span } from '../recording';
import type { Ruler } from './rulers';

/** The share of a function's marks that must land on its nodes. Source maps and lowered syntax add strays. */
const ROUGH_AGREEMENT = 0.7;

export interface Fitter {
  /** A record can only fit the functions that have its size among theirs. */
  sizeOf(record: PlacedFunction): number;
  sizesOf(outline: Outline): number[];
  /** How far the function has moved since it was recorded, or undefined if it does not fit. */
  shiftOf(record: PlacedFunction, outline: Outline): number | undefined;
}

function boundariesOf(ruler: Ruler): (outline: Outline) => Set<number> {
  const known = new Map<Outline, Set<number>>();
  return (outline) => {
    let boundaries = known.get(outline);
    if (boundaries) return boundaries;
    known.set(outline, (boundaries = new Set()));
    for (const pending: t.Node[] = [outline.node]; pending.length > 0;) {
      const node = pending.pop()!;
      const { start, end } = ruler(node);
      boundaries
        .add(start)
        .add(end)
        .add(end - 1);
      // A nested function is seen from outside: its head and its ends.
      for (const child of childrenOf(node)) {
        if (!t.isFunction(node) || node === outline.node || child !== node.body) pending.push(child);
        else boundaries.add(ruler(child).start);
      }
    }
    return boundaries;
  };
}

/** For spans that a tool measured on the very text: the function has the same extent, and the same statements. */
export function exactFitter({ spans, unit }: PlacedRecording, source: Source, ruler: Ruler): Fitter {
  const boundaries = boundariesOf(ruler);
  const spanOf = ({ node }: Outline): Span => ruler(spans === 'body' ? node.body : node);
  /** V8 starts a method after `static`, and a source map may start a function at `export`. */
  const headsOf = ({ node }: Outline): number[] => {
    const start = node.start ?? 0;
    if (spans === 'body') return [0];
    if (t.isMethod(node)) return [-(/^static\s+/.exec(source.code.slice(start, node.key.start ?? 0))?.[0].length ?? 0)];
    const keywords = /export (default )?$/.exec(
      source.code.slice(Math.max(start - 'export default '.length, 0), start),
    );
    return keywords && unit === 'position' ? [0, keywords[0].length] : [0];
  };
  const sizeOf = ({ start, end }: Span): number => end - start;
  return {
    sizeOf,
    sizesOf: (outline) => headsOf(outline).map((head) => head + sizeOf(spanOf(outline))),
    shiftOf(record, outline) {
      const shift = spanOf(outline).end - record.end;
      const lands = ({ start, end }: Span): boolean =>
        boundaries(outline).has(start + shift) && boundaries(outline).has(end + shift);
      return (record.samples ?? []).every(lands) ? shift : undefined;
    },
  };
}

/** For spans that came through a source map: the function covers the same lines, and most marks land on its nodes. */
export function roughFitter({ spans }: PlacedRecording, ruler: Ruler): Fitter {
  const boundaries = boundariesOf(ruler);
  const linesOf = ({ start, end }: Span): number => lineOf(end) - lineOf(start);
  /** A tool may begin a function at its decorators, its name or its body, and end it at its last statement. */
  const edgesOf = ({ node }: Outline): Span[] => {
    const heads = spans === 'body' ? [node.body] : [node, t.isMethod(node) ? node.key : node];
    const last = t.isBlockStatement(node.body) ? node.body.body.at(-1) : node.body;
    const ends = [ruler(node).end, ...(last && spans === 'roughly' ? [ruler(last).end] : [])];
    return heads.flatMap((head) => ends.map((end) => ({ start: ruler(head).start, end })));
  };
  return {
    sizeOf: linesOf,
    sizesOf: (outline) => [...new Set(edgesOf(outline).map(linesOf))],
    shiftOf(record, outline) {
      const marks = (record.samples ?? []).map(({ start }) => start);
      if (marks.length === 0 && record.shortName === '') marks.push(spans === 'body' ? record.start : record.end);
      const edges = edgesOf(outline).find((span) => linesOf(span) === linesOf(record));
      if (!edges) return undefined;
      const shift = (lineOf(edges.start) - lineOf(record.start)) * LINE;
      const landed = marks.filter((mark) => boundaries(outline).has(mark + shift)).length;
      return landed >= marks.length * ROUGH_AGREEMENT ? shift : undefined;
    },
  };
}
