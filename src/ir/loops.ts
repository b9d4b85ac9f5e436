/** What the passes that copy a loop have in common. */
import type { Loop } from '../graph/loops';
import { cloneBlock } from './build';
import { regionsOf } from './regions';
import { cached, loopsOf } from './tidy';
import type { Block, FunctionIr } from './types';

export const hasLoops = cached((fn) =>
  fn.blocks.some(({ id, predecessors }) => predecessors.some((from) => from.id >= id)),
);

export function innermostLoops(fn: FunctionIr): Loop[] {
  const loops = hasLoops(fn) ? loopsOf(fn).loops : [];
  return loops.filter((loop, index) => loops[index + 1]?.parent !== loop);
}

/** The header, or for an iteration the block that begins it. */
export function startOf(fn: FunctionIr, { header }: Loop): Block {
  return fn.blocks[header].terminator.op === 'next' ? regionsOf(fn)[header]!.entry : fn.blocks[header];
}

export const latchesOf = (header: Block): Block[] => header.predecessors.filter(({ id }) => id >= header.id);

/** The loop with the whole of each region that it enters, the header first. Undefined if that is more than `most`. */
export function blocksOfLoop(fn: FunctionIr, loop: Loop, most: number): Block[] | undefined {
  const regions = regionsOf(fn);
  const depthOf = ({ id }: Block): number => regions[id]?.depth ?? 0;
  const depth = depthOf(startOf(fn, loop));
  const blocks = new Set([fn.blocks[loop.header]]);
  for (const { terminator } of blocks) {
    for (const target of terminator.targets)
      if (loop.contains(target.id) || depthOf(target) > depth) blocks.add(target);
    if (blocks.size > most) return undefined;
  }
  return [...blocks].sort((a, b) => a.id - b.id);
}

/** Copies that lead to one another as the originals do. */
export function cloneBlocks(blocks: Iterable<Block>): Map<Block, Block> {
  const copies = new Map([...blocks].map((block) => [block, cloneBlock(block)]));
  for (const { terminator } of copies.values())
    terminator.targets = terminator.targets.map((target) => copies.get(target) ?? target);
  return copies;
}

export function redirect({ terminator }: Block, from: Block, to: Block): void {
  terminator.targets = terminator.targets.map((target) => (target === from ? to : target));
}

/** Sends the edges that enter a loop to another block. */
export function redirectEntries(header: Block, to: Block): void {
  for (const block of header.predecessors) if (block.id < header.id) redirect(block, header, to);
}
