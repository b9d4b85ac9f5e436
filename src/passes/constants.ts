/** Replaces what the value analysis has proved constant, and the branches that it has decided. */
import { COST, costOf, frequenciesOf } from '../analysis/cost';
import { effectsOf, isRemovable } from '../analysis/effects';
import { valuesOf, type ValueCursor } from '../analysis/values';
import { constant, replaceWithCopy, takeOnly } from '../ir/build';
import { isReplaceable } from '../ir/operations';
import type { Block, FunctionIr, Instruction, Operation } from '../ir/types';
import * as F from '../values/fact';
import { identityOperand } from '../values/operators';
import { isWorthRepeating } from '../values/primitive';
import type { PassContext } from './context';

export function propagateConstants(fn: FunctionIr, context: PassContext): boolean {
  const { atEntry, onEdges, cursor } = valuesOf(fn);
  const edits: (() => void)[] = [];
  const credit = (block: Block, cost: number): void => {
    if (cost > 0) context.credit(frequenciesOf(fn)[block.id] * cost);
  };
  for (const block of fn.blocks) {
    const environment = atEntry[block.id];
    if (!environment) continue;
    cursor.start(block, environment);
    const { instructions, terminator } = block;
    instructions.forEach((instruction, index) => {
      const fact = cursor.evaluate(instruction);
      const simpler =
        simplify(fn, instruction, fact, cursor) ?? dropConversion(instruction, instructions[index + 1], cursor);
      if (simpler) {
        // Engines fold operators on literals by themselves.
        if (instruction.args.some(({ kind }) => kind === 'variable'))
          credit(block, costOf(instruction) - costOf(simpler) + COST.move);
        edits.push(() => (instructions[index] = simpler));
      } else substitute(instruction, cursor, edits);
      cursor.step(instruction, fact);
    });
    const taken = onlyEdge(block, onEdges[block.id]);
    if (taken === undefined) substitute(terminator, cursor, edits);
    else {
      credit(block, costOf(terminator));
      if (costOf(terminator) > 0) context.remark('applied', terminator.node, 'remove a test whose outcome is known');
      edits.push(() => takeOnly(block, taken));
    }
  }
  for (const edit of edits) edit();
  return edits.length > 0;
}

/** The edge that a branch or a switch always takes, if all that it can take lead to one block. */
function onlyEdge({ terminator }: Block, edges: readonly unknown[]): number | undefined {
  if (terminator.op !== 'branch' && terminator.op !== 'switch') return undefined;
  const first = edges.findIndex(Boolean);
  return first >= 0 && edges.every((edge, index) => !edge || terminator.targets[index] === terminator.targets[first])
    ? first
    : undefined;
}

function simplify(
  fn: FunctionIr,
  instruction: Instruction,
  fact: F.Fact,
  cursor: ValueCursor,
): Instruction | undefined {
  const { op, dest } = instruction;
  if (!dest || op === 'copy') return undefined;
  if (
    fact.constant &&
    isWorthRepeating(fact.constant.value) &&
    isRemovable(effectsOf(fn.world, instruction, cursor.factOf))
  ) {
    return replaceWithCopy(instruction, constant(fact.constant.value));
  }
  if (op !== 'binary') return undefined;
  const { operator, args } = instruction;
  const same = identityOperand(operator, cursor.factOf(args[0]), cursor.factOf(args[1]));
  return same < 0 ? undefined : replaceWithCopy(instruction, args[same]);
}

/** All that is left of an `i++` whose new value was not needed. */
function dropConversion(
  instruction: Instruction,
  next: Instruction | undefined,
  cursor: ValueCursor,
): Instruction | undefined {
  if (instruction.op !== 'convert' || instruction.to !== 'numeric' || !instruction.dest || next?.op === 'step')
    return undefined;
  const [operand] = instruction.args;
  return F.isOnly(cursor.factOf(operand), F.NUMBER | F.BIGINT) ? replaceWithCopy(instruction, operand) : undefined;
}

function substitute(operation: Operation, cursor: ValueCursor, edits: (() => void)[]): void {
  operation.args.forEach((arg, index) => {
    if (arg.kind === 'constant' || !isReplaceable(operation, index) || operation.op === 'step') return;
    const { constant: known, isInferred } = cursor.factOf(arg);
    if (!known || !isWorthRepeating(known.value)) return;
    // A name reads better than what a test has found it to be. But a test's own result need not be kept to be passed on.
    if (isInferred && !(arg.role === 'temporary' && typeof known.value === 'boolean')) return;
    edits.push(() => (operation.args[index] = constant(known.value)));
  });
}
