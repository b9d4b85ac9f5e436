import { forEachChild } from './syntax';
import type { Site } from './types';

/** Visits each node before those inside it. It does not recur, since a file may be nested deeper than the stack. */
export function forEachSite(root: Site, visit: (site: Site) => void): void {
  const pending = [root];
  while (pending.length > 0) {
    const parent = pending.pop()!;
    visit(parent);
    forEachChild(parent.node, (node) => void pending.push({ node, parent }));
  }
}
