import { BitSet } from './bit-set';
import { createDigraph, type Digraph, filled } from './digraph';
import { buildDjGraph } from './dj-graph';
import { eliminate } from './elimination';
import type { Equation, PathAlgebra } from './path-algebra';

/** Each node turns a set x into generate ∪ (x − kill), in the direction of the problem. */
export interface BitVectorProblem {
  size: number;
  direction: 'forward' | 'backward';
  /** Whether a fact must hold on all paths (the greatest fixpoint) or on some path (the least). */
  meet: 'all' | 'some';
  generate: readonly BitSet[];
  kill: readonly BitSet[];
  /** What holds before the entry or, going backward, after the exits. Empty by default. */
  boundary?: BitSet;
}

/** By node, in program order whatever the direction. Every set is the caller's own to change. */
export interface BitVectorSolution {
  before: BitSet[];
  after: BitSet[];
}

/** The function x => generate ∪ (x ∩ preserve). */
interface Transfer {
  preserve: BitSet;
  generate: BitSet;
}

/**
 * Going forward, unreachable nodes affect nothing, and start from the full set ('all') or the empty one ('some').
 * Going backward, the exits are the nodes without successors and also every node that cannot reach one of those, so
 * that nothing is anticipated only because a loop never ends.
 */
export function solveBitVectors(graph: Digraph, problem: BitVectorProblem): BitVectorSolution {
  const { size, generate, kill, boundary = new BitSet(size) } = problem;
  const nodeCount = graph.successors.length;
  if (generate.length !== nodeCount || kill.length !== nodeCount) {
    throw new RangeError(`${nodeCount} nodes have ${generate.length} generate sets and ${kill.length} kill sets`);
  }
  // A fact holds on all paths unless it fails on some, so 'all' is solved as 'some' on the complements.
  const complemented = problem.meet === 'all';
  const algebra = somePathAlgebra(size);
  const transfers = generate.map((generated, node): Transfer => {
    if (generated.isEmpty() && kill[node].isEmpty()) return algebra.identity;
    if (!complemented) return { preserve: kill[node].clone().invert(), generate: generated };
    const preserve = generated.clone().invert();
    return { preserve, generate: intersection(preserve, kill[node]) };
  });

  const forward = problem.direction === 'forward';
  const paths = forward
    ? eliminate(buildDjGraph(graph), algebra, (from) => transfers[from])
    : eliminate(buildDjGraph(reverse(graph)), algebra, (from) => (from ? transfers[from - 1] : algebra.identity)).slice(
        1,
      );

  const initial = complemented ? boundary.clone().invert() : boundary;
  const inputs = paths.map((path) => (complemented ? apply(path, initial).invert() : apply(path, initial)));
  const outputs = inputs.map((input, node) => {
    const output = input.clone();
    output.subtract(kill[node]);
    output.unionWith(generate[node]);
    return output;
  });
  return forward ? { before: inputs, after: outputs } : { before: outputs, after: inputs };
}

/** The reversed graph, in which node 0 is a virtual exit and node n has become n + 1. */
function reverse({ successors, predecessors }: Digraph): Digraph {
  const reachesExit = successors.map((targets) => targets.length === 0);
  const queue = [...successors.keys()].filter((node) => reachesExit[node]);
  for (const node of queue) {
    for (const from of predecessors[node]) {
      if (!reachesExit[from]) queue.push(from);
      reachesExit[from] = true;
    }
  }
  const reversed: number[][] = [[]];
  for (let node = 0; node < successors.length; node++) {
    if (successors[node].length === 0 || !reachesExit[node]) reversed[0].push(node + 1);
    reversed.push(predecessors[node].map((from) => from + 1));
  }
  return createDigraph(reversed);
}

function somePathAlgebra(size: number): PathAlgebra<Transfer> {
  const empty = new BitSet(size);
  const full = new BitSet(size).fill();
  return {
    none: { preserve: empty, generate: empty },
    identity: { preserve: full, generate: empty },
    compose: composeTransfers,
    merge: (a, b) => ({ preserve: union(a.preserve, b.preserve), generate: union(a.generate, b.generate) }),
    // A second trip generates nothing that the first did not, and making no trip preserves everything.
    close: ({ generate }) => ({ preserve: full, generate }),
    // Iteration is exact here, and quick where the loop is dense.
    eliminationBudget: 1000,
    iterate: iterateTransfers,
  };
}

function composeTransfers(first: Transfer, second: Transfer): Transfer {
  return { preserve: intersection(first.preserve, second.preserve), generate: apply(second, first.generate) };
}

function iterateTransfers(system: Equation<Transfer>[]): Transfer[] {
  const values = system.map(({ constant }) => ({
    preserve: constant.preserve.clone(),
    generate: constant.generate.clone(),
  }));
  const queue = [...system.keys()];
  const queued = filled(system.length, true);
  for (const from of queue) {
    queued[from] = false;
    for (const [to, path] of system[from].feeds) {
      const { preserve, generate } = composeTransfers(values[from], path);
      const preservesMore = values[to].preserve.unionWith(preserve);
      const generatesMore = values[to].generate.unionWith(generate);
      if (queued[to] || !(preservesMore || generatesMore)) continue;
      queued[to] = true;
      queue.push(to);
    }
  }
  return values;
}

function apply({ preserve, generate }: Transfer, input: BitSet): BitSet {
  const output = intersection(input, preserve);
  output.unionWith(generate);
  return output;
}

function intersection(a: BitSet, b: BitSet): BitSet {
  const result = a.clone();
  result.intersectWith(b);
  return result;
}

function union(a: BitSet, b: BitSet): BitSet {
  const result = a.clone();
  result.unionWith(b);
  return result;
}
