/** The ways out of a quiet cycle. Each place that they lead to needs the stores before it. */
import { WRITES_CELL, WRITES_PROPERTY } from '../../analysis/effects';
import { livenessOf } from '../../analysis/liveness';
import { sharesOf, type Cycle } from '../../ir/cycles';
import type { Block, FunctionIr, Instruction } from '../../ir/types';
import type { ReadingOf } from './fields';

/** The share of turns up to which an exit counts as rare. */
const RARE = 0.02;

export interface Exit {
  from: Block;
  edge: number;
  /** Where it leads. Rare exits share the header, and start their turn again, if that has changed nothing yet. */
  target: Block;
}

/** The blocks at whose end a turn could start again. */
function findPristine(fn: FunctionIr, { blocks, next }: Cycle, readingOf: ReadingOf): Set<Block> {
  const [header] = blocks;
  const leavesTrace = (instruction: Instruction): boolean => {
    const { dest } = instruction;
    if (readingOf(instruction).effects & (WRITES_CELL | WRITES_PROPERTY)) return true;
    return dest !== undefined && (dest.observed || livenessOf(fn).isLiveIn(header, dest));
  };
  const pristine = new Set<Block>();
  for (const block of blocks) {
    const startsSo =
      block === header || block.predecessors.every((from) => pristine.has(from) || !next.get(from)?.includes(block));
    if (startsSo && !block.instructions.some(leavesTrace)) pristine.add(block);
  }
  return pristine;
}

export function findExits(fn: FunctionIr, cycle: Cycle, readingOf: ReadingOf): Exit[] {
  const [header] = cycle.blocks;
  const [shares, pristine] = [sharesOf(cycle), findPristine(fn, cycle, readingOf)];
  const exits = cycle.blocks.flatMap((from) =>
    from.terminator.targets.flatMap((target, edge) => (cycle.next.get(from)![edge] ? [] : { from, edge, target })),
  );
  const canRestart = ({ from, edge }: Exit): boolean =>
    pristine.has(from) && (from === header ? 1 : shares.get(from)!) * from.terminator.weights[edge] <= RARE;
  const needed = new Set(exits.filter((exit) => !canRestart(exit)).map(({ target }) => target));
  const rare = new Set(exits.map(({ target }) => target).filter((target) => !needed.has(target)));
  return rare.size < 2 ? exits : exits.map((exit) => (rare.has(exit.target) ? { ...exit, target: header } : exit));
}
