/**
 * Guards instead of assumptions. `a * b` may call `valueOf`, so it cannot leave a loop unless the types are known.
 * This tests them once, and gives the loop a second version for when the test holds:
 *
 *     for (...) s += a * b;     ->     if (typeof a === 'number' && typeof b === 'number') {
 *                                        t = a * b; for (...) s += t;
 *                                      } else for (...) s += a * b;
 */
import type * as t from '@babel/types';
import { COST, entriesOf } from '../../analysis/cost';
import { sizeOfBlock } from '../../analysis/size';
import type { Loop } from '../../graph/loops';
import { addTemporary, createBlock, jump, replaceWithCopy } from '../../ir/build';
import { blocksOfLoop, cloneBlocks, hasLoops, redirectEntries, startOf } from '../../ir/loops';
import { testType } from '../../ir/tests';
import { loopsOf } from '../../ir/tidy';
import type { Block, FunctionIr, Instruction, Variable } from '../../ir/types';
import type { PassContext } from '../context';
import { findInvariants, guessTypes, type Guess, type Invariant } from './invariants';

const SIZE_OF_A_GUARD = 21;
const SIZE_OF_A_HOIST = 7;
const GUARD_FAILS = 0.02;
/** How many times over the guards must repay their cost. Many loops are much shorter than the estimate has them. */
const MEASURED_MARGIN = 1.5;
const GUESSED_MARGIN = 4;
const MOST_BLOCKS = 80;

interface Version {
  /** The header, or for an iteration the block that begins it. */
  start: Block;
  /** The loop with the whole of each region that it enters, the header first. */
  blocks: Block[];
  guards: [Variable, Guess][];
  invariants: Invariant[];
  benefit: number;
  size: number;
}

/** The source of what has been hoisted behind a guard. What remains of it is in the version for when that fails. */
const guardedSources = new WeakMap<FunctionIr, Set<t.Node | undefined>>();

/** A loop with several ways out, such as one that skips white space, often ends on its first turn. */
function isSearch(loop: Loop, blocks: readonly Block[]): boolean {
  const isExit = ({ id, terminator }: Block): boolean => !loop.contains(id) && terminator.op !== 'throw';
  return blocks.filter(({ id, terminator }) => loop.contains(id) && terminator.targets.some(isExit)).length > 1;
}

const benefitOf = (invariants: readonly Invariant[]): number =>
  invariants.reduce((sum, { benefit }) => sum + benefit, 0);

function planVersion(fn: FunctionIr, loop: Loop, { always, isProfiled }: PassContext): Version | undefined {
  const header = fn.blocks[loop.header];
  const start = startOf(fn, loop);
  const blocks = blocksOfLoop(fn, loop, MOST_BLOCKS);
  if (!blocks || (!always && !isProfiled && isSearch(loop, blocks))) return undefined;
  const assigned = new Set<Variable>();
  for (const { instructions, terminator } of blocks) {
    for (const { dest } of [...instructions, terminator]) if (dest) assigned.add(dest);
    if (terminator.op === 'scope') for (const variable of terminator.variables) assigned.add(variable);
  }
  const guesses = guessTypes(blocks, assigned);
  if (guesses.size === 0) return undefined;

  const entries = entriesOf(fn, header);
  const price = entries * COST.typeTest;
  const margin = always ? 0 : isProfiled ? MEASURED_MARGIN : GUESSED_MARGIN;
  const found = findInvariants(fn, blocks, assigned, guesses, entries);
  if (found.some(({ instruction, benefit }) => benefit > 0 && guardedSources.get(fn)?.has(instruction.node)))
    return undefined;
  const repays = (variable: Variable): boolean =>
    benefitOf(found.filter(({ needs }) => needs.has(variable))) > margin * price;
  const wanted = new Set(found.filter(({ needs, benefit }) => benefit > 0 && [...needs].every(repays)));
  for (const { sources } of wanted) for (const source of sources) if (source) wanted.add(source);
  const invariants = found.filter((invariant) => wanted.has(invariant));
  const guards = [...guesses].filter(([variable]) => invariants.some(({ needs }) => needs.has(variable)));
  const saved = benefitOf(invariants);
  if (saved <= margin * price * guards.length) return undefined;
  const size = blocks.reduce(
    (sum, block) => sum + sizeOfBlock(block),
    SIZE_OF_A_GUARD * guards.length + SIZE_OF_A_HOIST * invariants.length + 16,
  );
  return { start, blocks, guards, invariants, benefit: always ? saved : saved - price * guards.length, size };
}

/** A loop gives way to the one around it if that saves as much, and is not far larger. */
function planVersions(fn: FunctionIr, context: PassContext): Version[] {
  const versions = new Map<Loop | undefined, Version | undefined>();
  return loopsOf(fn).loops.flatMap((loop) => {
    const own = planVersion(fn, loop, context);
    const outer = versions.get(loop.parent);
    const isWanted = own && !(outer && outer.benefit >= own.benefit && outer.size <= 2 * own.size);
    versions.set(loop, isWanted ? own : outer);
    return isWanted ? own : [];
  });
}

/** Makes the guarded version. Returns the block that computes the invariants and goes on to `entry`'s copy. */
function copyLoop(fn: FunctionIr, entry: Block, { blocks, invariants }: Version): Block {
  const copies = cloneBlocks(new Set([entry, ...blocks]));
  const holders = new Map<Instruction, Variable>();
  const hoisted = invariants.map(({ instruction, sources }): Instruction => {
    const dest = addTemporary(fn);
    holders.set(instruction, dest);
    const args = instruction.args.map((arg, index) =>
      sources[index] ? holders.get(sources[index].instruction)! : arg,
    );
    return { ...instruction, dest, args, comments: undefined, place: undefined };
  });
  for (const [block, copy] of copies) {
    block.instructions.forEach((instruction, index) => {
      const holder = holders.get(instruction);
      if (holder) copy.instructions[index] = replaceWithCopy(instruction, holder);
    });
  }
  return createBlock(hoisted, jump(copies.get(entry)!));
}

function apply(fn: FunctionIr, version: Version): void {
  const { start, blocks, guards } = version;
  const isIteration = start !== blocks[0];
  const entry = isIteration ? createBlock([], start.terminator) : start;
  const first = guards.reduceRight(
    (next, [variable, guess]) => testType(fn, variable, guess, { targets: [next, entry], chance: 1 - GUARD_FAILS }),
    copyLoop(fn, entry, version),
  );
  if (isIteration) start.terminator = jump(first);
  else redirectEntries(start, first);
}

export function guardLoops(fn: FunctionIr, context: PassContext): boolean {
  if (!hasLoops(fn)) return false;
  const touched = new Set<Block>();
  const accepted = planVersions(fn, context)
    .sort((a, b) => b.benefit / b.size - a.benefit / a.size)
    .filter(({ start, blocks, guards, invariants, benefit, size }) => {
      const affected = [start, ...start.predecessors, ...blocks];
      if (affected.some((block) => touched.has(block))) return false;
      const names = guards.map(([{ name, role }]) => (role === 'temporary' ? 'a value' : `\`${name}\``));
      const description = `test the type of ${names.join(' and ')} once, and hoist work out of the loop`;
      if (!context.accept({ benefit, size, description, node: invariants[0].instruction.node })) return false;
      for (const block of affected) touched.add(block);
      return true;
    });
  for (const version of accepted) {
    const sources = guardedSources.get(fn) ?? new Set();
    guardedSources.set(fn, sources);
    for (const { instruction } of version.invariants) sources.add(instruction.node);
    apply(fn, version);
  }
  return accepted.length > 0;
}
