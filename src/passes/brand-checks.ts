/**
 * An inlined private method leaves its load behind, which throws on an object of another class. An object gets all of a
 * class's private methods before any of its fields, so after one private access has succeeded, such a load cannot fail:
 *
 *     n = this.#size; this.#grow; …      ->      n = this.#size; …
 */
import type * as t from '@babel/types';
import { costOf, frequenciesOf } from '../analysis/cost';
import { countMentions } from '../ir/operations';
import { dominatorsOf } from '../ir/tidy';
import type { FunctionIr, Instruction } from '../ir/types';
import { classAround } from '../scope/methods';
import { propertyName } from '../scope/syntax';
import type { PassContext } from './context';

type PrivateMember = t.ClassPrivateMethod | t.ClassPrivateProperty;

const isPrivateAccess = (instruction: Instruction): boolean =>
  'style' in instruction && instruction.style === 'private';

const mayBeCheck = (instruction: Instruction): boolean =>
  instruction.op === 'load' && isPrivateAccess(instruction) && !instruction.dest && !instruction.comments;

const membersOfClasses = new WeakMap<t.ClassBody, Map<unknown, PrivateMember>>();

function privateMembersOf(classBody: t.ClassBody): Map<unknown, PrivateMember> {
  let members = membersOfClasses.get(classBody);
  if (members) return members;
  membersOfClasses.set(classBody, (members = new Map()));
  for (const member of classBody.body) {
    const isPrivate = member.type === 'ClassPrivateMethod' || member.type === 'ClassPrivateProperty';
    if (isPrivate) members.set(propertyName(member.key, false), member);
  }
  return members;
}

export function removeBrandChecks(fn: FunctionIr, context: PassContext): boolean {
  // The innermost class alone, whose names no other can hide.
  const classBody = classAround(fn.unit);
  if (!classBody || !fn.blocks.some(({ instructions }) => instructions.some(mayBeCheck))) return false;
  const members = privateMembersOf(classBody);
  const { defs } = countMentions(fn);
  /** For the end of each block, the variables that have passed a check. Static members have a check of their own. */
  const passed: Set<string>[] = [];
  let changed = false;
  for (const block of fn.blocks) {
    const known = (passed[block.id] = new Set(block.id > 0 ? passed[dominatorsOf(fn).idom[block.id]] : []));
    block.instructions = block.instructions.filter((instruction) => {
      const [object, key] = instruction.args;
      const member = isPrivateAccess(instruction) && key.kind === 'constant' && members.get(key.value);
      if (!member || object.kind === 'constant' || defs[object.id] > 0) return true;
      const brand = `${object.id} ${Boolean(member.static)}`;
      const isMethod = member.type === 'ClassPrivateMethod' && member.kind === 'method';
      const isNeeded = !known.has(brand) || !isMethod || !mayBeCheck(instruction);
      known.add(brand);
      if (!isNeeded) context.credit(frequenciesOf(fn)[block.id] * costOf(instruction));
      changed ||= !isNeeded;
      return isNeeded;
    });
  }
  return changed;
}
