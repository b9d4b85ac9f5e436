/**
 * A bundler resolves `ns.name` by its syntax: it calls what it finds with no `this`, and complains of a missing export. So
 * where the source reaches the member in another way, such as through a parameter, it is written as `(ns || ns).name`.
 * Rolldown sees through `(0, ns)`.
 */
import { traverseFast } from '@babel/types';
import type * as t from '@babel/types';
import { isWrapper, memberNameOf } from '../scope/syntax';
import type { Binding } from '../scope/types';
import type { EmitContext } from './context';

const spelledMembers = new WeakMap<Binding, Set<string | undefined>>();

function membersOf(binding: Binding): Set<string | undefined> {
  if (!spelledMembers.has(binding)) {
    const names = binding.references.map(({ site }) => {
      let user = site.parent!;
      while (isWrapper(user.node)) user = user.parent!;
      return memberNameOf(user.node);
    });
    spelledMembers.set(binding, new Set(names));
  }
  return spelledMembers.get(binding)!;
}

export function shieldNamespaces({ fn, variableOf }: EmitContext, body: t.Node): void {
  if (!fn.variables.some(({ binding }) => binding?.kind === 'import')) return;
  const callees = new Set<t.Node>();
  traverseFast(body, (node) => {
    if ('callee' in node) callees.add(node.callee);
    const name = memberNameOf(node);
    const member = node as t.MemberExpression;
    const binding = name === undefined ? undefined : variableOf.get(member.object)?.binding;
    // Any import may be a namespace that another module exports, but then only the call goes wrong.
    const isAtRisk = binding?.kind === 'import' && (binding.isNamespace || callees.has(node));
    if (!isAtRisk || membersOf(binding).has(name)) return;
    member.object = {
      type: 'LogicalExpression',
      operator: '||',
      left: member.object as t.Expression,
      right: { ...(member.object as t.Identifier) },
    };
  });
}
