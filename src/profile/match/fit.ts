/** Decides whether a function known only by its place can be a given function of today's file. */
import * as t from '@babel/types';
import type { Outline } from '../outline';
import type { Source } from '../outline/source';
import { childrenOf } from '../outline/syntax';
import { LINE, lineOf, type PlacedFunction, type PlacedRecording, type Span } from '../recording';
import type { Ruler } from './rulers';

/** The share of a function's marks that must land on its nodes. Source maps and lowered syntax add strays. */
const ROUGH_AGREEMENT = 0.7;

/** A record can be a function of the same size, which has then moved by the difference of their anchors. */
export interface Shape {
  size: number;
  anchor: number;
}

export interface Fitter {
  shapeOf(record: PlacedFunction): Shape;
  /** The shapes that a tool may have given the function. */
  shapesOf(outline: Outline): Shape[];
  /** Whether what the record says of the function's inside agrees too. */
  agrees(record: PlacedFunction, outline: Outline, shift: number): boolean;
}

/** Tells whether a node of a function begins or ends at a place. */
function boundariesBy(ruler: Ruler): (outline: Outline, place: number) => boolean {
  const known = new Map<Outline, Set<number>>();
  const collect = (fn: t.Function): Set<number> => {
    const boundaries = new Set<number>();
    for (const pending: t.Node[] = [fn]; pending.length > 0;) {
      const node = pending.pop()!;
      const { start, end } = ruler(node);
      for (const place of [start, end - 1, end]) boundaries.add(place);
      // A nested function is seen from outside: its head and its ends.
      for (const child of childrenOf(node)) {
        if (!t.isFunction(node) || node === fn || child !== node.body) pending.push(child);
        else boundaries.add(ruler(child).start);
      }
    }
    return boundaries;
  };
  return (outline, place) => {
    if (!known.has(outline)) known.set(outline, collect(outline.node));
    return known.get(outline)!.has(place);
  };
}

const TYPE_SUFFIXES = ['TSAsExpression', 'TSSatisfiesExpression', 'TSNonNullExpression', 'TSInstantiationExpression'];

function endWithoutTypes(node: t.Node, code: string): number {
  if (!TYPE_SUFFIXES.includes(node.type)) {
    const last = childrenOf(node).find(({ end }) => end === node.end);
    return last ? endWithoutTypes(last, code) : node.end!;
  }
  const { expression } = node as t.TSAsExpression;
  const [parentheses] = /^(\s*\))*/.exec(code.slice(expression.end!, node.end!))!;
  return parentheses ? expression.end! + parentheses.length : endWithoutTypes(expression, code);
}

/** Node runs TypeScript with blanks in place of the types, so a function may begin later or end earlier. */
function strippedExtentsOf(node: t.Function, code: string): Span[] {
  const [start, end] = [node.start!, node.end!];
  if (t.isMethod(node)) {
    const [modifiers] = /^((public|protected|private|static|override)\s+)*/.exec(code.slice(start, node.key.start!))!;
    return [{ start: start + modifiers.length, end }];
  }
  if (!t.isArrowFunctionExpression(node)) return [];
  // If the type parameters span lines, the parenthesis is moved to where they began.
  const starts = node.typeParameters && !node.async ? [start, code.indexOf('(', node.typeParameters.end!)] : [start];
  return starts.map((at) => ({ start: at, end: endWithoutTypes(node, code) }));
}

/** For spans that a tool measured on the very text: the function has the same extent, and the same statements. */
export function exactFitter({ spans, unit }: PlacedRecording, { code }: Source, ruler: Ruler): Fitter {
  const isBoundary = boundariesBy(ruler);
  /** V8 starts a method after `static`, and a source map may start a function at `export`. */
  const leadsOf = (node: t.Function): number[] => {
    const start = node.start ?? 0;
    if (spans === 'body') return [0];
    if (t.isMethod(node)) return [-(/^static\s+/.exec(code.slice(start, node.key.start ?? 0))?.[0].length ?? 0)];
    const keywords = /export (default )?$/.exec(code.slice(Math.max(start - 'export default '.length, 0), start));
    return keywords && unit === 'position' ? [0, keywords[0].length] : [0];
  };
  const shapeOf = ({ start, end }: Span): Shape => ({ size: end - start, anchor: end });
  return {
    shapeOf,
    shapesOf({ node }) {
      const { start, end } = ruler(spans === 'body' ? node.body : node);
      const shapes = leadsOf(node).map((lead) => shapeOf({ start: start - lead, end }));
      const stripped = unit === 'offset' ? strippedExtentsOf(node, code) : [];
      shapes.push(...stripped.map((extent) => shapeOf(ruler({ ...node, ...extent }))));
      return shapes.filter(({ size }, index) => shapes.findIndex((other) => other.size === size) === index);
    },
    agrees: ({ samples = [] }, outline, shift) =>
      samples.every(({ start, end }) => isBoundary(outline, start + shift) && isBoundary(outline, end + shift)),
  };
}

/** For spans that came through a source map: the function covers the same lines, and most marks land on its nodes. */
export function roughFitter({ spans }: PlacedRecording, ruler: Ruler): Fitter {
  const isBoundary = boundariesBy(ruler);
  const shapeOf = ({ start, end }: Span): Shape => ({
    size: lineOf(end) - lineOf(start),
    anchor: lineOf(start) * LINE,
  });
  return {
    shapeOf,
    /** A tool may begin a function at its decorators or its name, and end it at its last statement. */
    shapesOf({ node }) {
      const heads = spans === 'body' ? [node.body] : [node, t.isMethod(node) ? node.key : node];
      const last = t.isBlockStatement(node.body) ? node.body.body.at(-1) : node.body;
      const tails = last && spans === 'roughly' ? [node, last] : [node];
      const shapes = heads.flatMap((head) =>
        tails.map((tail) => shapeOf({ start: ruler(head).start, end: ruler(tail).end })),
      );
      return shapes.filter(({ size }, index) => shapes.findIndex((other) => other.size === size) === index);
    },
    agrees(record, outline, shift) {
      const marks = (record.samples ?? []).map(({ start }) => start);
      if (marks.length === 0 && record.shortName === '') marks.push(spans === 'body' ? record.start : record.end);
      return marks.filter((mark) => isBoundary(outline, mark + shift)).length >= marks.length * ROUGH_AGREEMENT;
    },
  };
}
