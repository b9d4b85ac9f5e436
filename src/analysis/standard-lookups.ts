/** The places where a function looks up a standard function that a variable could hold instead. */
import { cached } from '../ir/tidy';
import type { Block, InstructionOf } from '../ir/types';
import { standardNameOf } from './standard-library';
import { forEachWithFacts } from './values';

/** Only what every engine has had since ES5: a polyfill may be installed later than the variable is set. */
const STATIC = /^(Math\.(abs|ceil|cos|exp|floor|log|max|min|pow|round|sin|sqrt)|String\.fromCharCode|Array\.isArray)$/;
/**
 * No other method: V8's JIT cannot see through `.call` on a variable, which costs more than the lookup if it would have
 * inlined the method, as it does `hasOwnProperty`. A bound `call` cures that, but is a quarter slower on JavaScriptCore.
 */
const INHERITED = 'Object.prototype.toString';

interface Lookup {
  block: Block;
  path: string;
  /** The loads, of which the last gives the function. */
  loads: InstructionOf<'load'>[];
}

const keyOf = ({ args, style, distrusted }: InstructionOf<'load'>): unknown =>
  style === 'name' && !distrusted && args[1].kind === 'constant' ? args[1].value : '';

export const standardLookupsOf = cached((fn): Lookup[] => {
  const lookups: Lookup[] = [];
  if (!fn.world.assume.has('standardBuiltins') || fn.outerCells.size === 0) return lookups;
  forEachWithFacts(fn, (load, factOf, block) => {
    const owner = load.op === 'load' && standardNameOf(factOf(load.args[0]));
    if (!owner) return;
    const path = `${owner}.${String(keyOf(load))}`;
    if (load.opens) return void (STATIC.test(path) && lookups.push({ block, path, loads: [load] }));
    const next = block.instructions[block.instructions.indexOf(load) + 1];
    if (next?.op !== 'load' || next.opens || next.args[0] !== load.dest) return;
    const longer = `${path}.${String(keyOf(next))}`;
    if (longer === INHERITED) lookups.push({ block, path: longer, loads: [load, next] });
  });
  return lookups;
});
