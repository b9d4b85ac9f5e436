/** Tells the functions that a bundler has wrapped around code from the program's own. */
import { staticKey } from './syntax';
import type { FunctionUnit, Unit } from './types';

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
