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
/** A `for` reads better than a `do`, so the jump must be this share of the loop's work. A guess must promise more. */
const LEAST_MEASURED_SHARE = 0.015;
const LEAST_GUESSED_SHARE = 0.03;
const SIZE_OF_A_DO = 5;

const leavesLoop = (loop: Loop, { terminator }: Block): boolean =>
  terminator.op === 'branch' && terminator.targets.some(({ id }) => !loop.contains(id));

function offerFor(fn: FunctionIr, loop: Loop, isProfiled: boolean): Offer | undefined {
  const header = fn.blocks[loop.header];
  const { targets, node } = header.terminator;
  const [latch, another] = latchesOf(header);
  if (another || latch.terminator.op !== 'jump' || !leavesLoop(loop, header)) return undefined;
  const first = targets.find(({ id }) => loop.contains(id))!;
  const blocks = blocksOfLoop(fn, loop, MOST_BLOCKS);
  // The rest of a test such as `a && b` would become `if (!b) break`, which costs what the jump did.
  const isMoreOfTheTest = leavesLoop(loop, first) && first.terminator.node === node;
  if (!blocks || isMoreOfTheTest || openSpansOf(fn)[first.id] > 0) return undefined;
  const benefit = frequenciesOf(fn)[latch.id] * SAVING;
  if (benefit < (isProfiled ? LEAST_MEASURED_SHARE : LEAST_GUESSED_SHARE) * costOfBlocks(fn, blocks)) return undefined;
  return { benefit, size: sizeOfBlock(header) + SIZE_OF_A_DO, description: 'test at the end of the loop', node };
}

export function rotateLoops(fn: FunctionIr, context: PassContext): boolean {
  const touched = new Set<Block>();
  const accepted = innermostLoops(fn).filter((loop) => {
    const header = fn.blocks[loop.header];
    const affected = [header, ...header.predecessors];
    const offer = affected.some((block) => touched.has(block)) ? undefined : offerFor(fn, loop, context.isProfiled);
    if (!offer || !context.accept(offer)) return false;
    for (const block of affected) touched.add(block);
    return true;
  });
  for (const { header } of accepted) redirectEntries(fn.blocks[header], cloneBlock(fn.blocks[header]));
  return accepted.length > 0;
}
