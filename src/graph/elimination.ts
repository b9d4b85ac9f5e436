import { filled } from './digraph';
import type { DjGraph } from './dj-graph';
import { solveEquations } from './equations';
import { compose, type Equation, merge, type PathAlgebra } from './path-algebra';
import { findSiblingCycles } from './sibling-cycles';

/**
 * Sreedhar's elimination on the DJ graph. From the bottom of the dominator tree up, each node is expressed in terms of
 * its immediate dominator alone; one pass down the tree then gives the answers.
 *
 * This is the delayed variant. Substituting eagerly moves a J edge up one level at a time, which is quadratic when a
 * deep chain jumps to one exit. Here an edge waits until its target is solved, and the way up is compressed.
 *
 * `effectOf(from, slot)` is the effect of going from the start of `from` along `successors[from][slot]`.
 * Returns, by node, the effect of all paths from the start of the entry to its start: `none` if it is unreachable.
 */
export function eliminate<F>(dj: DjGraph, algebra: PathAlgebra<F>, effectOf: (from: number, slot: number) => F): F[] {
  const solver = new Elimination(dj, algebra, effectOf);
  const cycleOf = filled<number[] | undefined>(dj.idom.length, undefined);
  for (const cycle of findSiblingCycles(dj)) for (const member of cycle) cycleOf[member] = cycle;

  for (let index = dj.order.length - 1; index >= 0; index--) {
    // In reverse postorder, with a cycle in the place of its first member, siblings follow the siblings that feed them.
    for (const child of dj.children[dj.order[index]]) {
      const cycle = cycleOf[child];
      if (!cycle) solver.solveNode(child);
      else if (cycle[0] === child) solver.solveCycle(cycle);
    }
  }
  return solver.propagateDown();
}

class Elimination<F> {
  /** By node: the dominator in terms of which it is expressed, or itself while it is unsolved. */
  private readonly anchor: number[];
  /** By node: the effect of the paths from the start of its anchor to its own start. */
  private readonly fromAnchor: F[];
  // The edges that leave reachable nodes, in a linked list for each target.
  private readonly firstEdge: number[];
  private readonly nextEdge: number[] = [];
  private readonly edgeSource: number[] = [];
  private readonly edgeEffect: F[] = [];
  private readonly trail: number[] = [];

  constructor(
    private readonly dj: DjGraph,
    private readonly algebra: PathAlgebra<F>,
    effectOf: (from: number, slot: number) => F,
  ) {
    this.anchor = dj.idom.map((_, node) => node);
    this.fromAnchor = filled(dj.idom.length, algebra.identity);
    this.firstEdge = filled(dj.idom.length, -1);
    for (const from of dj.order) {
      const targets = dj.graph.successors[from];
      for (let slot = 0; slot < targets.length; slot++) {
        this.edgeSource.push(from);
        this.edgeEffect.push(effectOf(from, slot));
        this.firstEdge[targets[slot]] = this.nextEdge.push(this.firstEdge[targets[slot]]) - 1;
      }
    }
  }

  /** Solves a node that is fed only by its immediate dominator, by solved siblings and by itself. */
  solveNode(node: number): void {
    const { algebra } = this;
    let entering = algebra.none;
    let cycle = algebra.none;
    for (let edge = this.firstEdge[node]; edge >= 0; edge = this.nextEdge[edge]) {
      const path = this.liftEdge(edge);
      if (this.anchor[this.edgeSource[edge]] === node) cycle = merge(algebra, cycle, path);
      else entering = merge(algebra, entering, path);
    }
    this.attach(node, cycle === algebra.none ? entering : compose(algebra, entering, algebra.close(cycle)));
  }

  /** Solves siblings that feed one another. */
  solveCycle(members: number[]): void {
    const { algebra } = this;
    const system: Equation<F>[] = members.map(() => ({ constant: algebra.none, feeds: new Map() }));
    const equationOf = new Map(members.map((member, index) => [member, system[index]]));
    members.forEach((member, index) => {
      for (let edge = this.firstEdge[member]; edge >= 0; edge = this.nextEdge[edge]) {
        const path = this.liftEdge(edge);
        const source = equationOf.get(this.anchor[this.edgeSource[edge]]);
        if (source) source.feeds.set(index, merge(algebra, source.feeds.get(index), path));
        else system[index].constant = merge(algebra, system[index].constant, path);
      }
    });
    solveEquations(system, algebra).forEach((path, index) => this.attach(members[index], path));
  }

  propagateDown(): F[] {
    const { algebra, anchor, fromAnchor } = this;
    const fromEntry = filled(anchor.length, algebra.none);
    fromEntry[0] = algebra.identity;
    for (const node of this.dj.order) fromEntry[node] = compose(algebra, fromEntry[anchor[node]], fromAnchor[node]);
    return fromEntry;
  }

  private attach(node: number, fromDominator: F): void {
    this.anchor[node] = this.dj.idom[node];
    this.fromAnchor[node] = fromDominator;
  }

  /** Anchors the edge's source at its nearest unsolved dominator, and returns the effect from there to the target. */
  private liftEdge(edge: number): F {
    const { algebra, anchor, fromAnchor, trail } = this;
    const source = this.edgeSource[edge];
    for (let node = source; anchor[anchor[node]] !== anchor[node]; node = anchor[node]) trail.push(node);
    while (trail.length > 0) {
      const node = trail.pop()!;
      fromAnchor[node] = compose(algebra, fromAnchor[anchor[node]], fromAnchor[node]);
      anchor[node] = anchor[anchor[node]];
    }
    return compose(algebra, fromAnchor[source], this.edgeEffect[edge]);
  }
}
