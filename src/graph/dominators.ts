import { type DepthFirstTree, type Digraph, filled } from './digraph';

/**
 * Lengauer and Tarjan's algorithm with path compression. The simpler iterative one is quadratic on else-if ladders.
 * Returns each node's immediate dominator, or -1 for the entry and for unreachable nodes.
 */
export function findImmediateDominators({ predecessors }: Digraph, tree: DepthFirstTree): number[] {
  const { preorder, discovery, parent } = tree;
  const idom = filled(parent.length, -1);
  /** The discovery number of each node's semidominator. */
  const semi = discovery.slice();
  const ancestor = filled(parent.length, -1);
  /** The node of least semidominator between a node and its `ancestor`. */
  const best = filled(parent.length, -1);
  // Linked lists of the nodes that wait for their semidominator's subtree to be finished.
  const firstWaiting = filled(parent.length, -1);
  const nextWaiting = filled(parent.length, -1);
  const path: number[] = [];

  function leastOnPath(start: number): number {
    if (ancestor[start] < 0) return start;
    for (let node = start; ancestor[ancestor[node]] >= 0; node = ancestor[node]) path.push(node);
    while (path.length > 0) {
      const node = path.pop()!;
      const above = ancestor[node];
      if (semi[best[above]] < semi[best[node]]) best[node] = best[above];
      ancestor[node] = ancestor[above];
    }
    return best[start];
  }

  for (let index = preorder.length - 1; index > 0; index--) {
    const node = preorder[index];
    for (const from of predecessors[node]) {
      if (discovery[from] >= 0) semi[node] = Math.min(semi[node], semi[leastOnPath(from)]);
    }
    const semidominator = preorder[semi[node]];
    nextWaiting[node] = firstWaiting[semidominator];
    firstWaiting[semidominator] = node;

    const above = parent[node];
    ancestor[node] = above;
    best[node] = node;
    for (let waiting = firstWaiting[above]; waiting >= 0; waiting = nextWaiting[waiting]) {
      const least = leastOnPath(waiting);
      idom[waiting] = semi[least] < semi[waiting] ? least : above;
    }
    firstWaiting[above] = -1;
  }
  for (let index = 1; index < preorder.length; index++) {
    const node = preorder[index];
    if (idom[node] !== preorder[semi[node]]) idom[node] = idom[idom[node]];
  }
  return idom;
}
