/**
 * Value numbering and copy propagation, down the dominator tree. SSA is only implied: a variable gets a new number
 * wherever it would have a phi, which is on the iterated frontier of its assignments.
 */
import { costOf, frequenciesOf } from '../analysis/cost';
import { effectsIn, isRepeatable } from '../analysis/effects';
import { assignedOnTheWayTo } from '../analysis/values';
import { iteratedFrontier } from '../graph/frontiers';
import { replaceWithCopy } from '../ir/build';
import { countMentions, forEachOperation, isReplaceable, isSynthetic } from '../ir/operations';
import { isInFinalizer, regionsOf } from '../ir/regions';
import { dominatorsOf } from '../ir/tidy';
import type { Block, FunctionIr, Instruction, Operand, Operation, Variable } from '../ir/types';
import { showPrimitive } from '../values/primitive';
import type { PassContext } from './context';

interface Value {
  number: number;
  /** The first variable to hold it, which may since have been given another. */
  holder: Variable;
}

/** For each block, the variables that may arrive there with different values. */
function placePhis(fn: FunctionIr, defs: readonly number[]): Variable[][] {
  const phis = fn.blocks.map((): Variable[] => []);
  if (fn.blocks.length === 1) return phis;
  const blocksOf = new Map<Variable, number[]>();
  const note = (variable: Variable, block: Block): void => {
    const blocks = blocksOf.get(variable);
    if (blocks) blocks.push(block.id);
    else blocksOf.set(variable, [block.id]);
  };
  forEachOperation(fn, ({ dest }, block) => {
    // A temporary that is assigned once is known only below that assignment, so it needs no phi.
    if (dest && (dest.role !== 'temporary' || defs[dest.id] > 1)) note(dest, block);
  });
  for (const [landing, variables] of assignedOnTheWayTo(fn)) {
    for (const variable of variables) {
      phis[landing.id].push(variable);
      if (blocksOf.has(variable)) note(variable, landing);
    }
  }
  // What a finalizer assigns must not outlive it, even by a jump out: a copy of it may assign the same with no edge to show.
  const finalizing = fn.blocks.filter(({ id }) => isInFinalizer(regionsOf(fn)[id]));
  const spoilt = new Set(finalizing.flatMap(({ instructions }) => instructions.flatMap(({ dest }) => dest ?? [])));
  for (const { terminator } of finalizing) {
    for (const variable of terminator.op === 'leave' ? spoilt : []) {
      phis[terminator.targets[0].id].push(variable);
      note(variable, terminator.targets[0]);
    }
  }
  for (const [variable, blocks] of blocksOf)
    for (const id of iteratedFrontier(dominatorsOf(fn), blocks)) phis[id].push(variable);
  return phis;
}

export function numberValues(fn: FunctionIr, context: PassContext): boolean {
  return new Numbering(fn, context).run();
}

class Numbering {
  private readonly values: (Value | undefined)[];
  private readonly computed = new Map<string, Value>();
  private readonly undo: (() => void)[] = [];
  private readonly defs: number[];
  private readonly effects: (instruction: Instruction) => number;
  private count = 0;
  private changed = false;

  constructor(
    private readonly fn: FunctionIr,
    private readonly context: PassContext,
  ) {
    this.values = new Array<Value | undefined>(fn.variables.length).fill(undefined);
    this.defs = countMentions(fn).defs;
    this.effects = effectsIn(fn);
  }

  run(): boolean {
    const { fn, undo } = this;
    const phis = placePhis(fn, this.defs);
    const children = fn.blocks.length > 1 ? dominatorsOf(fn).children : [[]];
    // A negative entry says how far to undo on the way back up.
    const pending = [0];
    for (let id = pending.pop(); id !== undefined; id = pending.pop()) {
      if (id < 0) {
        while (undo.length > ~id) undo.pop()!();
        continue;
      }
      pending.push(~undo.length);
      for (const variable of phis[id]) this.assign(variable, this.fresh(variable));
      this.visit(fn.blocks[id]);
      for (const child of children[id]) pending.push(child);
    }
    return this.changed;
  }

  private fresh(holder: Variable): Value {
    return { number: this.count++, holder };
  }

  private valueOf(variable: Variable): Value {
    return (this.values[variable.id] ??= this.fresh(variable));
  }

  private assign(variable: Variable, value: Value): void {
    const before = this.values[variable.id];
    this.undo.push(() => (this.values[variable.id] = before));
    this.values[variable.id] = value;
  }

  private currentHolder(value: Value | undefined): Variable | undefined {
    return value && value.holder.portable && this.values[value.holder.id] === value ? value.holder : undefined;
  }

  private propagateCopies(operation: Operation): void {
    if (operation.op === 'step' || (operation.op === 'convert' && operation.to === 'numeric')) return;
    operation.args.forEach((arg, index) => {
      if (arg.kind === 'constant' || !arg.portable || !isReplaceable(operation, index)) return;
      const holder = this.currentHolder(this.valueOf(arg));
      if (!holder || holder === arg) return;
      // A name of the source gives way only to another local name, and only if that frees it altogether.
      const isAsGood = isSynthetic(holder) ? holder.name === arg.name : holder.role !== 'outer';
      const mayGiveWay = isSynthetic(arg) || (isAsGood && !arg.pinned && this.defs[arg.id] === 1);
      if (!mayGiveWay) return;
      operation.args[index] = holder;
      this.changed = true;
    });
  }

  private keyOf(instruction: Instruction): string | undefined {
    const { op, args } = instruction;
    if ((op !== 'unary' && op !== 'binary' && op !== 'load') || !isRepeatable(this.effects(instruction)))
      return undefined;
    const name = (arg: Operand): string =>
      arg.kind === 'constant' ? showPrimitive(arg.value) : `#${this.valueOf(arg).number}`;
    return `${op === 'load' ? op : instruction.operator} ${args.map(name).join()}`;
  }

  /** A reuse that needs a new variable only breaks even, unless it lets a later test be decided. */
  private pays(instruction: Instruction, holder: Variable, { terminator }: Block): boolean {
    const isTest = terminator.op === 'branch' && terminator.args[0] === instruction.dest;
    const comparesVariables = instruction.args.every(({ kind }) => kind === 'variable') && instruction.op === 'binary';
    if (isTest && holder.role === 'temporary') return comparesVariables;
    return this.context.always || holder.role !== 'temporary' || instruction.op === 'load';
  }

  private visit(block: Block): void {
    const { instructions, terminator } = block;
    instructions.forEach((instruction, index) => {
      this.propagateCopies(instruction);
      const { dest, args } = instruction;
      if (!dest) return;
      if (instruction.op === 'copy' && args[0].kind === 'variable') return this.assign(dest, this.valueOf(args[0]));
      const key = this.keyOf(instruction);
      const earlier = key === undefined ? undefined : this.computed.get(key);
      const holder = this.currentHolder(earlier);
      if (holder && this.pays(instruction, holder, block)) {
        instructions[index] = replaceWithCopy(instruction, holder);
        if (holder.role !== 'temporary' || instruction.op === 'load')
          this.context.credit(frequenciesOf(this.fn)[block.id] * costOf(instruction));
        this.changed = true;
        return this.assign(dest, earlier!);
      }
      const value = this.fresh(dest);
      this.assign(dest, value);
      if (key === undefined) return;
      this.computed.set(key, value);
      this.undo.push(() => (earlier ? this.computed.set(key, earlier) : this.computed.delete(key)));
    });
    this.propagateCopies(terminator);
    if (terminator.dest) this.assign(terminator.dest, this.fresh(terminator.dest));
  }
}
