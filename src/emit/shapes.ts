/** The writer's own view of the graph, in which blocks are merged as the expressions that they came from reappear. */
import type * as t from '@babel/types';
import { regionsOf, type Region } from '../ir/regions';
import { openSpansOf, spansOpenAfter } from '../ir/spans';
import type { Block, FunctionIr, Operand, Terminator, TerminatorOf, Variable } from '../ir/types';
import type { Item, Piece } from './nest';
import type { Leaf, Test } from './tests';

type Origin = Pick<Terminator, 'args' | 'node' | 'comments' | 'place'>;

export interface Decision extends Origin, Pick<TerminatorOf<'branch'>, 'style' | 'falseFirst' | 'isHot'> {
  op: 'decision';
  test: Test;
  first: Leaf;
  leafCount: number;
  /** The registers that the leaves after the first assign. */
  writes: Variable[];
}

/** A `switch` whose cases may be any expressions. */
export interface Dispatch extends Origin {
  op: 'dispatch';
  cases: t.Expression[];
  allConstant: boolean;
  hasDefault: boolean;
}

export type Ending = Exclude<Terminator, { op: 'branch' | 'switch' }> | Decision | Dispatch;

export interface Shape {
  id: number;
  /** Last first, since merging puts items in front. */
  reversedItems: Item[];
  ending: Ending;
  targets: Shape[];
  predecessorCount: number;
  region: Region | undefined;
  /** The scope that the ending enters, if it enters one. */
  entered: Region | undefined;
  endsInSpan: boolean;
  /** Set once merging is over: the statements, and the ending's operand. */
  pieces: Piece[];
  subject: t.Expression | undefined;
}

function createShape(id: number, ending: Ending, region?: Region): Shape {
  return {
    id,
    reversedItems: [],
    ending,
    targets: [],
    predecessorCount: 0,
    region,
    entered: undefined,
    endsInSpan: false,
    pieces: [],
    subject: undefined,
  };
}

export const JUMP: Ending = { op: 'jump', args: [], targets: [], weights: [] };

/** Stand-ins for the end of the function and the end of a finalizer. They are not part of the graph. */
export const EXIT = createShape(-1, JUMP);
export const RESUME = createShape(-1, JUMP);

function endingOf(terminator: Terminator, spell: (operand: Operand) => t.Expression): Ending {
  const { args, node, comments, place } = terminator;
  if (terminator.op === 'branch') {
    const first: Leaf = { kind: terminator.test, chance: terminator.weights[0] };
    const { style, falseFirst, isHot } = terminator;
    return {
      op: 'decision',
      test: first,
      first,
      leafCount: 1,
      writes: [],
      style,
      falseFirst,
      isHot,
      args,
      node,
      comments,
      place,
    };
  }
  if (terminator.op !== 'switch') return terminator;
  const cases = terminator.values.map((value) => spell({ kind: 'constant', value }));
  return { op: 'dispatch', cases, allConstant: true, hasDefault: terminator.hasDefault, args, node, comments };
}

const isBareReturn = ({ op, args }: Terminator): boolean => op === 'return' && args.length === 0;

/** The shapes, by block id. Edges pass over empty blocks, which are left unreachable. */
export function createShapes(fn: FunctionIr, spell: (operand: Operand) => t.Expression): Shape[] {
  const regions = regionsOf(fn);
  const spans = openSpansOf(fn);
  const shapes = fn.blocks.map((block) => {
    const shape = createShape(block.id, endingOf(block.terminator, spell), regions[block.id]);
    shape.reversedItems = block.instructions.filter(({ op }) => op !== 'function').reverse();
    if (block.terminator.op === 'scope') shape.entered = regions[block.terminator.targets[0].id];
    shape.endsInSpan = spansOpenAfter(block, spans[block.id]) > 0;
    return shape;
  });
  const destinations = new Map<Block, Shape>();
  const destination = (start: Block): Shape => {
    const passed = new Set<Block>();
    let block = start;
    const isEmptyJump = (): boolean => block.instructions.length === 0 && block.terminator.op === 'jump';
    while (isEmptyJump() && !passed.has(block) && !destinations.has(block)) {
      passed.add(block);
      block = block.terminator.targets[0];
    }
    const shape = destinations.get(block) ?? shapes[block.id];
    for (const other of passed) destinations.set(other, shape);
    return shape;
  };
  for (const { id, terminator } of fn.blocks) shapes[id].targets = terminator.targets.map(destination);
  for (const shape of reachable(shapes[0])) for (const target of shape.targets) target.predecessorCount++;
  return shapes;
}

/** Sends each way of returning nothing to `EXIT`, where falling off the end does the same. */
export function redirectToExit(shapes: readonly Shape[]): void {
  const returnsNothing = ({ ending }: Shape): boolean => ending.op === 'return' && isBareReturn(ending);
  const exits = new Set(
    shapes.filter((shape) => returnsNothing(shape) && shape.reversedItems.length === 0 && !shape.ending.comments),
  );
  for (const shape of shapes) {
    if (returnsNothing(shape))
      Object.assign(shape, { ending: { ...JUMP, comments: shape.ending.comments }, targets: [EXIT] });
    else if (shape.ending.op === 'resume') Object.assign(shape, { ending: JUMP, targets: [RESUME] });
    else shape.targets = shape.targets.map((target) => (exits.has(target) ? EXIT : target));
  }
}

/** The shapes that `entry` leads to, in the order of their ids. */
export function reachable(entry: Shape): Shape[] {
  const found = new Set([entry]);
  for (const shape of found) for (const target of shape.targets) if (target.id >= 0) found.add(target);
  return [...found].sort((a, b) => a.id - b.id);
}
