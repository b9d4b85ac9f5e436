/**
 * A literal of constants that is only looked up is built once, and not on every call:
 *
 *     function rank(p) {                        var table$1 = { p: 0, n: 1 };
 *       return { p: 0, n: 1 }[p];       ->      function rank(p) { return table$1[p]; }
 *     }
 */
import { costOf, frequenciesOf } from '../analysis/cost';
import { outerRegister, replaceWithCopy } from '../ir/build';
import { forEachOperation } from '../ir/operations';
import type { FunctionIr, Instruction, InstructionOf, Operand } from '../ir/types';
import type { PassContext } from './context';

/** The literal moves, so only its name is new. */
export const SIZE_OF_A_NAME = 5;

function isTable(instruction: Instruction): instruction is InstructionOf<'object' | 'array'> {
  const { dest, args } = instruction;
  if (instruction.op !== 'object' && instruction.op !== 'array') return false;
  if (!dest || dest.pinned || args.length === 0 || args.some(({ kind }) => kind !== 'constant')) return false;
  return instruction.op === 'array' || instruction.parts.every(({ kind }) => kind === 'value');
}

export function hoistTables(fn: FunctionIr, context: PassContext): boolean {
  if (!fn.blocks.some(({ instructions }) => instructions.some(isTable))) return false;
  const escaping = new Set<Operand>();
  forEachOperation(fn, (operation) => {
    const isLookup = operation.op === 'load' && !operation.opens;
    for (const arg of operation.args.slice(isLookup ? 1 : 0)) escaping.add(arg);
  });
  let changed = false;
  for (const block of fn.blocks) {
    block.instructions.forEach((literal, index) => {
      // A key that the table lacks is looked up on its prototype, where a getter could get hold of it.
      if (!isTable(literal) || escaping.has(literal.dest!) || !fn.world.facts.hasPlainPrototypes()) return;
      const frequency = frequenciesOf(fn)[block.id];
      const holder = context.holderOf(literal, frequency);
      const benefit = frequency * costOf(literal);
      const description = 'build a table of constants once';
      if (!holder || !context.accept({ benefit, size: SIZE_OF_A_NAME, description, node: literal.node })) return;
      block.instructions[index] = replaceWithCopy(literal, outerRegister(fn, holder));
      changed = true;
    });
  }
  return changed;
}
