import { type Digraph, emptyLists, filled, searchDepthFirst } from './digraph';
import { findImmediateDominators } from './dominators';

/**
 * Sreedhar's DJ graph: the dominator tree (D edges) plus the remaining edges of the flow graph (J edges).
 * An edge x -> y is a J edge when `idom[y] !== x`: a back edge if y dominates x, and otherwise a cross edge.
 */
export interface DjGraph {
  graph: Digraph;
  /** The reachable nodes in reverse postorder. */
  order: number[];
  /** By node: its index in `order`, or -1 if it is unreachable. */
  rank: number[];
  /** -1 for the entry and for unreachable nodes. */
  idom: number[];
  /** Depth in the dominator tree: 0 for the entry, -1 for unreachable nodes. */
  level: number[];
  /** Each list is in reverse postorder. */
  children: number[][];
  /** A preorder of the dominator tree, so that every subtree is a contiguous range. */
  treeOrder: number[];
  /** By node: its index in `treeOrder`, or -1 if it is unreachable. */
  treeIndex: number[];
  /** How many nodes each node dominates, itself included; 0 if it is unreachable. */
  subtreeSize: number[];
  /** Constant time and reflexive. An unreachable node is related only to itself. */
  dominates(a: number, b: number): boolean;
}

export function buildDjGraph(graph: Digraph): DjGraph {
  const nodeCount = graph.successors.length;
  const tree = searchDepthFirst(graph);
  const order = tree.reversePostorder;
  const idom = findImmediateDominators(graph, tree);

  const subtreeSize = filled(nodeCount, 0);
  for (let index = order.length - 1; index > 0; index--) {
    const node = order[index];
    subtreeSize[idom[node]] += ++subtreeSize[node];
  }
  subtreeSize[0]++;

  const rank = filled(nodeCount, -1);
  const level = filled(nodeCount, -1);
  const treeIndex = filled(nodeCount, -1);
  const treeOrder = filled(order.length, 0);
  const children = emptyLists(nodeCount);
  rank[0] = level[0] = treeIndex[0] = 0;
  for (let index = 1; index < order.length; index++) {
    const node = order[index];
    const parent = idom[node];
    const siblings = children[parent];
    const elder = siblings.length > 0 ? siblings[siblings.length - 1] : -1;
    rank[node] = index;
    level[node] = level[parent] + 1;
    treeIndex[node] = elder < 0 ? treeIndex[parent] + 1 : treeIndex[elder] + subtreeSize[elder];
    treeOrder[treeIndex[node]] = node;
    siblings.push(node);
  }

  const dominates = (a: number, b: number): boolean =>
    a === b || (treeIndex[a] < treeIndex[b] && treeIndex[b] < treeIndex[a] + subtreeSize[a]);
  return { graph, order, rank, idom, level, children, treeOrder, treeIndex, subtreeSize, dominates };
}

/** Whether some cycle has several entries, which shows as a cross edge that runs against reverse postorder. */
export function hasIrreducibleLoop({ graph, order, rank, dominates }: DjGraph): boolean {
  for (const from of order) {
    for (const to of graph.successors[from]) {
      if (rank[to] < rank[from] && !dominates(to, from)) return true;
    }
  }
  return false;
}
