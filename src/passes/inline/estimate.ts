/** What a copy of a function would cost and save at one call: all of it, specialised to the arguments, or only its early exit. */
import { COST, costOf, frequenciesOf } from '../../analysis/cost';
import { effectsIn, effectsOf, isRemovable } from '../../analysis/effects';
import { sizeOfBlock, sizeOfOperation } from '../../analysis/size';
import { analyseValues, valuesOf } from '../../analysis/values';
import { cached } from '../../ir/tidy';
import type { Block, FunctionIr } from '../../ir/types';
import * as F from '../../values/fact';
import type { Template } from '../context';

export interface Estimate {
  size: number;
  /** Operations that fold because of what is known of the arguments, for each call. */
  folded: number;
  /** The share of calls whose result is known well enough to decide a test. */
  knownResults: number;
}

/** A `return` becomes an assignment and a jump. */
const SIZE_OF_AN_EXIT = 6;

function estimate(fn: FunctionIr, { atEntry, onEdges, cursor }: ReturnType<typeof valuesOf>): Estimate {
  const frequencies = frequenciesOf(fn);
  const total: Estimate = { size: -SIZE_OF_AN_EXIT, folded: 0, knownResults: 0 };
  for (const block of fn.blocks) {
    const environment = atEntry[block.id];
    if (!environment) continue;
    const { terminator } = block;
    cursor.start(block, environment);
    for (const instruction of block.instructions) {
      const fact = cursor.evaluate(instruction);
      const folds =
        instruction.op !== 'copy' && fact.constant && isRemovable(effectsOf(fn.world, instruction, cursor.factOf));
      if (folds) total.folded += frequencies[block.id] * costOf(instruction);
      else total.size += sizeOfOperation(instruction);
      cursor.step(instruction, fact);
    }
    if (terminator.op === 'return') {
      const [value] = terminator.args;
      const isKnown = !value || F.isAmong(cursor.factOf(value), F.FALSY) !== undefined;
      if (isKnown && fn.blocks.length > 1) total.knownResults += frequencies[block.id];
      total.size += sizeOfOperation(terminator) - 7 + SIZE_OF_AN_EXIT;
    } else if (terminator.targets.length > 1 && onEdges[block.id].filter(Boolean).length === 1) {
      total.folded += frequencies[block.id] * costOf(terminator);
    } else total.size += sizeOfOperation(terminator);
  }
  return total;
}

const generalEstimate = cached((fn) => estimate(fn, valuesOf(fn)));
const specialEstimates = cached(() => new Map<string, Estimate>());

export function estimateWhole({ fn, parameters }: Template, args: readonly F.Fact[]): Estimate {
  const given = parameters.map((_, index) => {
    const fact = args[index] ?? F.factOfConstant(undefined);
    // Identities are those of the caller's analysis, and mean nothing in another.
    return fact.constant ? fact : F.isOnly(fact, F.OBJECT) ? F.createFact(fact.types) : F.ANY;
  });
  if (given.every((fact) => fact === F.ANY)) return generalEstimate(fn);
  const key = given.map(F.keyOf).join();
  const known = specialEstimates(fn);
  if (!known.has(key))
    known.set(
      key,
      estimate(fn, analyseValues(fn, new Map(parameters.map((parameter, index) => [parameter, given[index]])))),
    );
  return known.get(key)!;
}

export interface EarlyExit {
  blocks: Set<Block>;
  size: number;
  /** Operations saved for each call: the calls that are not made, less the tests that the others make twice. */
  benefit: number;
}

/** The tests at a function's start that lead to a `return` with no effect on the way, so that a real call may repeat them. */
export const earlyExitOf = cached((fn): EarlyExit | undefined => {
  const effects = effectsIn(fn);
  const frequencies = frequenciesOf(fn);
  const isQuiet = ({ instructions }: Block): boolean =>
    instructions.every((instruction) => isRemovable(effects(instruction)));
  const blocks = new Set<Block>();
  for (const block of fn.blocks) {
    const { op } = block.terminator;
    const isSmall = sizeOfBlock(block) < 40;
    const fits = isSmall && (op === 'return' || ((op === 'branch' || op === 'jump') && isQuiet(block)));
    if (fits && blocks.size < 8 && block.predecessors.every((from) => blocks.has(from))) blocks.add(block);
  }
  const exit: EarlyExit = { blocks, size: SIZE_OF_AN_EXIT, benefit: 0 };
  let [exits, tests] = [0, 0];
  for (const block of [...blocks].reverse()) {
    const { op, targets } = block.terminator;
    if (op !== 'return' && !targets.some((target) => blocks.has(target))) blocks.delete(block);
    else if (op === 'return') exits += frequencies[block.id];
    else tests += [...block.instructions, block.terminator].reduce((cost, operation) => cost + costOf(operation), 0);
    if (blocks.has(block)) exit.size += sizeOfBlock(block);
  }
  exit.benefit = exits * COST.call - (1 - exits) * tests;
  return blocks.size > 0 && blocks.size < fn.blocks.length && exit.benefit > 0 ? exit : undefined;
});
