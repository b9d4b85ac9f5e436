import { createDigraph, type Digraph, filled } from './digraph';
import { buildDjGraph, type DjGraph, hasIrreducibleLoop } from './dj-graph';
import { findLoops, type Loop } from './loops';
import { indexOfDominator } from './sibling-cycles';

/** A graph whose nodes stand for those of another. The other's nodes come first, under their own numbers. */
export interface CopiedGraph {
  /** By node: the input node that it is, or copies. */
  origin: number[];
  successors: number[][];
}

/**
 * An irreducible loop in outline. Node 0 is everything outside it, and node i + 1 is `roots[i]` with all that this
 * dominates in the loop: a part that is copied whole or not at all. There are no parallel edges or self-loops.
 */
export interface LoopOutline {
  roots: readonly number[];
  successors: number[][];
  sizes: number[];
}

/** Returns the node of the outline that is to become the loop's only entry. */
export type HeaderChoice = (outline: LoopOutline) => number;

export interface CopyLimits {
  size: number;
  nodes: number;
}

/**
 * Makes a graph reducible by peeling. One root of an irreducible loop is chosen as its header, and whatever the other
 * entries reach before they come to the header is copied in front of the loop:
 *
 *     0 -> a, 0 -> b, a <-> b     becomes     0 -> a, 0 -> b' -> a, a <-> b
 *
 * Cycles that avoid the header can still have several entries, in the loop and in the copy. The next round takes those.
 * Returns undefined as soon as a limit is passed.
 */
export function peelUntilReducible(
  graph: Digraph,
  sizes: readonly number[],
  limits: CopyLimits,
  chooseHeader: HeaderChoice,
): { copied: CopiedGraph; addedSize: number } | undefined {
  const copied = { origin: sizes.map((_, node) => node), successors: graph.successors.map((targets) => [...targets]) };
  let addedSize = 0;
  for (let dj = buildDjGraph(graph); hasIrreducibleLoop(dj); dj = buildDjGraph(createDigraph(copied.successors))) {
    const round = new PeelingRound(dj, copied, sizes);
    for (const loop of round.innerLoopsFirst) {
      if (!loop.reducible) addedSize += round.peel(loop, loop.roots[chooseHeader(round.outline(loop)) - 1]);
      if (addedSize === Infinity || addedSize > limits.size) return undefined;
      if (copied.origin.length - sizes.length > limits.nodes) return undefined;
      round.finish(loop);
    }
  }
  return { copied, addedSize };
}

/** Peels every loop once, on one analysis of the graph. A new copy counts as being where its original is. */
class PeelingRound {
  readonly innerLoopsFirst: Loop[];
  /** By node: the node of the analysed graph that it is, or copies. */
  private readonly analysed: number[];
  /** By node of the analysed graph: its reachable predecessors, new copies included. */
  private readonly sources: number[][];
  /** By loop: the size found so far under each of its roots. Inner loops add theirs as they are finished. */
  private readonly rootSizes = new Map<Loop, number[]>();

  constructor(
    private readonly dj: DjGraph,
    private readonly copied: CopiedGraph,
    private readonly sizes: readonly number[],
  ) {
    const { loops, innermost } = findLoops(dj);
    this.innerLoopsFirst = loops.reverse();
    this.analysed = copied.origin.map((_, node) => node);
    this.sources = dj.graph.predecessors.map((sources) => sources.filter((from) => dj.rank[from] >= 0));
    for (const loop of loops) this.rootSizes.set(loop, filled(loop.roots.length, 0));
    innermost.forEach((loop, node) => this.addSize(loop, node, sizes[copied.origin[node]]));
  }

  outline(loop: Loop): LoopOutline {
    const sizes = [0, ...this.rootSizes.get(loop)!];
    const successors = sizes.map((): number[] => []);
    loop.roots.forEach((root, index) => {
      for (const source of this.sources[root]) {
        const from = indexOfDominator(loop.roots, this.analysed[source], this.dj) + 1;
        if (from !== index + 1 && successors[from].at(-1) !== index + 1) successors[from].push(index + 1);
      }
    });
    return { roots: loop.roots, successors, sizes };
  }

  /** Returns the size that it added. */
  peel(loop: Loop, header: number): number {
    const { analysed, sources } = this;
    const { origin, successors } = this.copied;
    const sideEntries = new Set(loop.entries.filter((entry) => entry !== header));
    const outsiders = new Set([...sideEntries].flatMap((entry) => sources[entry]));

    const copyOf = new Map<number, number>();
    for (const entry of sideEntries) copyOf.set(entry, origin.length + copyOf.size);
    const firstCopy = origin.length;
    const redirect = (to: number): number => {
      if (to === header || !loop.contains(analysed[to])) return to;
      if (!copyOf.has(to)) copyOf.set(to, firstCopy + copyOf.size);
      return copyOf.get(to)!;
    };
    let addedSize = 0;
    // The map grows as it is walked, in the order of the copies' numbers.
    for (const [node, copy] of copyOf) {
      origin.push(origin[node]);
      analysed.push(analysed[node]);
      successors.push(successors[node].map(redirect));
      for (const to of successors[copy]) if (to < sources.length) sources[to].push(copy);
      addedSize += this.sizes[origin[node]];
    }
    for (const from of outsiders) {
      if (!loop.contains(analysed[from])) successors[from] = successors[from].map(redirect);
    }
    this.addSize(loop, header, addedSize);
    return addedSize;
  }

  finish(loop: Loop): void {
    for (const size of this.rootSizes.get(loop)!) this.addSize(loop.parent, loop.header, size);
  }

  private addSize(loop: Loop | undefined, node: number, size: number): void {
    if (loop) this.rootSizes.get(loop)![indexOfDominator(loop.roots, node, this.dj)] += size;
  }
}
