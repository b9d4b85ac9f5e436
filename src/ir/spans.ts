/**
 * In `o.m(a ? b : c)` the method is loaded before the arguments are evaluated, and no JavaScript can call it later
 * with the right `this` (`f.call` is itself a lookup). So all that lies between such a load and its call, the span,
 * must remain an expression: no loop, no region, and no edge into or out of its middle.
 */
import { cached } from './tidy';
import type { Block, Instruction } from './types';

/** +1 for an instruction that opens a span, -1 for one that closes it. */
export function spanChange(instruction: Instruction): number {
  if (instruction.op === 'load') return instruction.opens ? 1 : 0;
  return instruction.op === 'modify' || (instruction.op === 'call' && instruction.method) ? -1 : 0;
}

export function spansOpenAfter(block: Block, openBefore: number): number {
  let open = openBefore;
  for (const instruction of block.instructions) open += spanChange(instruction);
  return open;
}

/** How many spans are open at the start of each block, by id. */
export const openSpansOf = cached((fn) => {
  const open = new Array<number>(fn.blocks.length).fill(0);
  for (const block of fn.blocks) {
    const after = spansOpenAfter(block, open[block.id]);
    for (const target of block.terminator.targets) open[target.id] = after;
  }
  return open;
});

/** Whether the whole function could stand in a span: its branches nest as those of `&&`, `||` and `?:` do. */
export const isOneExpression = cached((fn) => {
  const exit = fn.blocks.length;
  const isPlain = ({ id, terminator: { op, targets } }: Block): boolean =>
    (op === 'jump' || op === 'branch' || op === 'return') && targets.every((target) => target.id > id);
  if (!fn.blocks.every(isPlain)) return false;
  const next = fn.blocks.map(({ terminator: { targets } }) =>
    targets.length > 0 ? targets.map(({ id }) => id) : [exit],
  );
  const entries = [...fn.blocks.map(({ predecessors }) => predecessors.length), Infinity];
  const merge = (id: number): boolean => {
    const targets = next[id];
    const [first, second] = targets.map((target) => (entries[target] === 1 ? next[target] : []));
    if (targets.length === 1) return first.length > 0 && Boolean((next[id] = first));
    const ends = [first, second].map((after, side) => (after.length === 1 ? after[0] : targets[side]));
    const shared = [first, second].findIndex((after, side) => after.length === 2 && after.includes(targets[1 - side]));
    if (shared < 0 && ends[0] !== ends[1]) return false;
    entries[shared < 0 ? ends[0] : targets[1 - shared]]--;
    next[id] = shared < 0 ? [ends[0]] : [first, second][shared];
    return true;
  };
  for (let id = exit - 1; id >= 0; id--) while (merge(id));
  return next[0].length === 1 && next[0][0] === exit;
});
