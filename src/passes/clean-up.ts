/** Jump clean-up: skips empty blocks, joins straight lines, and drops branches and scopes that make no difference. */
import { jump, takeOnly } from '../ir/build';
import { outward, regionsOf } from '../ir/regions';
import { tidy } from '../ir/tidy';
import type { Block, FunctionIr } from '../ir/types';

const REDIRECTABLE = new Set(['jump', 'branch', 'switch', 'leave']);

/** Leaves the function tidy. */
export function cleanUp(fn: FunctionIr): void {
  tidy(fn);
  if (fn.blocks.length === 1) return;
  dropEmptyScopes(fn);
  if (skipEmptyBlocks(fn)) tidy(fn);
  if (joinStraightLines(fn)) tidy(fn);
}

function dropEmptyScopes(fn: FunctionIr): void {
  const isEmptyScope = ({ terminator }: Block): boolean =>
    terminator.op === 'scope' && !terminator.variables.some((variable) => variable.pinned);
  const empty = fn.blocks.filter(isEmptyScope);
  if (empty.length === 0) return;
  const regions = regionsOf(fn);
  for (const block of fn.blocks) {
    const { terminator } = block;
    if (terminator.op !== 'leave') continue;
    for (let level = terminator.depth - 1; level >= 0; level--) {
      if (isEmptyScope(outward(regions[block.id], level)!.entry)) terminator.depth--;
    }
    if (terminator.depth === 0) takeOnly(block, 0);
  }
  for (const block of empty) block.terminator = jump(block.terminator.targets[0]);
  tidy(fn);
}

function skipEmptyBlocks(fn: FunctionIr): boolean {
  let changed = false;
  const isEmpty = ({ instructions, terminator }: Block): boolean =>
    instructions.length === 0 && terminator.op === 'jump';
  // Backwards, so that a forward target has already been sent on to its own end.
  for (let id = fn.blocks.length - 1; id >= 0; id--) {
    const block = fn.blocks[id];
    const { op, targets } = block.terminator;
    if (!REDIRECTABLE.has(op)) continue;
    targets.forEach((target, index) => {
      if (!isEmpty(target) || target.terminator.targets[0] === target) return;
      targets[index] = target.terminator.targets[0];
      changed = true;
    });
    if (targets.length > 1 && targets.every((target) => target === targets[0])) {
      takeOnly(block, 0);
      changed = true;
    }
  }
  return changed;
}

function joinStraightLines(fn: FunctionIr): boolean {
  const absorbed = new Set<Block>();
  for (const block of fn.blocks) {
    if (absorbed.has(block)) continue;
    while (block.terminator.op === 'jump') {
      const [next] = block.terminator.targets;
      if (next.predecessors.length > 1) break;
      for (const instruction of next.instructions) block.instructions.push(instruction);
      block.terminator = next.terminator;
      block.isCopy ||= next.isCopy;
      absorbed.add(next);
    }
  }
  return absorbed.size > 0;
}
