import { type Digraph, filled } from './digraph';
import { buildDjGraph } from './dj-graph';
import { eliminate } from './elimination';
import type { Equation, PathAlgebra } from './path-algebra';

/** An endless loop counts as about a billion trips. */
const MAX_CYCLE_PROBABILITY = 1 - 2 ** -30;
/** Deep nests saturate here, so that sums and products of frequencies stay finite. */
const MAX_FREQUENCY = 1e100;
const SWEEPS = 64;

const expectedVisits: PathAlgebra<number> = {
  none: 0,
  identity: 1,
  compose: (first, second) => Math.min(first * second, MAX_FREQUENCY),
  merge: (a, b) => Math.min(a + b, MAX_FREQUENCY),
  close: (cycle) => 1 / (1 - Math.min(cycle, MAX_CYCLE_PROBABILITY)),
  // Iteration only estimates, so this is enough to eliminate any hundred unknowns.
  eliminationBudget: 100 ** 3 / 3 + 100 ** 2,
  iterate: extrapolateFlow,
};

/** Turns shares into probabilities. */
export function normalise(shares: number[]): number[] {
  const total = shares.reduce((sum, share) => sum + share, 0);
  return shares.map((share) => share / total);
}

/**
 * How often each node runs for one run of the entry, given the probability of each edge (parallel to `successors`).
 * Unreachable nodes get 0. Exact but for rounding, unless an irreducible loop has a densely connected core of over a
 * hundred nodes, which is estimated.
 */
export function solveFrequencies(graph: Digraph, probabilities: readonly (readonly number[])[]): number[] {
  return eliminate(buildDjGraph(graph), expectedVisits, (from, slot) => {
    const probability = probabilities[from]?.[slot];
    if (Number.isFinite(probability) && probability >= 0) return probability;
    throw new RangeError(`The edge ${from} -> ${graph.successors[from][slot]} has the probability ${probability}`);
  });
}

/**
 * Pushes the flow round the system. A hot loop would take millions of sweeps to drain, but in a dense one the flow
 * soon shrinks by the same ratio in every sweep, and the rest is a geometric series.
 */
function extrapolateFlow(system: Equation<number>[]): number[] {
  const { compose, merge, close } = expectedVisits;
  const waiting = system.map(({ constant }) => constant);
  const total = filled(system.length, 0);
  const latest = filled(system.length, 0);
  let moved = 0;
  let movedBefore = 0;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    movedBefore = moved;
    moved = 0;
    system.forEach(({ feeds }, from) => {
      const amount = compose(waiting[from], close(feeds.get(from) ?? 0));
      feeds.forEach((probability, to) => (waiting[to] += amount * probability));
      waiting[from] = 0;
      total[from] += latest[from] = amount;
      moved += amount;
    });
  }
  const sweepsToCome = moved === 0 ? 0 : close(moved / movedBefore) - 1;
  return total.map((sum, index) => merge(sum, latest[index] * sweepsToCome));
}
