/** How far up a test can be made, after Thakur: every path from there leads to it, and none changes its outcome. */
import { effectsIn, effectsOf, NONE } from '../../analysis/effects';
import { livenessOf } from '../../analysis/liveness';
import { valuesOf } from '../../analysis/values';
import { regionsOf } from '../../ir/regions';
import { openSpansOf, spanChange } from '../../ir/spans';
import type { Block, FunctionIr, Instruction, Operand } from '../../ir/types';

const MOST_BLOCKS = 24;

/** The instructions of a fork's block that compute its condition and nothing else. They go up with the test. */
export interface Slice {
  instructions: Instruction[];
  inputs: Set<Operand>;
}

export function sliceOf(fn: FunctionIr, fork: Block): Slice | undefined {
  const { isLiveIn } = livenessOf(fn);
  const { args, targets } = fork.terminator;
  const exits = [...targets, ...(regionsOf(fn)[fork.id]?.landings ?? [])];
  const slice: Slice = { instructions: [], inputs: new Set(args) };
  const readByOthers = new Set<Operand>();
  for (const instruction of fork.instructions.toReversed()) {
    const { dest } = instruction;
    const isMember = dest !== undefined && slice.inputs.delete(dest);
    if (isMember) {
      const isShared = dest.observed || readByOthers.has(dest) || exits.some((exit) => isLiveIn(exit, dest));
      // A table is proven to be unchanging only from where the source reads it.
      const isProven = instruction.op === 'load' && instruction.proven;
      if (isShared || isProven || effectsIn(fn)(instruction) !== NONE) return undefined;
      slice.instructions.unshift(instruction);
    }
    for (const arg of instruction.args) (isMember ? slice.inputs : readByOthers).add(arg);
  }
  return slice;
}

export const isLoopHeader = ({ id, predecessors }: Block): boolean => predecessors.some((from) => from.id >= id);

const isPlain = ({ terminator: { op } }: Block): boolean => op === 'jump' || op === 'branch' || op === 'switch';

/** For each block of the hoist region, in order, the first place in it at which the test could be made. */
export function hoistRegionOf(fork: Block, { inputs }: Slice): Map<Block, number> {
  const isBarrier = ({ op, dest }: Instruction): boolean => op === 'declare' || op === 'function' || inputs.has(dest!);
  if (isLoopHeader(fork) || fork.instructions.some(({ op }) => op === 'declare' || op === 'function')) return new Map();
  const region = new Map([[fork, 0]]);
  const isOpen = (block: Block): boolean => region.get(block) === 0 && !isLoopHeader(block);
  for (const block of region.keys()) {
    if (!isOpen(block) || block.predecessors.length > MOST_BLOCKS) continue;
    for (const from of block.predecessors) {
      const { targets } = from.terminator;
      if (region.size < MOST_BLOCKS && isPlain(from) && !region.has(from) && targets.every(isOpen))
        region.set(from, from.instructions.findLastIndex(isBarrier) + 1);
    }
  }
  return new Map([...region].sort(([a], [b]) => a.id - b.id));
}

/** The last place from `earliest` to `latest` where the test can stand, at the start of a statement if there is one. */
export function placeForTest(
  fn: FunctionIr,
  block: Block,
  slice: Slice,
  earliest: number,
  latest: number,
): number | undefined {
  const { instructions } = block;
  const open = [openSpansOf(fn)[block.id]];
  instructions.forEach((instruction, index) => open.push(open[index] + spanChange(instruction)));
  let place = latest;
  while (place > earliest && (open[place] > 0 || instructions[place - 1].dest?.role === 'temporary')) place--;
  const { atEntry, cursor } = valuesOf(fn);
  if (open[place] > 0 || !atEntry[block.id]) return undefined;
  // What made the slice harmless at the fork may not be known yet.
  cursor.start(block, atEntry[block.id]!);
  for (const instruction of instructions.slice(0, place)) cursor.step(instruction);
  for (const instruction of slice.instructions) {
    if (effectsOf(fn.world, instruction, cursor.factOf) !== NONE) return undefined;
    cursor.step(instruction);
  }
  return place;
}
