/** The entries of a table of descriptors that may be accessors without spelling a `get` or a `set`, as after `all[name][kind] = fn`. */
import type * as t from '@babel/types';
import { memberOn } from '../facts/places';
import { unwrap } from '../scope/syntax';
import type { FileScopes, Site } from '../scope/types';
import { getsComputedField, hidesFields, seenUsesOf } from './descriptors';
import { isUnset, possibleSourcesOf } from './possible-keys';

interface Entry {
  descriptor: t.Node;
  key: t.Node;
  computed: boolean;
}

/** Whether the entry that this member expression reads or assigns is given its fields in a hidden way. */
function reachesHiddenEntry(scopes: FileScopes, member: Site): boolean {
  const user = member.parent!;
  if (user.node.type !== 'AssignmentExpression' || user.node.left !== member.node)
    return getsComputedField(scopes, member);
  return hidesFields(scopes, user.node.right) || getsComputedField(scopes, user);
}

/** The table is followed through variables, spreads and the parameters of the file's own functions. */
export function hiddenEntriesOf(scopes: FileScopes, table: t.Node): Entry[] {
  const entries: Entry[] = [];
  const [tables, origins] = [new Set([unwrap(table)]), new Set<Site>()];
  for (const node of tables) {
    const { binding, site } = scopes.referenceOf.get(node) ?? {};
    for (const reference of binding?.references ?? []) if (reference.access === 'read') origins.add(reference.site);
    for (const source of site ? possibleSourcesOf(scopes, site) : []) {
      if (!isUnset(source.node) && !scopes.referenceOf.has(source.node)) origins.add(source);
      tables.add(source.node);
    }
    for (const part of node.type === 'ObjectExpression' ? node.properties : []) {
      if (part.type === 'SpreadElement') tables.add(unwrap(part.argument));
      else if (part.type === 'ObjectProperty' && hidesFields(scopes, part.value))
        entries.push({ descriptor: part.value, key: part.key, computed: part.computed });
    }
  }
  for (const use of new Set([...origins].flatMap((origin) => seenUsesOf(scopes, origin)))) {
    const member = memberOn(use);
    if (member && reachesHiddenEntry(scopes, member))
      entries.push({ descriptor: member.node, key: member.node.property, computed: member.node.computed });
  }
  return entries;
}
