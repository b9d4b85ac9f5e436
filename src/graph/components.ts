import { filled } from './digraph';

/**
 * Tarjan's strongly connected components of the part of a graph that `roots` reach.
 * Edges between components run from earlier to later ones. Node 0 is not special here.
 */
export function stronglyConnectedComponents(
  successors: readonly (readonly number[])[],
  roots: Iterable<number>,
): number[][] {
  const unseen = -1;
  const assigned = successors.length;
  /** A node's position on `open`, which orders the nodes of unfinished components by discovery. */
  const position = filled(successors.length, unseen);
  const lowest = filled(successors.length, 0);
  const nextEdge = filled(successors.length, 0);
  const open: number[] = [];
  const path: number[] = [];
  const components: number[][] = [];

  for (const root of roots) {
    if (position[root] === unseen) path.push(root);
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (position[node] === unseen) position[node] = lowest[node] = open.push(node) - 1;
      if (nextEdge[node] < successors[node].length) {
        const next = successors[node][nextEdge[node]];
        if (position[next] === unseen) {
          path.push(next);
        } else {
          lowest[node] = Math.min(lowest[node], lowest[next]);
          nextEdge[node]++;
        }
        continue;
      }
      path.pop();
      if (lowest[node] !== position[node]) continue;
      const component = open.splice(position[node]);
      for (const member of component) lowest[member] = assigned;
      components.push(component);
    }
  }
  return components.reverse();
}
