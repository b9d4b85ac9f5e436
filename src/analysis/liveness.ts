/** Which registers may still be read, at the start of each block. */
import { BitSet } from '../graph/bit-set';
import { regionsOf } from '../ir/regions';
import { cached } from '../ir/tidy';
import type { Block, FunctionIr, Operation, Variable } from '../ir/types';

/** Numbers the registers whose values cross a block boundary. Most temporaries do not, and cost nothing here. */
export interface Slots {
  variables: Variable[];
  /** By variable id; -1 for a register that each block assigns before it reads it. */
  of: number[];
}

export const slotsOf = cached((fn): Slots => {
  const slots: Slots = { variables: [], of: new Array<number>(fn.variables.length).fill(-1) };
  const assignedIn = new Array<number>(fn.variables.length).fill(-1);
  const note = ({ args, dest }: Operation, block: Block): void => {
    for (const arg of args) {
      if (arg.kind === 'variable' && slots.of[arg.id] < 0 && assignedIn[arg.id] !== block.id) {
        slots.of[arg.id] = slots.variables.push(arg) - 1;
      }
    }
    if (dest) assignedIn[dest.id] = block.id;
  };
  for (const block of fn.blocks) {
    for (const instruction of block.instructions) note(instruction, block);
    note(block.terminator, block);
  }
  return slots;
});

export interface Liveness {
  slots: Slots;
  /** By block id, over slots. */
  liveIn: BitSet[];
  isLiveIn(block: Block, variable: Variable): boolean;
}

/** Tells whether an operation's reads count, given whether its result is read later. */
export type ReadsMatter = (operation: Operation, resultIsLive: boolean) => boolean;

/** Walks a block backwards with the set of live registers. */
export class LiveCursor {
  readonly live: BitSet;
  /** What a handler or finalizer reads is live at every point that can jump to it. */
  private readonly held: BitSet;
  private readonly liveInBlock: number[];
  private epoch = 0;
  private holds = false;

  constructor(
    private readonly fn: FunctionIr,
    private readonly slots: Slots,
    private readonly liveIn: readonly BitSet[],
  ) {
    this.live = new BitSet(slots.variables.length);
    this.held = new BitSet(slots.variables.length);
    this.liveInBlock = new Array<number>(fn.variables.length).fill(0);
  }

  startAtEnd(block: Block): void {
    const { live, held, liveIn } = this;
    this.epoch++;
    live.clear();
    for (const target of block.terminator.targets) live.unionWith(liveIn[target.id]);
    const landings = regionsOf(this.fn)[block.id]?.landings ?? [];
    this.holds = landings.length > 0;
    if (!this.holds) return;
    held.clear();
    for (const landing of landings) held.unionWith(liveIn[landing.id]);
    live.unionWith(held);
  }

  isLive(variable: Variable): boolean {
    const slot = this.slots.of[variable.id];
    return slot >= 0 ? this.live.has(slot) : this.liveInBlock[variable.id] === this.epoch;
  }

  stepOver(operation: Operation, readsMatter?: ReadsMatter): void {
    const { dest, args } = operation;
    const counts = !readsMatter || readsMatter(operation, dest !== undefined && this.isLive(dest));
    if (dest) {
      const slot = this.slots.of[dest.id];
      if (slot < 0) this.liveInBlock[dest.id] = 0;
      else if (!this.holds || !this.held.has(slot)) this.live.delete(slot);
    }
    if (!counts) return;
    for (const arg of args) {
      if (arg.kind === 'constant') continue;
      const slot = this.slots.of[arg.id];
      if (slot >= 0) this.live.add(slot);
      else this.liveInBlock[arg.id] = this.epoch;
    }
  }
}

export function solveLiveness(fn: FunctionIr, readsMatter?: ReadsMatter): Liveness {
  const slots = slotsOf(fn);
  const liveIn = fn.blocks.map(() => new BitSet(slots.variables.length));
  const cursor = new LiveCursor(fn, slots, liveIn);
  const needsRepeats = fn.blocks.some(
    (block) => block.terminator.op === 'try' || block.predecessors.some(({ id }) => id >= block.id),
  );
  for (let changed = true; changed; changed &&= needsRepeats) {
    changed = false;
    for (let id = fn.blocks.length - 1; id >= 0; id--) {
      const block = fn.blocks[id];
      cursor.startAtEnd(block);
      cursor.stepOver(block.terminator);
      for (let index = block.instructions.length - 1; index >= 0; index--) {
        cursor.stepOver(block.instructions[index], readsMatter);
      }
      if (liveIn[id].unionWith(cursor.live)) changed = true;
    }
  }
  const isLiveIn = (block: Block, { id }: Variable): boolean => slots.of[id] >= 0 && liveIn[block.id].has(slots.of[id]);
  return { slots, liveIn, isLiveIn };
}

export const livenessOf = cached((fn) => solveLiveness(fn));
