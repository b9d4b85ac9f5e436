/** Which region each block is in. Regions follow from the terminators, so that copying code needs no bookkeeping. */
import { cached } from './tidy';
import type { Block, Terminator } from './types';

export interface Region {
  kind: 'try' | 'catch' | 'finally' | 'scope' | 'each';
  /** The block, outside the region, whose terminator enters it. */
  entry: Block;
  first: Block;
  parent: Region | undefined;
  depth: number;
  /** The blocks that control can reach abruptly from any point in here: handlers and finalizers. */
  landings: readonly Block[];
}

export function entersRegion(terminator: Terminator): boolean {
  return terminator.op === 'try' || terminator.op === 'scope' || terminator.op === 'each';
}

/** How many regions the edge to `targets[index]` leaves. */
export function regionsLeft(terminator: Terminator, index: number): number {
  if (terminator.op === 'leave') return terminator.depth;
  return terminator.op === 'next' && index === 1 ? 1 : 0;
}

export function outward(region: Region | undefined, steps: number): Region | undefined {
  let outer = region;
  for (let step = 0; step < steps; step++) outer = outer!.parent;
  return outer;
}

/** Whether `inner` is `outer` or lies within it. Undefined stands for the function's body. */
export function isWithin(inner: Region | undefined, outer: Region | undefined): boolean {
  const steps = (inner?.depth ?? 0) - (outer?.depth ?? 0);
  return steps >= 0 && outward(inner, steps) === outer;
}

export function isInFinalizer(region: Region | undefined): boolean {
  for (let outer = region; outer; outer = outer.parent) if (outer.kind === 'finally') return true;
  return false;
}

function enter(entry: Block, index: number, parent: Region | undefined): Region {
  const { terminator } = entry;
  const first = terminator.targets[index];
  let kind = terminator.op as Region['kind'];
  let landings = parent?.landings ?? [];
  if (terminator.op === 'try') {
    if (index > 0) kind = index === 1 && terminator.hasHandler ? 'catch' : 'finally';
    landings = [...terminator.targets.slice(index + 1), ...landings];
  }
  return { kind, entry, first, parent, depth: (parent?.depth ?? 0) + 1, landings };
}

/** The innermost region of each block, by id. */
export const regionsOf = cached((fn) => {
  const regions = new Array<Region | undefined>(fn.blocks.length).fill(undefined);
  for (const block of fn.blocks) {
    const { terminator } = block;
    const region = regions[block.id];
    terminator.targets.forEach((target, index) => {
      if (target.id <= block.id) return;
      regions[target.id] = entersRegion(terminator)
        ? enter(block, index, region)
        : outward(region, regionsLeft(terminator, index));
    });
  }
  return regions;
});
