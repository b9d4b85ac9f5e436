/** A part of a loop: its header, and the blocks and edges of some of the ways back to it. */
import type { Block } from './types';

export interface Cycle {
  /** In order, the header first. None is in a loop of its own. */
  blocks: Block[];
  /** By block, for each of its edges, the target if the edge is a part of the cycle. */
  next: Map<Block, (Block | undefined)[]>;
}

/** The ways back to `header` along edges that are `wanted`. It has no blocks if there is none. */
export function cycleThrough(header: Block, isWanted: (from: Block, edge: number) => boolean): Cycle {
  const next = new Map<Block, (Block | undefined)[]>();
  const reached = new Set([header]);
  for (const block of reached) {
    const targets = block.terminator.targets.map((target, edge) => (isWanted(block, edge) ? target : undefined));
    next.set(block, targets);
    for (const target of targets) if (target) reached.add(target);
  }
  const returning = new Set<Block | undefined>();
  const leadsBack = (target: Block | undefined): boolean => target === header || returning.has(target);
  for (const block of [...reached].sort((a, b) => b.id - a.id)) {
    const targets = next.get(block)!.map((target) => (leadsBack(target) ? target : undefined));
    next.set(block, targets);
    if (targets.some(Boolean)) returning.add(block);
    else next.delete(block);
  }
  return { blocks: [...next.keys()].sort((a, b) => a.id - b.id), next };
}

/** The share of turns that pass through each block. For the header it is the share that come back. */
export function sharesOf({ blocks, next }: Cycle): Map<Block, number> {
  const shares = new Map<Block, number>();
  for (const block of blocks) {
    const share = shares.get(block) ?? 1;
    next.get(block)!.forEach((target, edge) => {
      if (target) shares.set(target, (shares.get(target) ?? 0) + share * block.terminator.weights[edge]);
    });
  }
  return shares;
}

/** The blocks that other paths of the loop lead into, and that a copy of the cycle therefore cannot replace. */
export function sharedBlocksOf({ blocks: [header, ...others], next }: Cycle): Block[] {
  const own = new Set([header]);
  const leadsOnlyWithin = (from: Block, to: Block): boolean =>
    own.has(from) && from.terminator.targets.every((target, edge) => target !== to || next.get(from)![edge]);
  for (const block of others) if (block.predecessors.every((from) => leadsOnlyWithin(from, block))) own.add(block);
  return others.filter((block) => !own.has(block));
}
