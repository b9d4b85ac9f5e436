/** What a loop computes again and again from the same operands, only because their types are not known. */
import { COST, costOf, frequenciesOf } from '../../analysis/cost';
import { effectsIn, effectsOf, NONE } from '../../analysis/effects';
import { Evaluator } from '../../analysis/evaluate';
import { slotsOf } from '../../analysis/liveness';
import { valuesOf } from '../../analysis/values';
import type { Block, FunctionIr, Instruction, Operand, Variable } from '../../ir/types';
import * as F from '../../values/fact';
import { factOfConstant, isAmong, isOnly, restrict, type Fact } from '../../values/fact';

export type Guess = 'number' | 'string';

const KINDS: Record<Guess, number> = { number: F.NUMBER, string: F.STRING };
const ARITHMETIC = /^(?:[-*/%&|^~]|\*\*|<<|>>>?|[<>]=?)$/;
const STRING_METHOD = /^(?:charCodeAt|charAt|codePointAt|substring|substr|startsWith|endsWith)$/;

export interface Invariant {
  instruction: Instruction;
  /** For each operand, the invariant that computes it, if the loop does. */
  sources: (Invariant | undefined)[];
  fact: Fact;
  /** The registers whose guessed types it rests on. */
  needs: Set<Variable>;
  /** Operations for each call that computing it ahead of the loop saves. */
  benefit: number;
}

/** What an instruction suggests of its operands: a type, or null for "an object, more likely". */
function evidenceIn(instruction: Instruction): [Operand, Guess | null][] {
  const { args } = instruction;
  if (instruction.op === 'store') return [[args[0], null]];
  if (instruction.op === 'load') {
    const key = args[1].kind === 'constant' ? args[1].value : undefined;
    return typeof key === 'string' && STRING_METHOD.test(key) ? [[args[0], 'string']] : [];
  }
  if (instruction.op !== 'binary' && instruction.op !== 'unary') return [];
  const literal = args.find((arg) => arg.kind === 'constant');
  if (literal && typeof literal.value !== 'number') return args.map((arg) => [arg, null]);
  const isNumeric = ARITHMETIC.test(instruction.operator) || (instruction.operator === '+' && literal !== undefined);
  return isNumeric ? args.map((arg) => [arg, 'number']) : [];
}

/** The likely types of the registers that the loop uses and never assigns. */
export function guessTypes(blocks: readonly Block[], assigned: ReadonlySet<Variable>): Map<Variable, Guess> {
  const evidence = new Map<Variable, Guess | null>();
  for (const { instructions } of blocks) {
    for (const [operand, guess] of instructions.flatMap(evidenceIn)) {
      if (operand.kind === 'constant' || assigned.has(operand) || !operand.portable) continue;
      evidence.set(operand, evidence.has(operand) && evidence.get(operand) !== guess ? null : guess);
    }
  }
  return new Map([...evidence].filter((entry): entry is [Variable, Guess] => entry[1] !== null));
}

/** `entries` is how often the loop, which begins with `blocks[0]`, is entered for each call. */
export function findInvariants(
  fn: FunctionIr,
  blocks: readonly Block[],
  assigned: ReadonlySet<Variable>,
  guesses: ReadonlyMap<Variable, Guess>,
  entries: number,
): Invariant[] {
  const atStart = valuesOf(fn).atEntry[blocks[0].id];
  if (!atStart) return [];
  const slots = slotsOf(fn).of;
  const evaluator = new Evaluator(fn);
  const invariants: Invariant[] = [];
  for (const block of blocks) {
    const frequency = frequenciesOf(fn)[block.id];
    const computed = new Map<Operand, Invariant>();
    const consider = (instruction: Instruction): Invariant | undefined => {
      const { op, args, dest } = instruction;
      const isFixed = (arg: Operand): boolean =>
        arg.kind === 'constant' || computed.has(arg) || (!assigned.has(arg) && arg.portable && slots[arg.id] >= 0);
      if (!dest || (op !== 'binary' && op !== 'unary' && op !== 'load') || !args.every(isFixed)) return undefined;
      const needs = new Set<Variable>();
      const factOf = (arg: Operand): Fact => {
        if (arg.kind === 'constant') return factOfConstant(arg.value);
        const source = computed.get(arg);
        source?.needs.forEach((variable) => needs.add(variable));
        const fact = source?.fact ?? atStart.get(slots[arg.id]);
        const guess = guesses.get(arg);
        if (!guess || isAmong(fact, KINDS[guess]) !== undefined) return fact;
        needs.add(arg);
        return restrict(fact, KINDS[guess]);
      };
      const fact = evaluator.evaluate(instruction, block, factOf);
      // A test is no cheaper for being kept in a variable, and joining strings can run out of memory.
      if (!isOnly(fact, F.NUMBER) || effectsOf(fn.world, instruction, factOf) !== NONE) return undefined;
      const sources = args.map((arg) => computed.get(arg));
      const isOwedToGuard = effectsIn(fn)(instruction) !== NONE || sources.some((source) => source?.benefit);
      const cost = costOf(instruction);
      const benefit = isOwedToGuard && needs.size > 0 ? frequency * cost - entries * (cost + COST.move) : 0;
      return benefit >= 0 ? { instruction, sources, fact, needs, benefit } : undefined;
    };
    for (const instruction of frequency > entries ? block.instructions : []) {
      const invariant = consider(instruction);
      if (invariant) invariants.push(invariant);
      if (invariant) computed.set(instruction.dest!, invariant);
      else computed.delete(instruction.dest!);
    }
  }
  return invariants;
}
