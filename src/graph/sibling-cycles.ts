import { stronglyConnectedComponents } from './components';
import { emptyLists } from './digraph';
import { type DjGraph, hasIrreducibleLoop } from './dj-graph';

/**
 * A cross edge x -> y leaves the subtree of one of y's siblings in the dominator tree. Lifted to start at that sibling,
 * the cross edges form a cycle exactly where the graph is irreducible. Returns the strongly connected sets of two or
 * more siblings, each in reverse postorder. One pass finds those of all levels.
 */
export function findSiblingCycles(dj: DjGraph): number[][] {
  if (!hasIrreducibleLoop(dj)) return [];
  const { graph, idom, level, rank } = dj;
  const lifted = emptyLists(idom.length);
  const ancestorAtLevel: number[] = [];
  for (const from of dj.treeOrder) {
    ancestorAtLevel[level[from]] = from;
    for (const to of graph.successors[from]) {
      if (idom[to] !== from) lifted[ancestorAtLevel[level[to]]].push(to);
    }
  }
  return stronglyConnectedComponents(lifted, dj.order)
    .filter((component) => component.length > 1)
    .map((component) => component.sort((a, b) => rank[a] - rank[b]));
}

/** Which of some siblings, given in reverse postorder and so in tree order, dominates `node`; -1 if none does. */
export function indexOfDominator(siblings: readonly number[], node: number, { treeIndex, dominates }: DjGraph): number {
  let low = 0;
  for (let high = siblings.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (treeIndex[siblings[middle]] <= treeIndex[node]) low = middle;
    else high = middle - 1;
  }
  return dominates(siblings[low], node) ? low : -1;
}
