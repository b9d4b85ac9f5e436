/**
 * Under `standardBuiltins`, looks a standard function up once, in the code around the function that calls it:
 *
 *     Math.max(a, b)                                    Math$max(a, b)
 *     Object.prototype.toString.call(x)         ->      Object$toString.call(x)
 */
import { COST, frequenciesOf } from '../analysis/cost';
import { standardNameOf } from '../analysis/standard-library';
import { forEachWithFacts } from '../analysis/values';
import { outerRegister, replaceWithCopy } from '../ir/build';
import type { Block, FunctionIr, Instruction, InstructionOf } from '../ir/types';
import type { PassContext } from './context';

/** Only what every engine has had since ES5: a polyfill may be installed later than the variable is set. */
const STATIC = /^(Math\.(abs|ceil|cos|exp|floor|log|max|min|pow|round|sin|sqrt)|String\.fromCharCode|Array\.isArray)$/;
const INHERITED = /^(Object\.prototype\.(toString|hasOwnProperty)|Array\.prototype\.(slice|push|indexOf))$/;
/** A share of the variable's declaration; the place itself gets shorter. */
const SIZE = 6;

interface Lookup {
  block: Block;
  path: string;
  /** The loads, of which the last gives the function. */
  loads: InstructionOf<'load'>[];
}

const keyOf = ({ args, style, distrusted }: InstructionOf<'load'>): unknown =>
  style === 'name' && !distrusted && args[1].kind === 'constant' ? args[1].value : '';

function findLookups(fn: FunctionIr): Lookup[] {
  const lookups: Lookup[] = [];
  forEachWithFacts(fn, (load, factOf, block) => {
    const owner = load.op === 'load' && standardNameOf(factOf(load.args[0]));
    if (!owner) return;
    const path = `${owner}.${String(keyOf(load))}`;
    if (load.opens) return void (STATIC.test(path) && lookups.push({ block, path, loads: [load] }));
    const next = block.instructions[block.instructions.indexOf(load) + 1];
    if (next?.op !== 'load' || next.opens || next.args[0] !== load.dest) return;
    const longer = `${path}.${String(keyOf(next))}`;
    if (INHERITED.test(longer)) lookups.push({ block, path: longer, loads: [load, next] });
  });
  return lookups;
}

/** The call that closes the span of `opener`, if it is in the same block. */
function callOf({ instructions }: Block, opener: Instruction): InstructionOf<'call'> | undefined {
  const user = instructions.slice(instructions.indexOf(opener) + 1).find(({ args }) => args[0] === opener.dest);
  return user?.op === 'call' ? user : undefined;
}

export function holdBuiltins(fn: FunctionIr, context: PassContext): boolean {
  if (!fn.world.assume.has('standardBuiltins') || fn.outerCells.size === 0) return false;
  // It adds a lookup at start-up, so `always` does not take it on a guess.
  if (context.always && !context.isProfiled) return false;
  let changed = false;
  for (const { block, path, loads } of findLookups(fn)) {
    const last = loads.at(-1)!;
    const call = last.opens ? callOf(block, last) : undefined;
    const holder = last.opens && !call ? undefined : context.holderOfBuiltin(path);
    const benefit = frequenciesOf(fn)[block.id] * (loads.length * COST.property + COST.global - COST.cell);
    const description = `look \`${path}\` up once`;
    if (!holder || !context.accept({ benefit, size: SIZE, description, node: last.node })) continue;
    block.instructions[block.instructions.indexOf(last)] = replaceWithCopy(last, outerRegister(fn, holder));
    if (call) Object.assign(call, { method: false, methodSite: undefined });
    changed = true;
  }
  return changed;
}
