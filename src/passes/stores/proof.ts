/**
 * Which instructions cannot throw on a loop's later turns, given that its first turn ran to its end and that no unknown
 * code has run since. A variable that has been converted converts again, and an access that has worked works again.
 */
import { RUNS_CODE, THROWS } from '../../analysis/effects';
import { mayThrowOnObject } from '../../analysis/locations';
import { standardFunctionOf } from '../../analysis/standard-library';
import type { Cycle } from '../../ir/cycles';
import type { Block, Instruction, InstructionOf, Operand, Variable } from '../../ir/types';
import * as F from '../../values/fact';
import { isOnly, type Fact } from '../../values/fact';
import { isAccess, type Access, type Reading, type ReadingOf } from './fields';

/** How far a value can be trusted: to be compared or stepped, or to meet any number in arithmetic too. */
const [UNKNOWN, NO_SYMBOL, NO_BIGINT] = [0, 1, 2];

/** The trust in each variable and in each field's value; and, as 1, each access that has worked. */
type State = Map<Variable | string, number>;

/** Values that are certainly of one kind share a box, so that what one of them shows holds for all. */
interface Box {
  trust: number;
}

const RELATIONS = /^[<>]=?$/;
/** They convert their arguments to numbers, and accept any. */
const TOTAL_FUNCTIONS = /^(""\.(charAt|charCodeAt|codePointAt)|Math\.(abs|ceil|floor|round)|String\.fromCharCode)$/;

function trustOfFact({ types }: Fact): number {
  if (types & (F.OBJECT | F.SYMBOL)) return UNKNOWN;
  return types & F.BIGINT ? NO_SYMBOL : NO_BIGINT;
}

function meet(a: State, b: State): State {
  return new Map([...a].filter(([key]) => b.has(key)).map(([key, trust]) => [key, Math.min(trust, b.get(key)!)]));
}

const isSame = (a: State, b: State): boolean => a.size === b.size && [...a].every(([key, is]) => b.get(key) === is);

const storedKey = (field: string): string => `stored ${field}`;

/** Walks one block. */
class Prover {
  private readonly boxes = new Map<Variable | string, Box>();
  private readonly openers = new Map<Operand | undefined, Instruction>();
  private isSafe = true;

  constructor(
    entry: State,
    private readonly isSteady: (operand: Operand) => boolean,
  ) {
    for (const [key, trust] of entry) this.boxes.set(key, { trust });
  }

  get state(): State {
    return new Map([...this.boxes].filter(([, { trust }]) => trust > UNKNOWN).map(([key, { trust }]) => [key, trust]));
  }

  private boxOf(key: Operand | string, fact = F.ANY): Box {
    if (typeof key !== 'string' && key.kind === 'constant') return { trust: trustOfFact(fact) };
    const box = this.boxes.get(key) ?? { trust: UNKNOWN };
    box.trust = Math.max(box.trust, trustOfFact(fact));
    this.boxes.set(key, box);
    return box;
  }

  /** The instruction is safe only with this much trust, and shows that much if it does not throw. */
  private demand(box: Box, needed: number, shown: number): void {
    this.isSafe &&= box.trust >= needed;
    box.trust = Math.max(box.trust, shown);
  }

  /** For what works every time or never, as long as `object` is the same. */
  private repeat(object: Operand, what: string): void {
    if (object.kind === 'variable' && this.isSteady(object)) this.demand(this.boxOf(`${what} ${object.id}`), 1, 1);
    else this.doubt();
  }

  private doubt(): undefined {
    this.isSafe = false;
  }

  /** Steps over the instruction, and returns whether it cannot throw. */
  step(instruction: Instruction, reading: Reading): boolean {
    this.isSafe = true;
    const operands = instruction.args.map((arg, index) => this.boxOf(arg, reading.facts[index]));
    const result = this.resultOf(instruction, reading, operands);
    if (instruction.dest) this.boxes.set(instruction.dest, result ?? { trust: UNKNOWN });
    return !(reading.effects & RUNS_CODE) && (this.isSafe || !(reading.effects & THROWS));
  }

