/** Finds the part of a loop in which nothing could notice that a store has not been made yet. */
import { frequenciesOf } from '../../analysis/cost';
import { RUNS_CODE, WRITES_CELL, WRITES_PROPERTY } from '../../analysis/effects';
import { overlaps } from '../../analysis/locations';
import type { Loop } from '../../graph/loops';
import { cycleThrough, type Cycle } from '../../ir/cycles';
import { regionsOf } from '../../ir/regions';
import { openSpansOf } from '../../ir/spans';
import { loopsOf } from '../../ir/tidy';
import type { Block, FunctionIr } from '../../ir/types';
import { writesProperty, type Reading, type ReadingOf } from './fields';
import { proveLaterTurns } from './proof';

/** An edge that fewer turns than this take is not worth its copy. */
const LEAST_SHARE_OF_TURNS = 0.1;
/** Keeps the work for one loop bounded. */
const MOST_INSTRUCTIONS = 120;

function isQuiet(fn: FunctionIr, loop: Loop, { id, instructions, terminator }: Block, readingOf: ReadingOf): boolean {
  const { op, targets } = terminator;
  return (
    loopsOf(fn).innermost[id] === loop &&
    regionsOf(fn)[id] === regionsOf(fn)[loop.header] &&
    (op === 'jump' || op === 'branch' || op === 'switch') &&
    openSpansOf(fn)[targets[0].id] === 0 &&
    instructions.every((instruction) => !(readingOf(instruction).effects & RUNS_CODE))
  );
}

function mayAlias(writer: Reading, other: Reading): boolean {
  if (!(writer.effects & (WRITES_PROPERTY | WRITES_CELL)) || writer.field === other.field) return false;
  return overlaps(writer.location!, other.location!) || overlaps(other.location!, writer.location!);
}

/** The colder block of each pair that may reach one field by two names. */
function findAliases(fn: FunctionIr, blocks: readonly Block[], readingOf: ReadingOf): Block[] {
  const frequencies = frequenciesOf(fn);
  const accesses = blocks.flatMap((block) =>
    block.instructions.map(readingOf).flatMap((reading) => (reading.location ? { block, reading } : [])),
  );
  return accesses.flatMap((a) =>
    accesses
      .filter((b) => mayAlias(a.reading, b.reading))
      .map((b) => (frequencies[a.block.id] <= frequencies[b.block.id] ? a.block : b.block)),
  );
}

function findObstacles(fn: FunctionIr, cycle: Cycle, readingOf: ReadingOf): Block[] {
  const { unsafe, isAlwaysStored } = proveLaterTurns(cycle, readingOf);
  const hasOtherStore = ({ instructions }: Block): boolean =>
    instructions.filter(writesProperty).some((store) => {
      const { field } = readingOf(store);
      return !field || !isAlwaysStored(field) || !store.args.every((arg) => arg.kind === 'constant' || arg.portable);
    });
  return [...unsafe, ...cycle.blocks.filter(hasOtherStore), ...findAliases(fn, cycle.blocks, readingOf)];
}

/**
 * Some ways round the loop. Each such turn stores to the same fields, and from the second on,
 * none can throw, run unknown code, or reach one of the fields by another name.
 */
export function findQuietCycle(fn: FunctionIr, loop: Loop, readingOf: ReadingOf): Cycle | undefined {
  const frequencies = frequenciesOf(fn);
  const excluded = new Set<Block>();
  const isUsable = (block: Block): boolean => !excluded.has(block) && isQuiet(fn, loop, block, readingOf);
  const isWanted = (from: Block, edge: number): boolean =>
    frequencies[from.id] * from.terminator.weights[edge] >= LEAST_SHARE_OF_TURNS * frequencies[loop.header] &&
    isUsable(from.terminator.targets[edge]);
  while (isUsable(fn.blocks[loop.header])) {
    const cycle = cycleThrough(fn.blocks[loop.header], isWanted);
    const instructions = cycle.blocks.flatMap((block) => block.instructions);
    if (instructions.length > MOST_INSTRUCTIONS || !instructions.some(writesProperty)) break;
    const obstacles = findObstacles(fn, cycle, readingOf);
    if (obstacles.length === 0) return cycle;
    // Without the coldest, the others may turn out to be safe.
    excluded.add(obstacles.reduce((a, b) => (frequencies[b.id] < frequencies[a.id] ? b : a)));
  }
  return undefined;
}
