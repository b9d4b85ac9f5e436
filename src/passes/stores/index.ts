/**
 * A loop that stores to a field on every turn does so on its first, and again when it is left:
 *
 *     while (isLetter[text.charCodeAt(pos)])          if (isLetter[text.charCodeAt(pos)]) {
 *       this.pos = ++pos;                      ->       this.pos = ++pos;
 *                                                       while (isLetter[text.charCodeAt(pos)]) ++pos;
 *                                                       this.pos = pos;
 *                                                     }
 *
 * The first turn throws whatever is to be thrown. A path that could see the field leads out of the inner loop.
 */
import { COST, frequenciesOf } from '../../analysis/cost';
import { effectsIn, RUNS_CODE } from '../../analysis/effects';
import { sizeOfBlock, sizeOfOperation } from '../../analysis/size';
import { forEachWithFacts } from '../../analysis/values';
import type { Loop } from '../../graph/loops';
import { sharedBlocksOf, sharesOf } from '../../ir/cycles';
import { hasLoops } from '../../ir/loops';
import { loopsOf } from '../../ir/tidy';
import type { Block, FunctionIr, Instruction } from '../../ir/types';
import { ANY } from '../../values/fact';
import type { Offer, PassContext } from '../context';
import { findQuietCycle } from './cycle';
import { findExits } from './exits';
import { readInstruction, storesIn, writesProperty, type Reading, type ReadingOf } from './fields';
import { defer, type Deferral } from './rewrite';

/** V8's interpreter takes longer over a store than over a load, and QuickJS no longer. */
const COST_OF_A_STORE = 1.5 * COST.property;
/** The share of turns that must be followed by another quiet one. */
const LEAST_REPEAT_RATE = 0.7;
const SIZE_OF_A_LOOP = 12;
const SIZE_OF_AN_EXIT = 8;

/** The loops that have a store of their own which runs no code. */
function loopsWithStores(fn: FunctionIr): Set<Loop> {
  const loops = new Set<Loop>();
  for (const { id, instructions } of hasLoops(fn) ? fn.blocks : []) {
    const loop = loopsOf(fn).innermost[id];
    const isPlainStore = (instruction: Instruction): boolean =>
      writesProperty(instruction) && instruction.style !== 'computed' && !(effectsIn(fn)(instruction) & RUNS_CODE);
    if (loop && instructions.some(isPlainStore)) loops.add(loop);
  }
  return loops;
}

function readInstructions(fn: FunctionIr, loops: ReadonlySet<Loop | undefined>): ReadingOf {
  const readings = new Map<Instruction, Reading>();
  forEachWithFacts(fn, (instruction, factOf, { id }) => {
    if (loops.has(loopsOf(fn).innermost[id])) readings.set(instruction, readInstruction(fn.world, instruction, factOf));
  });
  return (instruction) => readings.get(instruction) ?? readInstruction(fn.world, instruction, () => ANY);
}

function offerFor(fn: FunctionIr, { cycle, exits }: Deferral, readingOf: ReadingOf): Offer | undefined {
  const [header] = cycle.blocks;
  const rate = sharesOf(cycle).get(header)!;
  if (rate < LEAST_REPEAT_RATE) return undefined;
  const stores = storesIn(cycle.blocks);
  const fields = [...new Map(stores.map((store) => [readingOf(store).field, store])).values()];
  const landings = new Set(exits.map(({ target }) => target)).size;
  const sizeOfStores = fields.reduce((sum, store) => sum + sizeOfOperation(store), 0);
  const size = [...cycle.blocks, ...sharedBlocksOf(cycle)].reduce(
    (sum, block) => sum + sizeOfBlock(block),
    SIZE_OF_A_LOOP + landings * (SIZE_OF_AN_EXIT + sizeOfStores) - sizeOfStores,
  );
  // Of the later turns, each one that leaves has to store after all.
  const benefit = frequenciesOf(fn)[header.id] * rate * rate * fields.length * COST_OF_A_STORE;
  const names = fields.map(({ args: [, key] }) => `\`${key.kind === 'constant' && String(key.value)}\``);
  return { benefit, size, description: `store ${names.join(' and ')} when the loop is left`, node: stores[0].node };
}

export function deferStores(fn: FunctionIr, context: PassContext): boolean {
  // A loop of one turn gains a store, so `always` does not take it on a guess.
  if (context.always && !context.isProfiled) return false;
  const loops = loopsWithStores(fn);
  if (loops.size === 0) return false;
  const readingOf = readInstructions(fn, loops);
  const accepted: Deferral[] = [];
  const touched = new Set<Block>();
  for (const loop of loops) {
    const cycle = findQuietCycle(fn, loop, readingOf);
    if (!cycle) continue;
    const deferral = { cycle, exits: findExits(fn, cycle, readingOf) };
    const offer = offerFor(fn, deferral, readingOf);
    const affected = [...cycle.blocks, ...cycle.blocks[0].predecessors];
    if (!offer || affected.some((block) => touched.has(block)) || !context.accept(offer)) continue;
    for (const block of affected) touched.add(block);
    accepted.push(deferral);
  }
  for (const deferral of accepted) defer(fn, deferral, readingOf);
  return accepted.length > 0;
}
