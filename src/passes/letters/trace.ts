/** Follows the likeliest path from a test of a character code, on the guess that it is a small letter. Changes nothing. */
import { COST, costOf } from '../../analysis/cost';
import { sizeOfOperation } from '../../analysis/size';
import { declares } from '../../ir/operations';
import { openSpansOf } from '../../ir/spans';
import type { Block, FunctionIr, Instruction, Operand, Operation, Variable } from '../../ir/types';
import { mirrored } from '../../values/operators';
import { foldBinary } from '../../values/primitive';

const [FIRST, LAST] = ['a', 'z'].map((letter) => letter.charCodeAt(0));
const COMPARISON = /^(?:[=!]==?|[<>]=?)$/;
const MOST_BLOCKS = 40;

/** A block of the path, from its `start`th instruction on. */
export interface Stop {
  block: Block;
  start: number;
  outcomes: Map<Instruction, boolean>;
  /** The edge by which the path goes on, and whether a letter can take no other. */
  edge: number;
  isDecided: boolean;
}

export interface Trace {
  stops: Stop[];
  /** The outcomes hold for every number from `low` to `high`, whole or not. */
  low: number;
  high: number;
  /** Operations that a letter saves, and bytes that the copy takes. */
  saved: number;
  size: number;
  /** How likely the decided tests are to come out this way, by their weights. */
  agreement: number;
}

/** The variable and the integer of a comparison between the two, with the operator that has the variable on its left. */
export function comparisonOf(instruction: Instruction | undefined): [Variable, string, number] | undefined {
  if (instruction?.op !== 'binary' || !COMPARISON.test(instruction.operator)) return undefined;
  const isMirrored = instruction.args[0].kind === 'constant';
  const [subject, key] = isMirrored ? instruction.args.toReversed() : instruction.args;
  if (subject.kind !== 'variable' || key.kind !== 'constant' || !Number.isSafeInteger(key.value)) return undefined;
  return [subject, isMirrored ? mirrored(instruction.operator) : instruction.operator, key.value as number];
}

class Tracer {
  private readonly trace: Trace = { stops: [], low: -Infinity, high: Infinity, saved: 0, size: 0, agreement: 1 };
  private readonly letters: Set<Operand>;
  private readonly known = new Map<Operand, boolean>();
  /** The share of letters that are still on the path. */
  private reach = 1;

  constructor(subject: Variable) {
    this.letters = new Set([subject]);
  }

  /** Narrows the range until all of it compares with `key` as the letters do, unless those differ among themselves. */
  private decide(operator: string, key: number): boolean | undefined {
    const { trace } = this;
    const compare = (value: number): unknown => foldBinary(operator as '<', value, key)!.value;
    const outcome = compare(FIRST);
    if ((key > FIRST && key < LAST) || compare(LAST) !== outcome) return undefined;
    const margin = compare(key) === outcome ? 0 : 1;
    if (key <= FIRST) trace.low = Math.max(trace.low, key + margin);
    else trace.high = Math.min(trace.high, key - margin);
    return outcome as boolean;
  }

  private account(operation: Operation, isDecided: boolean): void {
    if (!isDecided) this.trace.size += sizeOfOperation(operation);
    else if (operation.op !== 'switch') this.trace.saved += this.reach * costOf(operation);
    else this.trace.saved += this.reach * COST.caseTest * operation.values.length;
  }

  private stepOver(instruction: Instruction, outcomes: Stop['outcomes']): void {
    const { letters, known } = this;
    const { op, dest, args } = instruction;
    const [subject, operator, key] = comparisonOf(instruction) ?? [];
    const outcome = subject && letters.has(subject) ? this.decide(operator!, key!) : undefined;
    if (outcome !== undefined) outcomes.set(instruction, outcome);
    const source = op === 'copy' ? args[0] : undefined;
    const truth = source?.kind === 'constant' ? Boolean(source.value) : source ? known.get(source) : outcome;
    this.account(instruction, outcome !== undefined);
    if (!dest) return;
    if (source && letters.has(source)) letters.add(dest);
    else letters.delete(dest);
    if (truth === undefined) known.delete(dest);
    else known.set(dest, truth);
  }

  private decidedEdge({ terminator }: Block): number | undefined {
    const [subject] = terminator.args;
    if (terminator.op === 'branch') {
      const truth = terminator.test === 'truthy' ? this.known.get(subject) : undefined;
      return truth === undefined ? undefined : Number(!truth);
    }
    if (terminator.op !== 'switch' || !this.letters.has(subject)) return undefined;
    const { values } = terminator;
    const isNoLetter = (value: unknown): boolean =>
      Number.isSafeInteger(value) && ((value as number) < FIRST || (value as number) > LAST);
    if (!values.every(isNoLetter)) return undefined;
    for (const value of values) this.decide('===', value as number);
    return values.length;
  }

  /** Goes through one block. Returns the trace as far as that, if the block has added to its gain. */
  visit(block: Block, start: number): Trace | undefined {
    const { trace } = this;
    const { instructions, terminator } = block;
    const { weights } = terminator;
    const savedBefore = trace.saved;
    const outcomes = new Map<Instruction, boolean>();
    for (const instruction of instructions.slice(start)) this.stepOver(instruction, outcomes);
    const decided = this.decidedEdge(block);
    const edge = decided ?? weights.indexOf(Math.max(...weights));
    this.account(terminator, decided !== undefined);
    if (decided === undefined) this.reach *= weights[edge];
    else trace.agreement *= weights[edge];
    trace.stops.push({ block, start, outcomes, edge, isDecided: decided !== undefined });
    return trace.saved > savedBefore ? { ...trace, stops: [...trace.stops] } : undefined;
  }

  get next(): Block | undefined {
    const { block, edge } = this.trace.stops.at(-1)!;
    return this.letters.size + this.known.size > 0 ? block.terminator.targets[edge] : undefined;
  }
}

/** A copy of such a block can lead into the graph anywhere that the block does: it enters no loop, region or span. */
function canBeOnPath(fn: FunctionIr, block: Block): boolean {
  const { op, targets } = block.terminator;
  return (op === 'jump' || op === 'branch' || op === 'switch') && openSpansOf(fn)[targets[0].id] === 0;
}

/** The ever longer paths that begin with the `start`th instruction of `first`. */
export function tracesFrom(fn: FunctionIr, first: Block, start: number, subject: Variable): Trace[] {
  const tracer = new Tracer(subject);
  const traces: (Trace | undefined)[] = [];
  const isHeader = ({ id, predecessors }: Block): boolean => predecessors.some((from) => from.id >= id);
  let block: Block | undefined = first;
  while (block && traces.length < MOST_BLOCKS && canBeOnPath(fn, block)) {
    traces.push(tracer.visit(block, block === first ? start : 0));
    block = tracer.next;
    if (block && (isHeader(block) || declares(block))) break;
  }
  return traces.filter((trace) => trace !== undefined);
}
