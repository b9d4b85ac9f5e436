/** The only algebra that names a value anew: adding a constant to an integer, where no rounding can occur. */
import type { FactOf } from '../../analysis/evaluate';
import { forEachOperation } from '../../ir/operations';
import { cached } from '../../ir/tidy';
import type { FunctionIr, Instruction, Operation, Variable } from '../../ir/types';
import * as F from '../../values/fact';

const LARGEST_EXACT = 2 ** 52;

const isInt32 = (value: unknown): value is number => typeof value === 'number' && (value | 0) === value;

/** The constant of `x + 1` or `x - 1`. */
export function addendOf(operation: Operation | undefined): number | undefined {
  if (operation?.op !== 'binary' || (operation.operator !== '+' && operation.operator !== '-')) return undefined;
  const [left, right] = operation.args;
  if (left.kind !== 'variable' || right.kind !== 'constant' || !isInt32(right.value) || right.value <= 0)
    return undefined;
  return operation.operator === '+' ? right.value : -right.value;
}

function incrementOf(operation: Operation): number | undefined {
  if (!operation.dest || operation.dest !== operation.args[0]) return undefined;
  return operation.op === 'step' ? (operation.operator === '++' ? 1 : -1) : addendOf(operation);
}

/** The others are set to small integers and counted up or down by one, which no run does 2^52 times. */
const nonCountersOf = cached((fn) => {
  const variables = new Set<Variable>();
  forEachOperation(fn, (operation) => {
    const { op, dest, args } = operation;
    const isStart = op === 'copy' && args[0].kind === 'constant' && isInt32(args[0].value);
    if (dest && !isStart && Math.abs(incrementOf(operation) ?? 0) !== 1) variables.add(dest);
  });
  return variables;
});

/** What an assignment such as `i++` adds, if subtracting that again gives the very value that it had. */
export function exactIncrementOf(fn: FunctionIr, instruction: Instruction, factOf: FactOf): number | undefined {
  const increment = incrementOf(instruction);
  if (!increment) return undefined;
  const variable = instruction.dest!;
  const range = F.rangeOf(factOf(variable));
  if (range && range[0] > -LARGEST_EXACT && range[1] < LARGEST_EXACT) return increment;
  const isCounter = variable.role !== 'parameter' && F.isOnly(factOf(variable), F.NUMBER);
  return isCounter && !nonCountersOf(fn).has(variable) ? increment : undefined;
}
