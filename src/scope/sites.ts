import type * as t from '@babel/types';
import { forEachChild, isLoop } from './syntax';
import { isFunctionUnit, type FileScopes, type Site, type Unit } from './types';

/**
 * Visits each node of the file before those inside it. A function has the body that the scopes describe, even once it has
 * been rewritten. It does not recur, since a file may be nested deeper than the stack.
 */
export function forEachSite({ program, unitOf }: FileScopes, visit: (site: Site) => void): void {
  const pending = [program.site];
  while (pending.length > 0) {
    const parent = pending.pop()!;
    visit(parent);
    const unit = 'params' in parent.node ? unitOf.get(parent.node) : undefined;
    const fn = unit && isFunctionUnit(unit) ? unit : undefined;
    forEachChild(parent.node, (node) => void pending.push({ node: node === fn?.node.body ? fn.body : node, parent }));
  }
}

export function isWithin(start: Site, node: t.Node | undefined): boolean {
  let site: Site | undefined = start;
  while (site && site.node !== node) site = site.parent;
  return site !== undefined;
}

export const isInside = (inner: Unit | undefined, outer: Unit): boolean =>
  inner !== undefined && (inner === outer || isInside(inner.parent, outer));

/** Whether a loop of its own function is around it. */
export function isInLoop({ node, parent }: Site): boolean {
  return isLoop(node) || (parent !== undefined && !('params' in node) && isInLoop(parent));
}
