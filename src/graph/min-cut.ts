import { emptyLists, filled } from './digraph';

export interface FlowEdge {
  from: number;
  to: number;
  /** Any real number from 0 to Infinity. */
  capacity: number;
}

export interface MaxFlow {
  /** Infinity if edges of infinite capacity join the source to the sink. No finite cut exists then: `cut` is empty. */
  flow: number;
  /** In increasing order, the indices of the edges that enter the smallest sink side of any minimum cut. */
  cut: number[];
}

/** Capacity left over below this share of an edge's own flow is rounding error. */
const TOLERANCE = 1e-12;
/** A node that keeps rising is probably cut off, so it waits for the next measurement instead of holding up the rest. */
const MAX_RISES = 4;

/**
 * The maximum flow and the minimum cut nearest the sink. The cut separates the two even where capacities are 0.
 *
 * This is Goldberg and Tarjan's push-relabel method. Augmenting paths would take a search for each exit of a long chain.
 * Flow that cannot get through is left where it is stuck, since returning it would not move the cut.
 */
export function maxFlow(nodeCount: number, edges: readonly FlowEdge[], source: number, sink: number): MaxFlow {
  checkNetwork(nodeCount, edges, source, sink);
  const preflow = new Preflow(nodeCount, edges, sink);
  if (!preflow.flood(source)) return { flow: Infinity, cut: [] };
  preflow.drain();
  const cut = [...edges.keys()].filter(
    (at) => !preflow.reachesSink(edges[at].from) && preflow.reachesSink(edges[at].to),
  );
  return { flow: cut.reduce((sum, at) => sum + edges[at].capacity, 0), cut };
}

function checkNetwork(nodeCount: number, edges: readonly FlowEdge[], source: number, sink: number): void {
  const isNode = (node: number): boolean => Number.isInteger(node) && node >= 0 && node < nodeCount;
  if (!isNode(source) || !isNode(sink) || source === sink) {
    throw new RangeError(`The source ${source} and the sink ${sink} must be two different nodes of the network`);
  }
  for (const { from, to, capacity } of edges) {
    if (!isNode(from) || !isNode(to)) throw new RangeError(`The edge ${from} -> ${to} leads outside the network`);
    if (!(capacity >= 0)) throw new RangeError(`The edge ${from} -> ${to} has the capacity ${capacity}`);
  }
}

/** Edge `e` is the arc `2e`, and its opposite, which undoes flow, is `2e + 1`. */
class Preflow {
  private readonly arcsFrom: number[][];
  private readonly head: number[] = [];
  private readonly spare: number[] = [];
  /** By node: how much more flows in than out. */
  private readonly excess: number[];
  /** By node: a lower bound on the number of arcs to the sink; `nodeCount` if there is no way. */
  private readonly height: number[];
  /** By node: the first of its arcs that may still lead downhill. */
  private readonly nextArc: number[];
  /** By node: how often it has been raised since the heights were measured. */
  private readonly rises: number[];

  constructor(
    private readonly nodeCount: number,
    edges: readonly FlowEdge[],
    private readonly sink: number,
  ) {
    this.arcsFrom = emptyLists(nodeCount);
    this.excess = filled(nodeCount, 0);
    this.height = filled(nodeCount, 0);
    this.nextArc = filled(nodeCount, 0);
    this.rises = filled(nodeCount, 0);
    for (const { from, to, capacity } of edges) {
      this.arcsFrom[from].push(this.head.length);
      this.arcsFrom[to].push(this.head.length + 1);
      this.head.push(to, from);
      this.spare.push(capacity, 0);
    }
  }

  /**
   * Fills the edges that leave the source. What it reaches over infinite edges counts as part of it, which keeps every
   * excess finite. Returns false if that includes the sink.
   */
  flood(source: number): boolean {
    const { arcsFrom, head, spare } = this;
    const flooded = new Set([source]);
    for (const node of flooded) for (const arc of arcsFrom[node]) if (spare[arc] === Infinity) flooded.add(head[arc]);
    for (const node of flooded) {
      for (const arc of arcsFrom[node]) {
        if (!flooded.has(head[arc])) this.excess[head[arc]] += spare[arc];
        spare[arc] = 0;
      }
    }
    return !flooded.has(this.sink);
  }

  /** Moves all the excess that it can to the sink, and leaves the heights exact. */
  drain(): void {
    for (let queue = this.measureHeights(); queue.length > 0; queue = this.measureHeights()) {
      for (const node of queue) this.discharge(node, queue);
    }
  }

  reachesSink(node: number): boolean {
    return this.height[node] < this.nodeCount;
  }

  /** Returns the nodes whose excess can still move, farthest first so that it gathers on its way. */
  private measureHeights(): number[] {
    const { head, spare, height, sink } = this;
    this.nextArc.fill(0);
    this.rises.fill(0);
    height.fill(this.nodeCount);
    height[sink] = 0;
    const reached = [sink];
    for (const node of reached) {
      for (const arc of this.arcsFrom[node]) {
        if (spare[arc ^ 1] === 0 || this.reachesSink(head[arc])) continue;
        height[head[arc]] = height[node] + 1;
        reached.push(head[arc]);
      }
    }
    return reached.filter((node) => node !== sink && this.excess[node] > 0).reverse();
  }

  /** Pushes a node's excess downhill, raising the node when nothing is. */
  private discharge(node: number, queue: number[]): void {
    const { head, spare, height, excess, nextArc } = this;
    const arcs = this.arcsFrom[node];
    for (; nextArc[node] < arcs.length; nextArc[node]++) {
      const arc = arcs[nextArc[node]];
      const to = head[arc];
      if (spare[arc] === 0 || height[to] >= height[node]) continue;
      if (excess[to] === 0 && to !== this.sink) queue.push(to);
      const amount = Math.min(excess[node], spare[arc]);
      excess[node] -= amount;
      excess[to] += amount;
      spare[arc] -= amount;
      spare[arc ^ 1] += amount;
      if (spare[arc] < TOLERANCE * (arc & 1 ? amount : spare[arc ^ 1])) spare[arc] = 0;
      if (excess[node] === 0) return;
    }
    nextArc[node] = 0;
    height[node] = this.nodeCount;
    for (const arc of arcs) if (spare[arc] > 0) height[node] = Math.min(height[node], height[head[arc]] + 1);
    if (this.reachesSink(node) && ++this.rises[node] <= MAX_RISES) queue.push(node);
  }
}
