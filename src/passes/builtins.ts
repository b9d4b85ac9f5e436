/**
 * Under `standardBuiltins`, looks a standard function up once, in the code around the function that calls it:
 *
 *     Math.max(a, b)                                    Math$max(a, b)
 *     Object.prototype.toString.call(x)         ->      Object$toString.call(x)
 */
import { COST, frequenciesOf } from '../analysis/cost';
import { standardLookupsOf } from '../analysis/standard-lookups';
import { outerRegister, replaceWithCopy } from '../ir/build';
import type { Block, FunctionIr, Instruction, InstructionOf } from '../ir/types';
import type { PassContext } from './context';

/** A share of the variable's declaration; the place itself gets shorter. */
const SIZE = 6;

/** The call that closes the span of `opener`, if it is in the same block. */
function callOf({ instructions }: Block, opener: Instruction): InstructionOf<'call'> | undefined {
  const user = instructions.slice(instructions.indexOf(opener) + 1).find(({ args }) => args[0] === opener.dest);
  return user?.op === 'call' ? user : undefined;
}

export function holdBuiltins(fn: FunctionIr, context: PassContext): boolean {
  // It adds a lookup at start-up, so `always` does not take it on a guess.
  if (context.always && !context.isProfiled) return false;
  let changed = false;
  for (const { block, path, loads } of standardLookupsOf(fn)) {
    const last = loads.at(-1)!;
    const call = last.opens ? callOf(block, last) : undefined;
    const frequency = frequenciesOf(fn)[block.id];
    const holder = last.opens && !call ? undefined : context.holderOfBuiltin(path, frequency);
    const benefit = frequency * (loads.length * COST.property + COST.global - COST.cell);
    const description = `look \`${path}\` up once`;
    if (!holder || !context.accept({ benefit, size: SIZE, description, node: last.node })) continue;
    block.instructions[block.instructions.indexOf(last)] = replaceWithCopy(last, outerRegister(fn, holder));
    if (call) Object.assign(call, { method: false, methodSite: undefined });
    changed = true;
  }
  return changed;
}
