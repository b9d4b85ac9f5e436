/** Follows a built-in object to the other expressions that plainly stand for it. */
import type * as t from '@babel/types';
import { destinationsOf, targetOf } from '../scope/destinations';
import { within } from '../scope/flow';
import { staticKey, unwrap } from '../scope/syntax';
import type { Site } from '../scope/types';
import type { FileIndex } from './file-index';
import { memberOn, writtenKey } from './places';

const withoutDefault = (target: t.Node): t.Node => (target.type === 'AssignmentPattern' ? target.left : target);

/** The name or pattern that receives the value, which may be a parameter of a function that is called on the spot. */
function receiverOf({ node, parent }: Site): t.Node | undefined {
  if (node.type === 'ObjectPattern') return node;
  const user = parent!.node;
  if (user.type !== 'CallExpression' && user.type !== 'NewExpression') return targetOf(user, node);
  const callee = unwrap(user.callee);
  const parameter = 'params' in callee && (callee as t.Function).params[user.arguments.indexOf(node as t.Expression)];
  return parameter ? withoutDefault(parameter) : undefined;
}

function readsOf(file: FileIndex, target: t.Node | undefined): Site[] {
  const binding = target && file.referenceAt(withoutDefault(target))?.binding;
  return (binding?.references ?? []).filter(({ access }) => access === 'read').map(({ site }) => site);
}

/** The expressions that use the value of `start`, through variables and the parameters of functions called on the spot. */
export function withAliases(file: FileIndex, start: Site): Site[] {
  const sites = new Set(destinationsOf(file.scopes, [start]));
  for (const site of sites)
    for (const use of destinationsOf(file.scopes, readsOf(file, receiverOf(site)))) sites.add(use);
  return [...sites];
}

/** What stands for `object.key`, whether that is read here by a member expression or by a pattern. An inner pattern does too. */
export function usesOfProperty(file: FileIndex, object: Site, key: string): Site[] {
  const member = memberOn(object);
  if (member) return writtenKey(member.node) === key ? withAliases(file, member) : [];
  const pattern = receiverOf(object);
  return (pattern?.type === 'ObjectPattern' ? pattern.properties : []).flatMap((part) => {
    if (part.type !== 'ObjectProperty' || staticKey(part.key, part.computed) !== key) return [];
    const target = withoutDefault(part.value);
    if (target.type === 'ObjectPattern')
      return [within(within({ node: pattern!, parent: object.parent }, part), target)];
    return readsOf(file, target).flatMap((read) => withAliases(file, read));
  });
}
