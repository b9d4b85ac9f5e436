import { type Digraph, filled } from './digraph';
import { buildDjGraph, type DjGraph, hasIrreducibleLoop } from './dj-graph';
import { findSiblingCycles, indexOfDominator } from './sibling-cycles';

export interface Loop {
  /** The first entry. An irreducible loop can share it with a reducible loop directly inside. */
  header: number;
  /** The nodes that have a predecessor outside the loop, in reverse postorder. Just the header if it is reducible. */
  entries: number[];
  /** The loop's highest nodes in the dominator tree, in reverse postorder: its entries and their siblings in it. */
  roots: number[];
  reducible: boolean;
  parent: Loop | undefined;
  /** 1 for an outermost loop. */
  depth: number;
  /** Constant time; the nodes of nested loops count. */
  contains(node: number): boolean;
}

export interface LoopForest {
  /** Outer loops before inner ones: a preorder of the forest, with siblings in the reverse postorder of their headers. */
  loops: Loop[];
  /** By node. */
  innermost: (Loop | undefined)[];
}

class ForestLoop implements Loop {
  parent: ForestLoop | undefined = undefined;
  depth = 1;
  entries: number[];
  readonly header: number;
  readonly reducible: boolean;
  /** This loop and those inside it are the `loopCount` loops from `index` on in the forest's list. */
  index = 0;
  loopCount = 1;
  /** Union-find link towards the outermost loop found so far. */
  collapsedInto: ForestLoop = this;

  constructor(
    readonly roots: number[],
    private readonly innermost: readonly (ForestLoop | undefined)[],
  ) {
    this.header = roots[0];
    this.reducible = roots.length === 1;
    this.entries = [this.header];
  }

  contains(node: number): boolean {
    const inner = this.innermost[node];
    return inner !== undefined && this.index <= inner.index && inner.index < this.index + this.loopCount;
  }
}

/**
 * Sreedhar's loop forest. From the bottom of the dominator tree up, the target of back edges heads a reducible loop,
 * and siblings that reach one another through cross edges make an irreducible loop around their own reducible ones.
 */
export function findLoops(dj: DjGraph): LoopForest {
  const { graph, order, rank, dominates } = dj;
  const innermost = filled<ForestLoop | undefined>(rank.length, undefined);
  const found: ForestLoop[] = [];
  const cycles = findSiblingCycles(dj).sort((a, b) => rank[a[0]] - rank[b[0]]);
  const pending: number[] = [];

  // Backwards through reverse postorder, a node comes after all that it dominates, and a cycle's first member last.
  for (let index = order.length - 1; index > 0; index--) {
    const node = order[index];
    for (const from of graph.predecessors[node]) if (dominates(node, from)) pending.push(from);
    if (pending.length > 0) {
      const loop = (innermost[node] = new ForestLoop([node], innermost));
      collapse(loop, pending, dj, innermost);
      found.push(loop);
    }
    if (cycles.length > 0 && cycles[cycles.length - 1][0] === node) {
      found.push(collapseIrreducible(cycles.pop()!, dj, innermost));
    }
  }
  return { loops: listInPreorder(found.reverse()), innermost };
}

/** Whether every cycle among the reachable nodes has a single entry. */
export function isReducible(graph: Digraph): boolean {
  // A cycle of several nodes needs an edge to a lower number, and most small graphs have none.
  const ascends = graph.successors.every((targets, from) => targets.every((to) => to >= from));
  return ascends || !hasIrreducibleLoop(buildDjGraph(graph));
}

function collapseIrreducible(siblings: number[], dj: DjGraph, innermost: (ForestLoop | undefined)[]): ForestLoop {
  const loop = new ForestLoop(siblings, innermost);
  for (const node of siblings) {
    const own = innermost[node];
    if (own) nest(own, loop);
    else innermost[node] = loop;
  }
  const pending: number[] = [];
  loop.entries = [];
  for (const node of siblings) {
    let entered = false;
    for (const from of dj.graph.predecessors[node]) {
      if (indexOfDominator(siblings, from, dj) >= 0) pending.push(from);
      else if (dj.rank[from] >= 0) entered = true;
    }
    if (entered) loop.entries.push(node);
  }
  collapse(loop, pending, dj, innermost);
  return loop;
}

/** Adds to `loop` whatever reaches the `pending` nodes without passing through it, stepping over inner loops whole. */
function collapse(loop: ForestLoop, pending: number[], dj: DjGraph, innermost: (ForestLoop | undefined)[]): void {
  const { predecessors } = dj.graph;
  while (pending.length > 0) {
    const node = pending.pop()!;
    if (dj.rank[node] < 0) continue;
    const own = innermost[node];
    if (!own) {
      innermost[node] = loop;
      for (const from of predecessors[node]) pending.push(from);
      continue;
    }
    const inner = outermostAround(own);
    if (inner === loop) continue;
    nest(inner, loop);
    for (const entry of inner.entries) for (const from of predecessors[entry]) pending.push(from);
  }
}

function nest(inner: ForestLoop, outer: ForestLoop): void {
  inner.parent = inner.collapsedInto = outer;
  outer.loopCount += inner.loopCount;
}

function outermostAround(start: ForestLoop): ForestLoop {
  let loop = start;
  while (loop.collapsedInto !== loop) {
    loop.collapsedInto = loop.collapsedInto.collapsedInto;
    loop = loop.collapsedInto;
  }
  return loop;
}

function listInPreorder(outerFirst: ForestLoop[]): ForestLoop[] {
  const loops = outerFirst.slice();
  // By the index of a loop: where its next child goes.
  const nextChild = filled(loops.length, 0);
  let nextRoot = 0;
  for (const loop of outerFirst) {
    if (loop.parent) {
      loop.depth = loop.parent.depth + 1;
      loop.index = nextChild[loop.parent.index];
      nextChild[loop.parent.index] += loop.loopCount;
    } else {
      loop.index = nextRoot;
      nextRoot += loop.loopCount;
    }
    nextChild[loop.index] = loop.index + 1;
    loops[loop.index] = loop;
  }
  return loops;
}
