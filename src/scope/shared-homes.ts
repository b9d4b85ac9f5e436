/**
 * Where the variable for a method can go if its caller is outside the function that defines it, as it is where each
 * lowered class has a function of its own.
 */
import { isMadeOnceIn, takesVariables, topScopeOf } from './methods';
import { staticKey } from './syntax';
import type { FunctionUnit, Scope, Unit } from './types';

const isInside = (inner: Unit | undefined, outer: Unit): boolean =>
  inner !== undefined && (inner === outer || isInside(inner.parent, outer));

function isCalledOnTheSpot({ node, site }: Unit): boolean {
  const user = site.parent!.node;
  if (user.type === 'MemberExpression') return staticKey(user.property, user.computed) === 'call';
  return user.type === 'CallExpression' && user.callee === node;
}

/** The second kind is Rollup's wrapper for CommonJS. A wrong guess costs time only. */
export const seemsToRunOnce = (unit: FunctionUnit): boolean =>
  isCalledOnTheSpot(unit) || /^require[A-Z_$]/.test(unit.binding?.name ?? '');

/**
 * Whether it looks like one of a bundle's modules. Tools that start a worker turn those into text, by ways that cannot be
 * followed, so such a function must not come to need a variable from outside.
 */
export function mayBeCutOut(unit: Unit): boolean {
  if (unit.kind !== 'function' || unit.children.length === 0 || isCalledOnTheSpot(unit)) return false;
  const user = unit.site.parent!.node;
  if (user.type === 'ArrayExpression' || (user.type === 'ObjectProperty' && user.key.type !== 'Identifier'))
    return true;
  const { params } = (unit as FunctionUnit).node;
  return params.some((param) => param.type === 'Identifier' && /exports/.test(param.name));
}

/**
 * The top scope of the innermost function around both. All that they can both name belongs to one run of it, so every
 * closure that the variable can come to hold does what the inlined code does.
 */
export function sharedHomeOf(
  method: FunctionUnit,
  caller: Unit,
  runsOnce: (definer: FunctionUnit) => boolean,
): Scope | undefined {
  let owner = method.parent!;
  for (; !isInside(caller, owner); owner = owner.parent!) {
    if (owner.kind === 'initializer' || (owner.kind === 'function' && !runsOnce(owner as FunctionUnit)))
      return undefined;
  }
  const home = topScopeOf(owner);
  return home && takesVariables(home) && isMadeOnceIn(method, home) ? home : undefined;
}
