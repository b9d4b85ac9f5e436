/** Finds the properties that are given another's value, as a parser picks its reader in `this.read = this.readUtf8`. */
import type * as t from '@babel/types';
import { forEachChild, memberNameOf } from '../scope/syntax';

const namesGivenBy = (value: t.Node): string[] =>
  value.type === 'ConditionalExpression'
    ? [value.consequent, value.alternate].flatMap(namesGivenBy)
    : [memberNameOf(value) ?? []].flat();

/** For each name that is assigned to, the names that its values are read from. */
export function findAliases(root: t.Node): Map<string, Set<string>> {
  const aliases = new Map<string, Set<string>>();
  const pending = [root];
  const push = (child: t.Node): void => void pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    forEachChild(node, push);
    if (node.type !== 'AssignmentExpression' || node.operator !== '=') continue;
    const alias = memberNameOf(node.left);
    if (alias === undefined) continue;
    for (const name of namesGivenBy(node.right))
      aliases.set(alias, (aliases.get(alias) ?? new Set<string>()).add(name));
  }
  return aliases;
}
