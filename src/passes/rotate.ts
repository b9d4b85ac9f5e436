/**
 * Moves the test of a short, hot loop to its end, which spares a stack machine the jump back to it:
 *
 *     while (i < n) sum += a[i++];      ->      if (i < n) do sum += a[i++]; while (i < n);
 */
import { COST, costOfBlocks, frequenciesOf } from '../analysis/cost';
import { sizeOfBlock } from '../analysis/size';
import type { Loop } from '../graph/loops';
import { cloneBlock } from '../ir/build';
import { blocksOfLoop, innermostLoops, latchesOf, redirectEntries } from '../ir/loops';
import { openSpansOf } from '../ir/spans';
import type { Block, FunctionIr } from '../ir/types';
import type { Offer, PassContext } from './context';

const MOST_BLOCKS = 24;
/** V8's interpreter needs its jump wherever the test is. */
const SAVING = COST.turn / 2;
/** A `for` reads better than a `do`, so a profile must show that the jump is this share of the loop's work. */
const LEAST_SHARE = 0.015;
const SIZE_OF_A_DO = 5;

const leavesLoop = (loop: Loop, { terminator }: Block): boolean =>
  terminator.op === 'branch' && terminator.targets.some(({ id }) => !loop.contains(id));

function offerFor(fn: FunctionIr, loop: Loop): Offer | undefined {
  const header = fn.blocks[loop.header];
  const { targets, node } = header.terminator;
  const [latch, another] = latchesOf(header);
  if (another || latch.terminator.op !== 'jump' || !leavesLoop(loop, header)) return undefined;
  const first = targets.find(({ id }) => loop.contains(id))!;
  const blocks = blocksOfLoop(fn, loop, MOST_BLOCKS);
  // A second test would take the place of the first, and the jump would stay.
  if (!blocks || leavesLoop(loop, first) || openSpansOf(fn)[first.id] > 0) return undefined;
  const benefit = frequenciesOf(fn)[latch.id] * SAVING;
  if (benefit < LEAST_SHARE * costOfBlocks(fn, blocks)) return undefined;
  return { benefit, size: sizeOfBlock(header) + SIZE_OF_A_DO, description: 'test at the end of the loop', node };
}

export function rotateLoops(fn: FunctionIr, context: PassContext): boolean {
  if (!context.isProfiled) return false;
  const touched = new Set<Block>();
  const accepted = innermostLoops(fn).filter((loop) => {
    const header = fn.blocks[loop.header];
    const affected = [header, ...header.predecessors];
    const offer = affected.some((block) => touched.has(block)) ? undefined : offerFor(fn, loop);
    if (!offer || !context.accept(offer)) return false;
    for (const block of affected) touched.add(block);
    return true;
  });
  for (const { header } of accepted) redirectEntries(fn.blocks[header], cloneBlock(fn.blocks[header]));
  return accepted.length > 0;
}
