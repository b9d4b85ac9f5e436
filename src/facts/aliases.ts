/** Follows a built-in object to the other expressions that plainly stand for it. */
import type * as t from '@babel/types';
import { staticKey, unwrap } from '../scope/syntax';
import type { Site } from '../scope/types';
import type { FileIndex } from './file-index';
import { memberOn, wrapped, writtenKey } from './places';

/** The name or pattern that receives the value, which may be a parameter of a function that is called on the spot. */
function targetOf(site: Site): t.Node | undefined {
  const { node, parent } = wrapped(site);
  const user = parent!.node;
  if (user.type === 'VariableDeclarator') return user.id;
  if (user.type === 'AssignmentExpression' || user.type === 'AssignmentPattern') return user.left;
  if (user.type !== 'CallExpression') return undefined;
  const callee = unwrap(user.callee);
  return 'params' in callee ? (callee as t.Function).params[user.arguments.indexOf(node as t.Expression)] : undefined;
}

function readsOf(file: FileIndex, target: t.Node | undefined): Site[] {
  const binding = target && file.referenceAt(target.type === 'AssignmentPattern' ? target.left : target)?.binding;
  return (binding?.references ?? []).filter(({ access }) => access === 'read').map(({ site }) => site);
}

/** The site, the expressions that may yield its value, and the reads of the variables that it is copied to. */
export function withAliases(file: FileIndex, start: Site): Site[] {
  const sites = new Set([start]);
  for (const site of sites) {
    const parent = wrapped(site).parent!;
    if (/^(Conditional|Logical|Sequence|Assignment)Expression$/.test(parent.node.type)) sites.add(parent);
    for (const read of readsOf(file, targetOf(site))) sites.add(read);
  }
  return [...sites];
}

/** What stands for `object.key`, whether that is read here by a member expression or by a pattern. */
export function usesOfProperty(file: FileIndex, object: Site, key: string): Site[] {
  const member = memberOn(object);
  if (member) return writtenKey(member.node) === key ? withAliases(file, member) : [];
  const pattern = targetOf(object);
  return (pattern?.type === 'ObjectPattern' ? pattern.properties : [])
    .flatMap((part) =>
      part.type === 'ObjectProperty' && staticKey(part.key, part.computed) === key ? readsOf(file, part.value) : [],
    )
    .flatMap((read) => withAliases(file, read));
}
