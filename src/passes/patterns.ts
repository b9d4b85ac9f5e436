/**
 * Under `standardBuiltins`, a regular expression that only a standard method gets to see is built once. QuickJS spends
 * longer on making the object than on a short match:
 *
 *     return /^\d/.test(word);      ->      return pattern$table.test(word);
 */
import type * as t from '@babel/types';
import { COST, frequenciesOf } from '../analysis/cost';
import { forEachWithFacts } from '../analysis/values';
import { outerRegister, replaceWithCopy } from '../ir/build';
import { countMentions } from '../ir/operations';
import type { Block, FunctionIr, Instruction, InstructionOf, Operand } from '../ir/types';
import { isOnly, STRING } from '../values/fact';
import type { PassContext } from './context';
import { SIZE_OF_A_NAME } from './tables';

/** With the flag `g`, these go on from the `lastIndex` that an earlier call has left. */
const OWN_METHODS = new Set<unknown>(['test', 'exec']);
/** These reset `lastIndex`, and have found every match before they call a replacer. */
const STRING_METHODS = new Set<unknown>(['match', 'replace', 'replaceAll', 'search', 'split']);

/** Only what ES5 has: esbuild writes any other as `new RegExp`, which throws on an old engine once it is reached. */
function patternOf(instruction: Instruction): t.RegExpLiteral | undefined {
  const node = instruction.op === 'opaque' ? instruction.fragment.node : undefined;
  return node?.type === 'RegExpLiteral' && /^[gim]*$/.test(node.flags) && !/\(\?[^:=!]/.test(node.pattern)
    ? node
    : undefined;
}

/** The variables that a standard method takes as its pattern, each with whether it may be a global one. */
function findUses(fn: FunctionIr): Map<Operand, { mayBeGlobal: boolean }> {
  const uses = new Map<Operand, { mayBeGlobal: boolean }>();
  // Copies of a block share their temporaries, but not their facts, so an entry ends with its block or its value.
  const stringMethods = new Map<Operand | undefined, Block>();
  forEachWithFacts(fn, (instruction, factOf, block) => {
    const { args, dest, distrusted } = instruction;
    const isMethodCall = instruction.op === 'call' && instruction.method && instruction.spread.length === 0;
    if (isMethodCall && args.length > 1 && stringMethods.get(args[0]) === block)
      uses.set(args[1], { mayBeGlobal: true });
    stringMethods.delete(dest);
    if (instruction.op === 'load' && instruction.opens && instruction.style === 'name' && !distrusted) {
      const name = factOf(args[1]).constant?.value;
      if (OWN_METHODS.has(name)) uses.set(args[0], { mayBeGlobal: false });
      if (STRING_METHODS.has(name) && isOnly(factOf(args[0]), STRING)) stringMethods.set(dest, block);
    }
  });
  return uses;
}

export function hoistPatterns(fn: FunctionIr, context: PassContext): boolean {
  const hasPattern = ({ instructions }: Block): boolean => instructions.some(patternOf);
  if (!fn.world.assume.has('standardBuiltins') || !fn.blocks.some(hasPattern)) return false;
  const uses = findUses(fn);
  const mentions = countMentions(fn).uses;
  let changed = false;
  for (const block of fn.blocks) {
    block.instructions.forEach((literal, index) => {
      const { dest, node } = literal;
      const pattern = patternOf(literal);
      if (!pattern || !dest || dest.pinned || mentions[dest.id] !== 1) return;
      const use = uses.get(dest);
      if (!use || (pattern.flags.includes('g') && !use.mayBeGlobal)) return;
      const frequency = frequenciesOf(fn)[block.id];
      const holder = context.holderOf(literal as InstructionOf<'opaque'>, frequency);
      const [benefit, description] = [frequency * COST.allocation, 'build a regular expression once'];
      if (!holder || !context.accept({ benefit, size: SIZE_OF_A_NAME, description, node })) return;
      block.instructions[index] = replaceWithCopy(literal, outerRegister(fn, holder));
      changed = true;
    });
  }
  return changed;
}
