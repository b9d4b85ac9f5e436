/** The stores that change which function a name reaches, as a parser picks its reader in `this.read = this.readUtf8`. */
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

export type Shadow = 'bound' | 'closure';

function shadowIn(value: t.Node): Shadow | undefined {
  if (value.type === 'ConditionalExpression') return shadowIn(value.consequent) ?? shadowIn(value.alternate);
  if (value.type === 'LogicalExpression') return shadowIn(value.left) ?? shadowIn(value.right);
  if (value.type === 'CallExpression') return memberNameOf(value.callee) === 'bind' ? 'bound' : undefined;
  return 'params' in value ? 'closure' : undefined;
}

/** The names under which an instance is given a function of its own, which hides the method that it inherits. */
export function findShadows({ members }: FileScopes): Map<string | undefined, Shadow> {
  const shadows = new Map<string | undefined, Shadow>();
  for (const { node, parent } of members) {
    const store = parent!.node;
    if (store.type !== 'AssignmentExpression' || store.left !== node || node.type !== 'MemberExpression') continue;
    const { object } = node;
    const isInstance = object.type === 'ThisExpression' || /^_?(this\d*|self)$/.test((object as t.Identifier).name);
    const shadow = isInstance && shadowIn(store.right);
    if (shadow && shadows.get(memberNameOf(node)) !== 'bound') shadows.set(memberNameOf(node), shadow);
  }
  return shadows;
}
