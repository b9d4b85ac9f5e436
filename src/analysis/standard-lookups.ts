/** The places where a function looks up a standard function that a variable could hold instead. */
import { cached } from '../ir/tidy';
import type { Block, Instruction, InstructionOf } from '../ir/types';
import { standardNameOf } from './standard-library';
import { forEachWithFacts } from './values';

/** Only what every engine has had since ES5: a polyfill may be installed later than the variable is set. */
const STATIC = /^(Math\.(abs|ceil|cos|exp|floor|log|max|min|pow|round|sin|sqrt)|String\.fromCharCode|Array\.isArray)$/;
const INHERITED = /^(Object\.prototype\.(toString|hasOwnProperty)|Array\.prototype\.(slice|push|indexOf))$/;

interface Lookup {
  block: Block;
  path: string;
  /** The loads, of which the last opens the call. For an inherited method, that is the load of `call`. */
  loads: InstructionOf<'load'>[];
}

const keyOf = ({ args, style, distrusted }: InstructionOf<'load'>): unknown =>
  style === 'name' && !distrusted && args[1].kind === 'constant' ? args[1].value : '';

const isLoadFrom = (next: Instruction | undefined, { dest }: Instruction): next is InstructionOf<'load'> =>
  next?.op === 'load' && next.args[0] === dest;

export const standardLookupsOf = cached((fn): Lookup[] => {
  const lookups: Lookup[] = [];
  if (!fn.world.assume.has('standardBuiltins') || fn.outerCells.size === 0) return lookups;
  forEachWithFacts(fn, (load, factOf, block) => {
    const owner = load.op === 'load' && standardNameOf(factOf(load.args[0]));
    if (!owner) return;
    const path = `${owner}.${String(keyOf(load))}`;
    if (load.opens) return void (STATIC.test(path) && lookups.push({ block, path, loads: [load] }));
    const start = block.instructions.indexOf(load);
    const [method, call] = block.instructions.slice(start + 1, start + 3);
    if (!isLoadFrom(method, load) || method.opens || !isLoadFrom(call, method)) return;
    const longer = `${path}.${String(keyOf(method))}`;
    if (INHERITED.test(longer) && call.opens && keyOf(call) === 'call')
      lookups.push({ block, path: longer, loads: [load, method, call] });
  });
  return lookups;
});
