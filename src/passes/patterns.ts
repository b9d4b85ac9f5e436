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

/** With these flags the method would go on from the `lastIndex` that an earlier call has left. */
const OWN_METHODS = new Map<unknown, RegExp>([
  ['test', /[gy]/],
  ['exec', /[gy]/],
]);
/** These reset `lastIndex`, and have found every match before they call a replacer. */
const STRING_METHODS = new Map<unknown, RegExp>(
  ['match', 'replace', 'replaceAll', 'search', 'split'].map((name) => [name, /y/]),
);

const patternOf = (instruction: Instruction): t.RegExpLiteral | undefined =>
  instruction.op === 'opaque' && instruction.fragment.node.type === 'RegExpLiteral'
    ? instruction.fragment.node
    : undefined;

/** For each variable that a standard method takes as its pattern, the flags with which that method depends on the past. */
function findUses(fn: FunctionIr): Map<Operand, RegExp> {
  const uses = new Map<Operand, RegExp>();
  const stringMethods = new Map<Operand | undefined, RegExp | undefined>();
  let current: Block | undefined;
  forEachWithFacts(fn, (instruction, factOf, block) => {
    const { args, dest, distrusted } = instruction;
    // Copies of a block share their temporaries, but not their facts.
    if (block !== current) stringMethods.clear();
    current = block;
    if (instruction.op === 'load' && instruction.opens) {
      const name = instruction.style === 'name' && !distrusted ? factOf(args[1]).constant?.value : undefined;
      if (OWN_METHODS.has(name)) uses.set(args[0], OWN_METHODS.get(name)!);
      stringMethods.set(dest, isOnly(factOf(args[0]), STRING) ? STRING_METHODS.get(name) : undefined);
    }
    const isMethodCall = instruction.op === 'call' && instruction.method && instruction.spread.length === 0;
    const flags = isMethodCall && args.length > 1 && stringMethods.get(args[0]);
    if (flags) uses.set(args[1], flags);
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
      if (uses.get(dest)?.test(pattern.flags) !== false) return;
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
