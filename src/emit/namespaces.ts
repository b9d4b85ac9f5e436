/**
 * A bundler resolves `ns.name` by its syntax: it calls what it finds with no `this`, and complains of a missing export. So
 * where the source reaches the member in another way, such as through a parameter, it is written as `(ns || ns).name`.
 */
import type * as t from '@babel/types';
import { forEachChild, memberNameOf, unwrap } from '../scope/syntax';
import { sourceOfMember, type EmitContext } from './context';
import { sameValue } from './nodes';

/** The first access of a chain such as `name.a.b`. */
function firstOf(last: t.Node): t.MemberExpression {
  let first = last as t.MemberExpression;
  while (memberNameOf(unwrap(first.object)) !== undefined) first = unwrap(first.object) as t.MemberExpression;
  return first;
}

const calleeOf = (node: t.Node): t.Node | undefined =>
  node.type.endsWith('CallExpression') || node.type === 'TaggedTemplateExpression'
    ? ((node as t.CallExpression).callee ?? (node as t.TaggedTemplateExpression).tag)
    : undefined;

export function shieldNamespaces({ fn, variableOf, nested }: EmitContext, body: t.Node): void {
  if (!fn.variables.some(({ binding }) => binding?.kind === 'import')) return;
  function shield(last: t.Node, isCalled: boolean): void {
    const first = firstOf(last);
    const name = first.object as t.Identifier;
    const binding = variableOf.get(name)?.binding;
    // Any import may be, or hold, a namespace that another module exports, but then only a call goes wrong.
    const isAtRisk = binding?.kind === 'import' && (isCalled || (binding.isNamespace && first === last));
    // What has no record is a copy of kept syntax.
    if (!isAtRisk || !sourceOfMember.has(last)) return;
    const source = sourceOfMember.get(last);
    const root = source && memberNameOf(source) !== undefined ? unwrap(firstOf(source).object) : undefined;
    if (!root || fn.world.scopes.referenceOf.get(root)?.binding !== binding) first.object = sameValue(name);
  }
  function visit(node: t.Node): void {
    if (nested.has(node)) return;
    const callee = calleeOf(node);
    if (callee && memberNameOf(callee) !== undefined) shield(callee, true);
    else if (memberNameOf(node) !== undefined) shield(node, false);
    forEachChild(node, visit);
  }
  visit(body);
}
