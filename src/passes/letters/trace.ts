/** Follows the likeliest path from a test of a character, on the guess that it is a small letter. Changes nothing. */
import { COST, costOf } from '../../analysis/cost';
import { sizeOfOperation } from '../../analysis/size';
import { declares } from '../../ir/operations';
import { openSpansOf } from '../../ir/spans';
import type { Block, FunctionIr, Instruction, Operand, Operation, Variable } from '../../ir/types';
import { foldBinary } from '../../values/primitive';
import { comparisonOf, FIRST_LETTER, LAST_LETTER, type Alphabet } from './alphabets';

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
  /** The outcomes hold for every number from `low` to `high`, whole or not, or every string that starts with such a code. */
  low: number;
  high: number;
  /** Operations that a letter saves, and bytes that the copy takes. */
  saved: number;
  size: number;
  /** How likely the decided tests are to come out this way, by their weights. */
  agreement: number;
}

class Tracer {
  private readonly trace: Trace = { stops: [], low: -Infinity, high: Infinity, saved: 0, size: 0, agreement: 1 };
  private readonly letters: Set<Operand>;
  private readonly known = new Map<Operand, boolean>();
  /** The share of letters that are still on the path. */
  private reach = 1;

  constructor(
    subject: Variable,
    private readonly alphabet: Alphabet,
  ) {
    this.letters = new Set([subject]);
  }

  /** Narrows the range until all of it compares with `key` as the letters do, unless those differ among themselves. */
  private decide(operator: string, key: number): boolean | undefined {
    const { trace } = this;
    const compare = (value: number): unknown => foldBinary(operator as '<', value, key)!.value;
    const outcome = compare(FIRST_LETTER);
    if ((key > FIRST_LETTER && key < LAST_LETTER) || compare(LAST_LETTER) !== outcome) return undefined;
    const margin = compare(key) === outcome ? 0 : 1;
    if (key <= FIRST_LETTER) trace.low = Math.max(trace.low, key + margin);
    // A longer string that starts with the key's character comes after it.
    else trace.high = Math.min(trace.high, key - (this.alphabet.type === 'string' ? 1 : margin));
    return outcome as boolean;
  }

  private account(operation: Operation, isDecided: boolean): void {
    const { trace, reach, alphabet } = this;
    if (!isDecided) trace.size += sizeOfOperation(operation);
    else if (operation.op === 'switch')
      trace.saved += reach * (COST.caseTest + alphabet.surcharge) * operation.values.length;
    else trace.saved += reach * (costOf(operation) + (operation.op === 'binary' ? alphabet.surcharge : 0));
  }

  private stepOver(instruction: Instruction, outcomes: Stop['outcomes']): void {
    const { letters, known } = this;
    const { op, dest, args } = instruction;
    const test = comparisonOf(instruction, this.alphabet);
    const outcome = test && letters.has(test.subject) ? this.decide(test.operator, test.code) : undefined;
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
    const { alphabet } = this;
    // A case of another type, such as `undefined` for the end of the text, matches nothing in the range.
    const codes = terminator.values.filter((value) => typeof value === alphabet.type).map(alphabet.codeOf);
    const isNoLetter = (code: number | undefined): code is number =>
      code !== undefined && (code < FIRST_LETTER || code > LAST_LETTER);
    if (codes.length === 0 || !codes.every(isNoLetter)) return undefined;
    for (const code of codes) this.decide('===', code);
    return terminator.values.length;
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
export function tracesFrom(
  fn: FunctionIr,
  first: Block,
  start: number,
  subject: Variable,
  alphabet: Alphabet,
): Trace[] {
  const tracer = new Tracer(subject, alphabet);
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
