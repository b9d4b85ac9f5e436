/**
 * Conditional propagation of facts: constants, types, ranges and identities, narrowed by the tests on the way.
 * An edge that the facts rule out carries nothing, so code behind it is never reached.
 */
import { regionsOf } from '../ir/regions';
import { cached } from '../ir/tidy';
import type { Block, Constant, FunctionIr, Instruction, Operand, TerminatorOf, Variable } from '../ir/types';
import * as F from '../values/fact';
import { factOfConstant, isAmong, restrict, strictlyEqual, type Fact } from '../values/fact';
import { assumeComparison, kindsOfTypeof, mirrored } from '../values/operators';
import { Environment } from './environment';
import { Evaluator, factAtEntry } from './evaluate';
import { livenessOf, slotsOf, type Slots } from './liveness';

/** Ranges may grow this often at a loop's header before they are given up. */
const VISITS_BEFORE_WIDENING = 3;
/** Far more than any loop needs, so that a fault here costs one function and does not hang the build. */
const MOST_VISITS = 10_000;

export interface Values {
  /** By block id; undefined for a block that is never reached. */
  atEntry: (Environment | undefined)[];
  /** By block id, then by target; undefined for an edge that is never taken. */
  onEdges: (Environment | undefined)[][];
  /** For a walk that starts no other. */
  cursor: ValueCursor;
}

const constantFacts = new WeakMap<Constant, Fact>();

/** Walks one block forwards, with the facts that hold at each point. */
export class ValueCursor {
  private readonly slots: Slots;
  private readonly facts: Fact[] = [];
  /** When each variable was last assigned, on a clock that never resets, and by which instruction. */
  private readonly assignedAt: number[];
  private readonly assignedBy: (Instruction | undefined)[] = [];
  private clock = 0;
  private blockStart = 0;
  private block!: Block;
  private entry!: Environment;
  private changedSlots: number[] = [];
  private changedFacts: Fact[] = [];
  private clobbers: Map<Block, number[]> | undefined;

  constructor(
    private readonly fn: FunctionIr,
    private readonly evaluator = new Evaluator(fn),
  ) {
    this.slots = slotsOf(fn);
    this.assignedAt = new Array<number>(fn.variables.length).fill(0);
    this.facts = new Array<Fact>(fn.variables.length).fill(F.ANY);
    this.assignedBy = new Array<Instruction | undefined>(fn.variables.length).fill(undefined);
  }

  /** Another cursor, which knows the function's allocations by the same identities. */
  fork(): ValueCursor {
    return new ValueCursor(this.fn, this.evaluator);
  }

  start(block: Block, entry: Environment): void {
    this.block = block;
    this.entry = entry;
    this.blockStart = this.clock++;
    this.changedSlots = [];
    this.changedFacts = [];
  }

  readonly factOf = (operand: Operand): Fact => {
    if (operand.kind === 'constant') {
      let fact = constantFacts.get(operand);
      if (!fact) constantFacts.set(operand, (fact = factOfConstant(operand.value)));
      return fact;
    }
    if (this.assignedAt[operand.id] > this.blockStart) return this.facts[operand.id];
    const slot = this.slots.of[operand.id];
    return slot >= 0 ? this.entry.get(slot) : F.ANY;
  };

  /** The fact of an instruction's result, without stepping over it. */
  evaluate(instruction: Instruction): Fact {
    return this.evaluator.evaluate(instruction, this.block, this.factOf);
  }

  step(instruction: Instruction, fact?: Fact): void {
    const { dest } = instruction;
    if (!dest) return;
    const result = (this.facts[dest.id] = fact ?? this.evaluate(instruction));
    this.assignedAt[dest.id] = this.clock++;
    this.assignedBy[dest.id] = instruction;
    const slot = this.slots.of[dest.id];
    if (slot < 0) return;
    this.changedSlots.push(slot);
    this.changedFacts.push(result);
  }

