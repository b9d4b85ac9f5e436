/** Follows `list[i]` back to the literals that the list is made of, as in the helper with which Babel lowers a class. */
import type * as t from '@babel/types';
import { memberOn, roleOf } from '../facts/places';
import { isOnlyTested, usesOf, within } from '../scope/flow';
import { memberNameOf } from '../scope/syntax';
import type { FileScopes, Site } from '../scope/types';
import { isUnset, possibleSourcesOf } from './possible-keys';

interface Listed {
  items: t.Node[];
  /** Every read that may give one of them. */
  reads: Site[];
}

/** Undefined unless the lists are all literals, and nothing is done with them but to read their items and length. */
export function listedItemsOf(scopes: FileScopes, read: Site): Listed | undefined {
  if (read.node.type !== 'MemberExpression' || !read.node.computed) return undefined;
  const listed: Listed = { items: [], reads: [] };
  for (const list of possibleSourcesOf(scopes, within(read, read.node.object))) {
    const { node } = list;
    if (isUnset(node) || node.type === 'NullLiteral') continue;
    const uses = usesOf(scopes, list);
    if (node.type !== 'ArrayExpression' || !uses) return undefined;
    for (const item of node.elements) if (item) listed.items.push(item);
    for (const use of uses.filter((one) => !isOnlyTested(one))) {
      const member = memberOn(use);
      if (member?.node.type !== 'MemberExpression' || roleOf(member) !== 'read') return undefined;
      if (memberNameOf(member.node) !== 'length') listed.reads.push(member);
    }
  }
  return listed;
}
