/** Sloppy code can look up the stack, as Ext JS does in `this.callParent.caller`. An inlined function has no frame there. */
import type * as t from '@babel/types';
import { isMember, lastNameOf, memberNameOf, unwrap, type Member } from '../scope/syntax';
import type { FileScopes, Site } from '../scope/types';

export function readsTheStack({ members, calls, unitOf, referenceOf }: FileScopes): boolean {
  const isStrict = (site: Site): boolean => unitOf.get(site.node)?.strict ?? isStrict(site.parent!);
  const isDeclaredFunction = (node: t.Node): boolean =>
    /^(function|self)$/.test(referenceOf.get(node)?.binding?.kind ?? '');
  let called: Set<string | undefined> | undefined;
  const isCalled = (name: string | undefined): boolean =>
    name !== undefined && (called ??= new Set(calls.map(({ node }) => calledName(node)))).has(name);

  return members.some((site) => {
    const key = memberNameOf(site.node);
    if ((key !== 'caller' && key !== 'arguments') || isStrict(site)) return false;
    const object = unwrap((site.node as Member).object);
    // Syntax trees have `arguments` too, so there a name that is called somewhere is not enough.
    return isOwnCallee(object) || isDeclaredFunction(object) || (key === 'caller' && isCalled(lastNameOf(object)));
  });
}

const isOwnCallee = (node: t.Node): boolean =>
  isMember(node) && memberNameOf(node) === 'callee' && lastNameOf(node.object) === 'arguments';

function calledName(call: t.Node): string | undefined {
  if (!('callee' in call)) return undefined;
  const callee = unwrap(call.callee);
  const name = lastNameOf(callee);
  return isMember(callee) && /^(call|apply|bind)$/.test(name ?? '') ? lastNameOf(unwrap(callee.object)) : name;
}