  /** The environment on each edge, once the cursor has stepped over every instruction. */
  edges(): (Environment | undefined)[] {
    const { terminator } = this.block;
    if (terminator.targets.length === 0) return [];
    const out = this.entry.with(this.changedSlots, this.changedFacts);
    switch (terminator.op) {
      case 'branch':
        return this.branch(terminator, out);
      case 'switch':
        return this.switch(terminator, out);
      case 'next':
        return [this.set(out, terminator.dest!, terminator.loop === 'in' ? F.ANY_STRING : F.ANY), out];
      case 'scope':
        return [terminator.variables.reduce((inner, variable) => this.set(inner, variable, F.ANY), out)];
      case 'try':
        return terminator.targets.map((target, index) => {
          const slots = index > 0 ? this.assignedBefore(target) : [];
          const landed = out.with(
            slots,
            slots.map(() => F.ANY),
          );
          return terminator.dest ? this.set(landed, terminator.dest, F.ANY) : landed;
        });
      default:
        return terminator.targets.map(() => out);
    }
  }

  private set(environment: Environment, operand: Operand, fact: Fact): Environment {
    const slot = operand.kind === 'variable' ? this.slots.of[operand.id] : -1;
    if (slot < 0) return environment;
    // `document.all` matters only where a test has ruled out the ordinary objects.
    const isRuledOut = this.fn.world.noDocumentAll && !(fact.types & F.PLAIN_OBJECT);
    return environment.with([slot], [isRuledOut ? restrict(fact, ~F.DOCUMENT_ALL) : fact]);
  }

  private assignedBefore(landing: Block): number[] {
    this.clobbers ??= new Map(
      [...assignedOnTheWayTo(this.fn)].map(([block, variables]) => [
        block,
        [...variables].map(({ id }) => this.slots.of[id]).filter((slot) => slot >= 0),
      ]),
    );
    return this.clobbers.get(landing) ?? [];
  }

  private branch({ test, args: [subject] }: TerminatorOf<'branch'>, out: Environment): (Environment | undefined)[] {
    const kinds = test === 'truthy' ? ~F.FALSY : F.NULLISH;
    const answer = isAmong(this.factOf(subject), kinds);
    if (answer !== undefined) return answer ? [out, undefined] : [undefined, out];
    return [true, false].map((outcome) =>
      test === 'truthy' ? this.assumeTruth(out, subject, outcome) : this.narrow(out, subject, outcome ? kinds : ~kinds),
    );
  }

  private narrow(environment: Environment, operand: Operand, kinds: number): Environment {
    return this.set(environment, operand, restrict(this.factOf(operand), kinds));
  }

  /** The instruction of this block that computed the operand, if its own operands have not changed since. */
  private definitionOf(operand: Operand): Instruction | undefined {
    if (operand.kind === 'constant' || this.assignedAt[operand.id] <= this.blockStart) return undefined;
    const instruction = this.assignedBy[operand.id]!;
    const isCurrent = (arg: Operand): boolean =>
      arg.kind === 'constant' || this.assignedAt[arg.id] < this.assignedAt[operand.id];
    return instruction.args.every(isCurrent) ? instruction : undefined;
  }

  private assumeTruth(out: Environment, subject: Operand, outcome: boolean): Environment {
    const environment = this.narrow(out, subject, outcome ? ~F.FALSY : F.FALSY);
    const definition = this.definitionOf(subject);
    if (definition?.op === 'copy') return this.assumeTruth(environment, definition.args[0], outcome);
    if (definition?.op === 'unary' && definition.operator === '!')
      return this.assumeTruth(environment, definition.args[0], !outcome);
    if (definition?.op !== 'binary') return environment;
    const { operator, args } = definition;
    const [left, right] = args;
    const forLeft = this.assumeOperand(environment, operator, left, this.factOf(right), outcome);
    return left === right
      ? forLeft
      : this.assumeOperand(forLeft, mirrored(operator), right, this.factOf(left), outcome);
  }

  private assumeOperand(
    environment: Environment,
    operator: Parameters<typeof mirrored>[0],
    subject: Operand,
    other: Fact,
    outcome: boolean,
  ): Environment {
    if (subject.kind === 'constant') return environment;
    const narrowed = this.set(environment, subject, assumeComparison(operator, this.factOf(subject), other, outcome));
    const kinds = /^[=!]==?$/.test(operator) ? kindsOfTypeof(other.constant?.value) : undefined;
    const definition = kinds ? this.definitionOf(subject) : undefined;
    if (definition?.op !== 'unary' || definition.operator !== 'typeof') return narrowed;
    return this.narrow(narrowed, definition.args[0], outcome === (operator[0] === '=') ? kinds! : ~kinds!);
  }

