/**
 * Repeats the body of a short loop whose number of turns is known: for every turn, which makes the counter a constant,
 * or a few times, which leaves fewer tests.
 *
 *     for (i = 0; i < 64; i++) a[i] = 0;      ->      for (i = 0; i < 64; i++) { a[i] = 0; i++; a[i] = 0; }
 */
import { COST, costOfBlocks, entriesOf, frequenciesOf } from '../analysis/cost';
import { countOf, type Count } from '../analysis/counted-loops';
import { sizeOfBlock } from '../analysis/size';
import type { Loop } from '../graph/loops';
import { takeOnly } from '../ir/build';
import { blocksOfLoop, cloneBlocks, innermostLoops, latchesOf, redirect, redirectEntries } from '../ir/loops';
import type { Block, FunctionIr, Instruction, Operand } from '../ir/types';
import type { Offer, PassContext } from './context';

const MOST_BLOCKS = 16;
const MOST_COPIES = 8;
const FACTORS = [4, 3, 2];
/** In minified bytes, for one loop. */
const MOST_GROWTH = 400;
/** Of the loop's own work. */
const LEAST_SHARE = 0.08;
const COST_OF_A_TEST = COST.operator + COST.move + COST.branch + COST.turn;
/** A step folds away once the counter is a constant. */
const SIZE_OF_A_STEP = 4;

interface Unrolling extends Offer {
  /** How many times the body is to stand. */
  bodies: number;
}

/** A JIT inlines a limited amount into one function, and each copy of a call takes its share of that. */
const isCall = ({ op }: Instruction): boolean => op === 'call' || op === 'construct' || op === 'closure';

/** For one call: the operators that work on nothing but the counter and constants. */
function costOfCounting(fn: FunctionIr, blocks: readonly Block[], { counter }: Count): number {
  const known = new Set<Operand | undefined>([counter]);
  let cost = 0;
  for (const { id, instructions } of blocks.slice(1)) {
    for (const { op, args, dest } of instructions) {
      if (op !== 'binary' && op !== 'unary' && op !== 'step') continue;
      if (!args.every((arg) => arg.kind === 'constant' || known.has(arg))) continue;
      known.add(dest);
      cost += frequenciesOf(fn)[id] * (COST.operator + COST.move);
    }
  }
  return cost;
}

/** The most complete first. */
function waysToUnroll(fn: FunctionIr, blocks: readonly Block[], count: Count, isProfiled: boolean): Unrolling[] {
  const [header] = blocks;
  const { turns } = count;
  const { node } = header.terminator;
  const tests = frequenciesOf(fn)[header.id];
  const size = blocks.slice(1).reduce((sum, block) => sum + sizeOfBlock(block), 0);
  const ways = FACTORS.filter((factor) => turns > factor && turns % factor === 0).map((bodies) => ({
    bodies,
    benefit: tests * COST_OF_A_TEST * (1 - 1 / bodies),
    size: (bodies - 1) * size,
    description: `unroll the loop ${bodies} times`,
    node,
  }));
  if (turns > 0 && turns <= MOST_COPIES) {
    ways.unshift({
      bodies: turns,
      benefit: tests * COST_OF_A_TEST + costOfCounting(fn, blocks, count),
      size: turns * (size - SIZE_OF_A_STEP) - size - sizeOfBlock(header),
      description: 'unroll the whole loop',
      node,
    });
  }
  // The estimate gives every loop the same few turns.
  const scale = isProfiled ? 1 : Math.max(1, (turns * entriesOf(fn, header)) / tests);
  return ways
    .filter((way) => way.size <= MOST_GROWTH && way.benefit >= LEAST_SHARE * costOfBlocks(fn, blocks))
    .map((way) => ({ ...way, benefit: way.benefit * Math.min(scale, MOST_COPIES) }));
}

function unroll(blocks: readonly Block[], { turns, side }: Count, bodies: number): void {
  const [header] = blocks;
  const latches = latchesOf(header);
  const isWhole = bodies === turns;
  let next = header;
  // Last first. Where the loop stays, its own body is the first of each round.
  for (let copy = isWhole ? 0 : 1; copy < bodies; copy++) {
    const copies = cloneBlocks(blocks);
    const first = copies.get(header)!;
    takeOnly(first, side);
    for (const latch of latches) redirect(copies.get(latch)!, first, next);
    const holdsUpdate = !isWhole && next === header;
    for (const block of holdsUpdate ? [] : copies.values()) dropUpdateHints(block);
    next = first;
  }
  if (isWhole) {
    redirectEntries(header, next);
    takeOnly(header, 1 - side);
  } else {
    for (const latch of latches) redirect(latch, header, next);
    blocks.forEach(dropUpdateHints);
  }
}

/** What stood in the head of a `for` is now a statement among others. */
function dropUpdateHints({ instructions }: Block): void {
  for (const instruction of instructions) if (instruction.place === 'update') instruction.place = undefined;
}

function plan(fn: FunctionIr, loop: Loop, touched: Set<Block>, context: PassContext): (() => void) | undefined {
  const blocks = blocksOfLoop(fn, loop, MOST_BLOCKS);
  if (!blocks || blocks[0].instructions.length !== 1 || blocks.some(({ instructions }) => instructions.some(isCall)))
    return undefined;
  const affected = [...blocks[0].predecessors, ...blocks];
  const count = affected.some((block) => touched.has(block)) ? undefined : countOf(fn, loop, blocks);
  const way = count && waysToUnroll(fn, blocks, count, context.isProfiled).find((offer) => context.accept(offer));
  if (!way) return undefined;
  for (const block of affected) touched.add(block);
  return () => unroll(blocks, count, way.bodies);
}

export function unrollLoops(fn: FunctionIr, context: PassContext): boolean {
  const touched = new Set<Block>();
  const edits = innermostLoops(fn).map((loop) => plan(fn, loop, touched, context));
  for (const edit of edits) edit?.();
  return edits.some(Boolean);
}
