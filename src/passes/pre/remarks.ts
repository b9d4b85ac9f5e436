/** Words for the report, and the reuse that only an assumption stands in the way of. */
import { effectsIn, RUNS_CODE } from '../../analysis/effects';
import type { FunctionIr, Instruction, Operand } from '../../ir/types';
import type { Assumption } from '../../options';
import { showPrimitive } from '../../values/primitive';
import type { PassContext } from '../context';
import { keyOf, type Expression } from './expressions';

const MOST_WATCHED = 32;

function show(operand: Operand): string {
  if (operand.kind === 'constant') return showPrimitive(operand.value);
  return operand.role === 'temporary' ? '…' : operand.name;
}

export function describe({ sample, offset }: Pick<Expression, 'sample' | 'offset'>): string {
  const [first, second] = sample.args;
  if (sample.op === 'read') return `\`${sample.cell.name}\``;
  if (sample.op === 'unary') return `\`${sample.operator}${show(first)}\``;
  if (sample.op === 'binary') return `\`${show(first)} ${sample.operator} ${show(second)}\``;
  if (sample.style !== 'computed' && second.kind === 'constant') return `\`${show(first)}.${String(second.value)}\``;
  return `\`${show(first)}[${show(second)}${offset ? ` ${offset > 0 ? '+' : '-'} ${Math.abs(offset)}` : ''}]\``;
}

const isNamed = (operand: Operand): boolean => operand.kind === 'constant' || operand.role !== 'temporary';

/** Reports the first load that a block repeats with no call or store in between, if an assumption is missing. */
export function remarkOnAssumptions(fn: FunctionIr, context: PassContext): void {
  const missing = (['plainProperties', 'pureCoercion'] as Assumption[]).find((name) => !fn.world.assume.has(name));
  if (!missing) return;
  const seen = new Map<string, Instruction>();
  for (const { instructions } of fn.blocks) {
    let isObstructed = false;
    if (seen.size > 0) seen.clear();
    for (const instruction of instructions) {
      const { op, args, dest } = instruction;
      if (op === 'load' && !instruction.opens && !instruction.distrusted && args.every(isNamed)) {
        const key = keyOf(instruction, args, 0);
        if (seen.has(key) && isObstructed) {
          const why = missing === 'plainProperties' ? 'a getter' : 'a conversion';
          const message = `reuse ${describe({ sample: instruction, offset: 0 })}: ${why} may run code`;
          return context.remark('refused', instruction.node, message, missing);
        }
        seen.set(key, instruction);
      }
      if (seen.size === 0) continue;
      isObstructed ||= (effectsIn(fn)(instruction) & RUNS_CODE) !== 0;
      const isAssigned =
        dest && dest.role !== 'temporary' && [...seen.values()].some((load) => load.args.includes(dest));
      if (
        isAssigned ||
        seen.size > MOST_WATCHED ||
        (op !== 'load' && op !== 'binary' && op !== 'unary' && op !== 'copy')
      ) {
        seen.clear();
        isObstructed = false;
      }
    }
  }
}
