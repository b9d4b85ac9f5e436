/** Follows a built-in object to the other expressions that plainly stand for it. */
import type * as t from '@babel/types';
import { destinationsOf, targetOf } from '../scope/destinations';
import { staticKey, unwrap } from '../scope/syntax';
import type { Site } from '../scope/types';
import type { FileIndex } from './file-index';
import { memberOn, writtenKey } from './places';

const withoutDefault = (target: t.Node): t.Node => (target.type === 'AssignmentPattern' ? target.left : target);

/** The name or pattern that receives the value, which may be a parameter of a function that is called on the spot. */
function receiverOf({ node, parent }: Site): t.Node | undefined {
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

/** What stands for `object.key`, whether that is read here by a member expression or by a pattern. */
export function usesOfProperty(file: FileIndex, object: Site, key: string): Site[] {
  const member = memberOn(object);
  if (member) return writtenKey(member.node) === key ? withAliases(file, member) : [];
  const pattern = receiverOf(object);
  return (pattern?.type === 'ObjectPattern' ? pattern.properties : [])
    .flatMap((part) =>
      part.type === 'ObjectProperty' && staticKey(part.key, part.computed) === key ? readsOf(file, part.value) : [],
    )
    .flatMap((read) => withAliases(file, read));
}
