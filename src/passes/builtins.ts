/**
 * Under `standardBuiltins`, looks a standard function up once, in the code around the function that calls it:
 *
 *     Math.max(a, b)                                    Math$max(a, b)
 *     Object.prototype.toString.call(x)         ->      Object$toString(x)
 */
import { COST, frequenciesOf } from '../analysis/cost';
import { slotsOf } from '../analysis/liveness';
import { standardLookupsOf } from '../analysis/standard-lookups';
import { outerRegister, replaceWithCopy } from '../ir/build';
import type { Block, FunctionIr, Instruction, InstructionOf } from '../ir/types';
import type { PassContext } from './context';

/** A share of the variable's declaration; the place itself gets shorter. */
const SIZE = 6;
/** A bound function costs about what the load of `call` did. */
const MOST_LOADS_SAVED = 2;

/** The call that closes the span of `opener`, if it is in the same block. */
function callOf({ instructions }: Block, opener: Instruction): InstructionOf<'call'> | undefined {
  const user = instructions.slice(instructions.indexOf(opener) + 1).find(({ args }) => args[0] === opener.dest);
  return user?.op === 'call' ? user : undefined;
}

/** Other passes cannot tell that these loads are harmless, so they go here, once nothing reads them. */
function dropUnread(fn: FunctionIr, block: Block, loads: readonly Instruction[]): void {
  for (const load of loads.toReversed()) {
    const dest = load.dest!;
    const isRead = [...block.instructions, block.terminator].some(({ args }) => args.includes(dest));
    if (isRead || dest.role !== 'temporary' || slotsOf(fn).of[dest.id] >= 0) return;
    block.instructions.splice(block.instructions.indexOf(load), 1);
  }
}

export function holdBuiltins(fn: FunctionIr, context: PassContext): boolean {
  // It adds a lookup at start-up, so `always` does not take it on a guess.
  if (context.always && !context.isProfiled) return false;
  let changed = false;
  for (const { block, path, loads } of standardLookupsOf(fn)) {
    const last = loads.at(-1)!;
    const call = callOf(block, last);
    const frequency = frequenciesOf(fn)[block.id];
    const holder = call && context.holderOfBuiltin(path, frequency);
    const benefit = frequency * (Math.min(loads.length, MOST_LOADS_SAVED) * COST.property + COST.global - COST.cell);
    const description = `look \`${path}\` up once`;
    if (!holder || !context.accept({ benefit, size: SIZE, description, node: last.node })) continue;
    block.instructions[block.instructions.indexOf(last)] = replaceWithCopy(last, outerRegister(fn, holder));
    Object.assign(call, { method: false, methodSite: undefined });
    dropUnread(fn, block, loads.slice(0, -1));
    changed = true;
  }
  return changed;
}
