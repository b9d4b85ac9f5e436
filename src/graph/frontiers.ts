import { filled } from './digraph';
import type { DjGraph } from './dj-graph';

/** Larger than every key, and still a small integer for the engine. */
const ABSENT = 2 ** 30 - 1;

/**
 * The frontier of a node is the targets of the J edges that leave its subtree for its own level or a higher one.
 * Walking the subtree for them would cost every query the size of the graph, so the J edges are indexed instead.
 *
 * They are listed in the tree order of their sources, which makes a subtree's edges one range. The key of an edge is
 * the tree index of the previous source of an edge to the same target, or, for the first, of the target's immediate
 * dominator. In the range of a node, the keys below the node's own tree index then pick out exactly one edge for each
 * member of its frontier. A binary tree of minima finds each in logarithmic time.
 */
class JoinEdgeIndex {
  private readonly targets: number[] = [];
  private readonly keys: number[] = [];
  /** By tree index: where the edges of that node begin. */
  private readonly firstEdge: number[] = [];
  /** Slot `s` holds the minimum of slots `2s` and `2s + 1`; the edges are the second half. */
  private readonly minima: number[];
  /** By node: the last query whose result included it. */
  private readonly foundIn: number[];
  private query = 0;

  constructor(private readonly dj: DjGraph) {
    const { graph, idom, treeIndex } = dj;
    const previousSource = idom.slice();
    for (const from of dj.treeOrder) {
      this.firstEdge.push(this.targets.length);
      for (const to of graph.successors[from]) {
        if (idom[to] === from) continue;
        this.targets.push(to);
        this.keys.push(treeIndex[previousSource[to]]);
        previousSource[to] = from;
      }
    }
    this.firstEdge.push(this.targets.length);
    this.foundIn = filled(idom.length, 0);
    this.minima = filled(2 * this.keys.length, ABSENT);
    for (let edge = 0; edge < this.keys.length; edge++) this.setKey(edge, this.keys[edge]);
  }

  iteratedFrontier(nodes: Iterable<number>): number[] {
    const query = ++this.query;
    const frontier: number[] = [];
    const taken: number[] = [];
    for (const node of nodes) this.takeFrontierEdges(node, taken);
    for (let index = 0; index < taken.length; index++) {
      const target = this.targets[taken[index]];
      if (this.foundIn[target] === query) continue;
      this.foundIn[target] = query;
      frontier.push(target);
      this.takeFrontierEdges(target, taken);
    }
    for (const edge of taken) this.setKey(edge, this.keys[edge]);
    return frontier.sort((a, b) => this.dj.rank[a] - this.dj.rank[b]);
  }

  /** Edges stay out of the index for the rest of the query, or nested loops would report them again and again. */
  private takeFrontierEdges(node: number, taken: number[]): void {
    const start = this.dj.treeIndex[node];
    if (start < 0) return;
    const edgeCount = this.keys.length;
    let low = edgeCount + this.firstEdge[start];
    let high = edgeCount + this.firstEdge[start + this.dj.subtreeSize[node]];
    for (; low < high; low >>= 1, high >>= 1) {
      if (low & 1) this.takeKeysBelow(start, low++, taken);
      if (high & 1) this.takeKeysBelow(start, --high, taken);
    }
  }

  private takeKeysBelow(bound: number, root: number, taken: number[]): void {
    const { minima } = this;
    const edgeCount = this.keys.length;
    while (minima[root] < bound) {
      let slot = root;
      while (slot < edgeCount) slot = minima[2 * slot] < bound ? 2 * slot : 2 * slot + 1;
      taken.push(slot - edgeCount);
      this.setKey(slot - edgeCount, ABSENT);
    }
  }

  private setKey(edge: number, key: number): void {
    const { minima } = this;
    let slot = this.keys.length + edge;
    minima[slot] = key;
    for (slot >>= 1; slot > 0; slot >>= 1) {
      const minimum = Math.min(minima[2 * slot], minima[2 * slot + 1]);
      if (minima[slot] === minimum) return;
      minima[slot] = minimum;
    }
  }
}

const indexes = new WeakMap<DjGraph, JoinEdgeIndex>();

/**
 * The iterated dominance frontier of `nodes`, in reverse postorder: where definitions in those nodes meet others.
 * Unreachable nodes are ignored. After the first query on a graph, the cost follows the size of the answer.
 */
export function iteratedFrontier(dj: DjGraph, nodes: Iterable<number>): number[] {
  let index = indexes.get(dj);
  if (!index) indexes.set(dj, (index = new JoinEdgeIndex(dj)));
  return index.iteratedFrontier(nodes);
}
