/** Finds the properties that are given another's value, as a parser picks its reader in `this.read = this.readUtf8`. */
import type * as t from '@babel/types';
import { forEachSite } from '../scope/sites';
import { memberNameOf } from '../scope/syntax';
import type { FileScopes } from '../scope/types';

const namesGivenBy = (value: t.Node): string[] =>
  value.type === 'ConditionalExpression'
    ? [value.consequent, value.alternate].flatMap(namesGivenBy)
    : [memberNameOf(value) ?? []].flat();

/** For each name that is assigned to, the names that its values are read from. */
export function findAliases(scopes: FileScopes): Map<string, Set<string>> {
  const aliases = new Map<string, Set<string>>();
  forEachSite(scopes, ({ node }) => {
    if (node.type !== 'AssignmentExpression' || node.operator !== '=') return;
    const alias = memberNameOf(node.left);
    if (alias === undefined) return;
    for (const name of namesGivenBy(node.right))
      aliases.set(alias, (aliases.get(alias) ?? new Set<string>()).add(name));
  });
  return aliases;
}
