/**
 * Merges a variable that the optimiser made with the one that it is copied to or from, wherever the two never hold
 * different values that are both needed:
 *
 *     pos2 = pos = this.pos;      ->      pos = this.pos;
 *
 * It runs last, since the other passes know most about a variable that is assigned once.
 */
import { frequenciesOf } from '../analysis/cost';
import { LiveCursor, livenessOf } from '../analysis/liveness';
import { forEachOperation, fragmentOf } from '../ir/operations';
import type { FunctionIr, Instruction, Operand, Variable } from '../ir/types';

/** Keeps the search for conflicts linear. */
const LARGEST_FAMILY = 32;

interface Move {
  dest: Variable;
  source: Variable;
  frequency: number;
}

const isFree = (operand: Operand | undefined): operand is Variable =>
  operand?.kind === 'variable' &&
  (operand.role === 'inlined' || operand.role === 'local') &&
  !operand.pinned &&
  operand.portable;

const mayMerge = ({ op, dest, args: [source] }: Instruction): boolean =>
  op === 'copy' && isFree(dest) && isFree(source) && (dest.role === 'inlined' || source.role === 'inlined');

/** The hottest first. */
function findMoves(fn: FunctionIr): Move[] {
  const moves = fn.blocks.flatMap(({ id, instructions }) =>
    instructions
      .filter(mayMerge)
      .map(({ dest, args }) => ({ dest: dest!, source: args[0] as Variable, frequency: frequenciesOf(fn)[id] })),
  );
  if (moves.length === 0) return moves;
  const named = new Set<Variable | undefined>(fn.blocks.map(({ terminator }) => terminator.dest));
  forEachOperation(fn, (operation) => fragmentOf(operation)?.names.forEach((variable) => named.add(variable)));
  return moves
    .filter(({ dest, source }) => !named.has(dest) && !named.has(source))
    .sort((a, b) => b.frequency - a.frequency);
}

/** Partitions the variables of the moves, joining two parts where `mayJoin` allows it. */
function join(moves: readonly Move[], mayJoin: (a: Variable[], b: Variable[]) => boolean): Map<Variable, Variable[]> {
  const parts = new Map<Variable, Variable[]>();
  for (const { dest, source } of moves) {
    const [a, b] = [source, dest].map((variable) => parts.get(variable) ?? [variable]);
    if (a[0] === b[0] || !mayJoin(a, b)) continue;
    const both = [...a, ...b];
    for (const variable of both) parts.set(variable, both);
  }
  return parts;
}

/** For each variable, the members of its family that are live where it is assigned. */
function findConflicts(fn: FunctionIr, families: ReadonlyMap<Variable, Variable[]>): Map<Variable, Set<Variable>> {
  const conflicts = new Map([...families.keys()].map((variable) => [variable, new Set<Variable>()]));
  const { slots, liveIn } = livenessOf(fn);
  const cursor = new LiveCursor(fn, slots, liveIn);
  for (const block of fn.blocks) {
    cursor.startAtEnd(block);
    cursor.stepOver(block.terminator);
    for (const instruction of block.instructions.toReversed()) {
      const { op, dest, args } = instruction;
      for (const other of (dest && families.get(dest)) ?? [])
        if (cursor.isLive(other) && (op !== 'copy' || args[0] !== other)) conflicts.get(dest!)!.add(other);
      cursor.stepOver(instruction);
    }
  }
  return conflicts;
}

export function coalesceVariables(fn: FunctionIr): boolean {
  // Liveness does not follow a value through a finalizer.
  if (fn.blocks.some(({ terminator }) => terminator.op === 'try' && terminator.hasFinalizer)) return false;
  const moves = findMoves(fn);
  if (moves.length === 0) return false;
  const families = join(moves, (a, b) => a.length + b.length <= LARGEST_FAMILY);
  const conflicts = findConflicts(fn, families);
  const areCompatible = (x: Variable, y: Variable): boolean =>
    families.has(x) &&
    families.get(x) === families.get(y) &&
    (x.role !== 'local' || y.role !== 'local') &&
    !conflicts.get(x)!.has(y) &&
    !conflicts.get(y)!.has(x);
  const merged = join(moves, (a, b) => a.every((x) => b.every((y) => areCompatible(x, y))));
  if (merged.size === 0) return false;

  // The source's own name survives.
  const survivorOf = (variable: Variable): Variable => {
    const part = merged.get(variable);
    return part ? (part.find(({ role }) => role === 'local') ?? part[0]) : variable;
  };
  forEachOperation(fn, (operation) => {
    operation.dest &&= survivorOf(operation.dest);
    operation.args = operation.args.map((arg) => (arg.kind === 'variable' ? survivorOf(arg) : arg));
  });
  for (const block of fn.blocks) {
    block.instructions = block.instructions.filter(({ op, dest, args, comments }, index, all) => {
      if (op !== 'copy' || dest !== args[0]) return true;
      const next = all[index + 1] ?? block.terminator;
      if (comments) next.comments = [...comments, ...(next.comments ?? [])];
      return false;
    });
  }
  return true;
}
