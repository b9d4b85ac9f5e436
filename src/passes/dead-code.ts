/** Removes instructions whose results nothing needs, and assignments that change nothing. */
import { costOf, frequenciesOf } from '../analysis/cost';
import { effectsIn, isRemovable } from '../analysis/effects';
import { LiveCursor, solveLiveness } from '../analysis/liveness';
import { isPostfix } from '../ir/operations';
import type { FunctionIr, Instruction, Operation } from '../ir/types';
import type { PassContext } from './context';

export function removeDeadCode(fn: FunctionIr, context: PassContext): boolean {
  const effects = effectsIn(fn);
  const isNeeded = (operation: Operation, resultIsLive: boolean): boolean =>
    resultIsLive || operation.dest?.observed === true || !isRemovable(effects(operation as Instruction));
  const { slots, liveIn } = solveLiveness(fn, isNeeded);
  const cursor = new LiveCursor(fn, slots, liveIn);
  let changed = false;
  for (const block of fn.blocks) {
    cursor.startAtEnd(block);
    cursor.stepOver(block.terminator);
    const kept: Instruction[] = [];
    for (let index = block.instructions.length - 1; index >= 0; index--) {
      const instruction = block.instructions[index];
      const { op, dest, args } = instruction;
      const isLive = dest !== undefined && cursor.isLive(dest);
      const previous = block.instructions[index - 1];
      // A conversion that may run code can only be written as `i++`, so it might as well be the source's.
      const spellsConversion = isPostfix(previous, instruction) && isNeeded(previous, false);
      if ((op === 'copy' && dest === args[0]) || !(spellsConversion || isNeeded(instruction, isLive))) {
        // A dead move alone is no reason to rewrite a function.
        if (op !== 'copy') context.credit(frequenciesOf(fn)[block.id] * costOf(instruction));
        if (instruction.comments) handOn(instruction, kept.at(-1) ?? block.terminator);
        changed = true;
        continue;
      }
      cursor.stepOver(instruction);
      if (dest && !isLive && !dest.observed && op !== 'step' && op !== 'function') {
        instruction.dest = undefined;
        changed = true;
      }
      kept.push(instruction);
    }
    block.instructions = kept.reverse();
  }
  return changed;
}

function handOn({ comments, dest }: Instruction, next: Operation): void {
  // The comments of a statement that is gone would mislead; those of a temporary belong to the statement that goes on.
  if (dest?.role === 'temporary') next.comments = [...comments!, ...(next.comments ?? [])];
}
