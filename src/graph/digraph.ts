/**
 * A flow graph over the nodes 0..n-1. Node 0 is the entry and has no predecessors.
 * Parallel edges, self-loops and unreachable nodes are allowed.
 */
export interface Digraph {
  successors: readonly (readonly number[])[];
  /** One entry for each incoming edge, unreachable sources included. */
  predecessors: readonly (readonly number[])[];
}

export interface DepthFirstTree {
  /** The reachable nodes in the order in which the search found them. */
  preorder: number[];
  /** By node: its index in `preorder`, or -1 if it is unreachable. */
  discovery: number[];
  /** By node: the node it was found from, or -1. */
  parent: number[];
  reversePostorder: number[];
}

/** Plain arrays throughout: most graphs are tiny, and a typed array costs far more to allocate. */
export function filled<T>(length: number, value: T): T[] {
  const array = new Array<T>(length);
  for (let index = 0; index < length; index++) array[index] = value;
  return array;
}

export function emptyLists<T = number>(length: number): T[][] {
  const lists: T[][] = [];
  for (let index = 0; index < length; index++) lists.push([]);
  return lists;
}

export function createDigraph(successors: readonly (readonly number[])[]): Digraph {
  if (successors.length === 0) throw new RangeError('A graph needs an entry node');
  const predecessors = emptyLists(successors.length);
  for (let from = 0; from < successors.length; from++) {
    for (const to of successors[from]) {
      if (to === 0) throw new RangeError(`The edge ${from} -> 0 leads to the entry, which must have no predecessors`);
      if (predecessors[to] === undefined) throw new RangeError(`The edge ${from} -> ${to} leads outside the graph`);
      predecessors[to].push(from);
    }
  }
  return { successors, predecessors };
}

/** Visits successors last to first, which puts the first successor first in reverse postorder. */
export function searchDepthFirst({ successors }: Digraph): DepthFirstTree {
  const discovery = filled(successors.length, -1);
  const parent = filled(successors.length, -1);
  const preorder = [0];
  const postorder: number[] = [];
  const edgesLeft = [successors[0].length];
  discovery[0] = 0;
  for (let node = 0; node >= 0;) {
    const index = --edgesLeft[discovery[node]];
    if (index < 0) {
      postorder.push(node);
      node = parent[node];
      continue;
    }
    const next = successors[node][index];
    if (discovery[next] >= 0) continue;
    discovery[next] = preorder.length;
    preorder.push(next);
    edgesLeft.push(successors[next].length);
    parent[next] = node;
    node = next;
  }
  return { preorder, discovery, parent, reversePostorder: postorder.reverse() };
}

/** The reachable nodes, each before its successors unless the edge closes a cycle. */
export function reversePostorder(graph: Digraph): number[] {
  return searchDepthFirst(graph).reversePostorder;
}