  private resultOf(instruction: Instruction, reading: Reading, operands: Box[]): Box | undefined {
    if (isAccess(instruction)) return this.access(instruction, reading, operands);
    switch (instruction.op) {
      case 'copy':
        return operands[0];
      case 'binary':
        return this.binary(instruction, reading, operands);
      case 'call':
        return this.call(instruction, reading, operands);
      case 'step':
      case 'convert':
        // Text is asked of an object by another method than a number is.
        if (instruction.op === 'convert' && instruction.to !== 'numeric') break;
        this.demand(operands[0], NO_SYMBOL, NO_SYMBOL);
        return operands[0];
      case 'unary':
        if (!(reading.effects & THROWS)) return undefined;
        this.demand(operands[0], instruction.operator === '+' ? NO_BIGINT : NO_SYMBOL, NO_SYMBOL);
        return operands[0];
      case 'read':
        // Neither a dead zone nor a global's absence comes back.
        this.demand(this.boxOf(`read ${instruction.cell.id}`), 1, 1);
        return undefined;
      default:
    }
    return this.doubt();
  }

  private binary({ operator }: InstructionOf<'binary'>, { facts, effects }: Reading, operands: Box[]): Box | undefined {
    if (!(effects & THROWS)) return undefined;
    const isRelation = RELATIONS.test(operator);
    const isEquality = operator === '==' || operator === '!=';
    if (operator === 'in') return this.doubt();
    operands.forEach((box, side) => {
      const meetsNumber = !isRelation && isOnly(facts[1 - side], F.NUMBER);
      const shown = isEquality ? UNKNOWN : meetsNumber ? NO_BIGINT : NO_SYMBOL;
      this.demand(box, isRelation || isEquality ? NO_SYMBOL : NO_BIGINT, shown);
    });
    if (isRelation || isEquality) return undefined;
    // A BigInt comes only of two, and only a sum takes one beside another kind.
    const trust = Math.max(...operands.map((box) => box.trust));
    if (operator === '+') return { trust };
    for (const [key, box] of this.boxes) if (box === operands[1]) this.boxes.set(key, operands[0]);
    return Object.assign(operands[0], { trust });
  }

  private access(access: Access, { facts, location, field }: Reading, operands: Box[]): Box | undefined {
    const [object, key] = access.args;
    if (access.op === 'load') {
      // A method's object is judged by its call.
      if (access.opens) return void this.openers.set(access.dest, access);
      const isPlain = location !== undefined && !mayThrowOnObject(location);
      this.isSafe &&= isOnly(facts[1], ~(F.OBJECT | F.SYMBOL)) && (isPlain || key.kind === 'constant');
      this.repeat(object, isPlain ? 'load' : `load ${String(facts[1].constant?.value)}`);
      return field && this.isSteady(object) ? this.boxOf(field) : undefined;
    }
    if (!field || !this.isSteady(object)) return this.doubt();
    this.demand(this.boxOf(storedKey(field)), 1, 1);
    if (access.op === 'update-property') this.demand(this.boxOf(field), NO_SYMBOL, NO_SYMBOL);
    else this.boxes.set(field, operands[2]);
    return this.boxOf(field);
  }

  private call({ args, method }: InstructionOf<'call'>, { facts }: Reading, operands: Box[]): undefined {
    const opener = method ? this.openers.get(args[0]) : undefined;
    const name = standardFunctionOf(facts[0]) ?? '';
    if (!opener || args.length !== 2 || !TOTAL_FUNCTIONS.test(name)) return this.doubt();
    this.demand(operands[1], NO_BIGINT, NO_BIGINT);
    if (name.startsWith('"')) this.repeat(opener.args[0], name);
    return undefined;
  }
}

export interface Proof {
  /** The blocks with an instruction that may throw on a later turn. */
  unsafe: Set<Block>;
  /** Whether every turn stores to the field. */
  isAlwaysStored(field: string): boolean;
}

export function proveLaterTurns({ blocks, next }: Cycle, readingOf: ReadingOf): Proof {
  const [header] = blocks;
  const assigned = new Set<Operand | undefined>(blocks.flatMap((block) => block.instructions.map(({ dest }) => dest)));
  const isSteady = (operand: Operand): boolean => !assigned.has(operand);
  let unsafe = new Set<Block>();
  const turn = (start: State): State => {
    const states = new Map([[header, start]]);
    unsafe = new Set();
    for (const block of blocks) {
      const prover = new Prover(states.get(block)!, isSteady);
      states.delete(block);
      for (const instruction of block.instructions)
        if (!prover.step(instruction, readingOf(instruction))) unsafe.add(block);
      const { state } = prover;
      for (const target of next.get(block)!)
        if (target) states.set(target, states.has(target) ? meet(states.get(target)!, state) : state);
    }
    return states.get(header)!;
  };
  let steady = turn(new Map());
  for (let less = meet(steady, turn(steady)); !isSame(less, steady); less = meet(steady, turn(steady))) steady = less;
  return { unsafe, isAlwaysStored: (field) => steady.has(storedKey(field)) };
}
