/**
 * Under `standardBuiltins`, writes a call of a standard function as the operators that do the same:
 *
 *     typeof x === 'number' && !isNaN(x)      ->      typeof x === 'number' && x === x
 */
import { costOf, frequenciesOf } from '../analysis/cost';
import { standardFunctionOf } from '../analysis/standard-library';
import { forEachWithFacts } from '../analysis/values';
import { addTemporary, replaceWithCopy } from '../ir/build';
import type { Block, FunctionIr, Instruction, InstructionOf, Operand } from '../ir/types';
import * as F from '../values/fact';
import type { PassContext } from './context';

type Step =
  Pick<InstructionOf<'unary'>, 'op' | 'operator' | 'args'> | Pick<InstructionOf<'binary'>, 'op' | 'operator' | 'args'>;

interface Intrinsic {
  /** The kinds of argument for which the operators are right. */
  kinds: number;
  /** Each is given the result of the one before, and the first the argument. With none, the result is the argument. */
  steps: readonly ((value: Operand) => Step)[];
}

const differsFromItself = (value: Operand): Step => ({ op: 'binary', operator: '!==', args: [value, value] });
const not = (value: Operand): Step => ({ op: 'unary', operator: '!', args: [value] });

/** Not `isFinite`: as `x - x === 0` it made a validator run at a fifth of its speed on JavaScriptCore. */
const INTRINSICS = new Map<string | undefined, Intrinsic>([
  ['isNaN', { kinds: F.NUMBER, steps: [differsFromItself] }],
  ['Number.isNaN', { kinds: F.EVERYTHING, steps: [differsFromItself] }],
  ['Boolean', { kinds: F.EVERYTHING, steps: [not, not] }],
  // `+` rejects a BigInt, which an object may convert to.
  ['Number', { kinds: ~(F.BIGINT | F.OBJECT), steps: [(value) => ({ op: 'unary', operator: '+', args: [value] })] }],
  ['String', { kinds: F.STRING, steps: [] }],
]);

function expand(fn: FunctionIr, call: Instruction, { steps }: Intrinsic): Instruction[] {
  const { node, place, comments } = call;
  let value = call.args[1];
  const result = call.dest ?? addTemporary(fn);
  if (steps.length === 0) return [{ ...replaceWithCopy(call, value), dest: result }];
  return steps.map((step, index): Instruction => {
    const operation = step(value);
    value = index < steps.length - 1 ? addTemporary(fn) : result;
    return { ...operation, dest: value, node, place, comments: index === 0 ? comments : undefined };
  });
}

/** The load of the method, if it is in the call's block. */
function openerOf({ instructions }: Block, call: Instruction): Instruction | undefined {
  return instructions.slice(0, instructions.indexOf(call)).findLast(({ dest }) => dest === call.args[0]);
}

export function expandIntrinsics(fn: FunctionIr, context: PassContext): boolean {
  if (!fn.world.assume.has('standardBuiltins') || fn.outerCells.size === 0) return false;
  const found: [Block, InstructionOf<'call'>, string][] = [];
  forEachWithFacts(fn, (call, factOf, block) => {
    if (call.op !== 'call' || call.args.length !== 2 || call.spread.length > 0 || call.distrusted) return;
    const name = standardFunctionOf(factOf(call.args[0]));
    const intrinsic = INTRINSICS.get(name);
    if (intrinsic && F.isOnly(factOf(call.args[1]), intrinsic.kinds)) found.push([block, call, name!]);
  });
  let changed = false;
  for (const [block, call, name] of found) {
    const opener = call.method ? openerOf(block, call) : undefined;
    if (call.method && !opener) continue;
    const steps = expand(fn, call, INTRINSICS.get(name)!);
    block.instructions = block.instructions.flatMap((one) => (one === call ? steps : one === opener ? [] : one));
    context.credit(frequenciesOf(fn)[block.id] * (costOf(call) - steps.length));
    context.remark('applied', call.node, `write \`${name}\` with operators`);
    changed = true;
  }
  return changed;
}