  private switch({ values, args: [subject] }: TerminatorOf<'switch'>, out: Environment): (Environment | undefined)[] {
    const fact = this.factOf(subject);
    if (fact.constant) {
      const edges = new Array<Environment | undefined>(values.length + 1).fill(undefined);
      const index = values.indexOf(fact.constant.value);
      edges[index < 0 ? values.length : index] = out;
      return edges;
    }
    let rest: Fact | undefined = fact;
    const edges = values.map((value) => {
      const candidate = factOfConstant(value);
      const answer = rest && strictlyEqual(rest, candidate);
      if (!rest || answer === false) return undefined;
      rest = answer ? undefined : F.assumeDifferent(rest, candidate);
      return this.assumeOperand(out, '===', subject, candidate, true);
    });
    return [...edges, rest && this.set(out, subject, rest)];
  }
}

/** For each handler and finalizer, the registers that may be assigned between its `try` and the jump to it. */
export const assignedOnTheWayTo = cached((fn) => {
  const assigned = new Map<Block, Set<Variable>>();
  const regions = regionsOf(fn);
  for (const block of fn.blocks) {
    for (const landing of regions[block.id]?.landings ?? []) {
      const variables = assigned.get(landing) ?? new Set();
      assigned.set(landing, variables);
      for (const { dest } of [...block.instructions, block.terminator]) if (dest) variables.add(dest);
    }
  }
  return assigned;
});

/** `given` may say more about the registers at the entry than is true of every call. */
export function analyseValues(fn: FunctionIr, given?: ReadonlyMap<Variable, Fact>): Values {
  const { blocks } = fn;
  const cursor = new ValueCursor(fn);
  const { liveIn } = livenessOf(fn);
  const atEntry = new Array<Environment | undefined>(blocks.length).fill(undefined);
  const onEdges = blocks.map((): (Environment | undefined)[] => []);
  const isStale = blocks.map(({ id }) => id === 0);
  const visits = blocks.map(() => 0);
  atEntry[0] = Environment.of(slotsOf(fn).variables.map((variable) => given?.get(variable) ?? factAtEntry(variable)));
  for (let from = 0; from < blocks.length;) {
    const start = from;
    from = blocks.length;
    for (let id = start; id < blocks.length; id++) {
      if (!isStale[id]) continue;
      const block = blocks[id];
      isStale[id] = false;
      if (++visits[id] > MOST_VISITS + blocks.length) throw new Error('the value analysis does not settle');
      cursor.start(block, atEntry[id]!);
      for (const instruction of block.instructions) cursor.step(instruction);
      onEdges[id] = cursor.edges();
      onEdges[id].forEach((environment, index) => {
        if (!environment) return;
        const target = block.terminator.targets[index];
        const before = target.predecessors.length > 1 ? atEntry[target.id] : undefined;
        const widen = target.id <= id && visits[target.id] > VISITS_BEFORE_WIDENING;
        const after = before ? before.join(environment, widen, (slot) => liveIn[target.id].has(slot)) : environment;
        if (after === atEntry[target.id]) return;
        atEntry[target.id] = after;
        isStale[target.id] = true;
        if (target.id <= id) from = Math.min(from, target.id);
      });
    }
  }
  return { atEntry, onEdges, cursor };
}

export const valuesOf = cached((fn) => analyseValues(fn));

/** Visits each reachable instruction with the facts that hold just before it. Dead registers have no true facts. */
export function forEachWithFacts(
  fn: FunctionIr,
  visit: (instruction: Instruction, factOf: ValueCursor['factOf'], block: Block) => void,
): void {
  const { atEntry, cursor: shared } = valuesOf(fn);
  // The visitor may start any analysis, and so another walk.
  const cursor = shared.fork();
  for (const block of fn.blocks) {
    const environment = atEntry[block.id];
    if (!environment) continue;
    cursor.start(block, environment);
    for (const instruction of block.instructions) {
      visit(instruction, cursor.factOf, block);
      cursor.step(instruction);
    }
  }
}

/** The facts at a block's terminator, until the cursor next moves. Undefined for a block that is never reached. */
export function factsAtEnd(fn: FunctionIr, block: Block): ValueCursor['factOf'] | undefined {
  const { atEntry, cursor } = valuesOf(fn);
  const environment = atEntry[block.id];
  if (!environment) return undefined;
  cursor.start(block, environment);
  for (const instruction of block.instructions) cursor.step(instruction);
  return cursor.factOf;
}
