import { filled } from './digraph';
import { compose, type Equation, merge, type PathAlgebra } from './path-algebra';

/** On top of the algebra's budget, so that a sparse system is eliminated completely whatever its size. */
const WORK_PER_UNKNOWN = 8;

/** An eliminated unknown, in terms of those that were left at the time. */
interface Pivot<F> {
  unknown: number;
  constant: F;
  sources: [number, F][];
  repeat: F;
}

/** Solves the equations of one irreducible loop by sparse Gaussian elimination, consuming them. */
export function solveEquations<F>(system: Equation<F>[], algebra: PathAlgebra<F>): F[] {
  const fedBy = system.map(() => new Set<number>());
  system.forEach(({ feeds }, from) => feeds.forEach((_, to) => fedBy[to].add(from)));
  const remaining = new Set(system.keys());
  const pivots: Pivot<F>[] = [];

  // The unknowns with the fewest paths through them go first, which keeps a sparse system sparse.
  let workLeft = algebra.eliminationBudget + WORK_PER_UNKNOWN * system.length;
  for (let maxPaths = 1; remaining.size > 0 && maxPaths <= workLeft; maxPaths *= 2) {
    const queue = [...remaining];
    for (const unknown of queue) {
      const paths = fedBy[unknown].size * system[unknown].feeds.size;
      if (!remaining.has(unknown) || paths > Math.min(maxPaths, workLeft)) continue;
      workLeft -= paths;
      remaining.delete(unknown);
      pivots.push(eliminateUnknown(unknown, system, fedBy, algebra));
      for (const from of fedBy[unknown]) queue.push(from);
      for (const to of system[unknown].feeds.keys()) queue.push(to);
    }
  }

  const values = filled(system.length, algebra.none);
  if (remaining.size > 0) {
    const core = [...remaining];
    algebra.iterate(restrict(system, core)).forEach((value, index) => (values[core[index]] = value));
  }
  for (const { unknown, constant, sources, repeat } of pivots.reverse()) {
    let value = constant;
    for (const [from, path] of sources) value = merge(algebra, value, compose(algebra, values[from], path));
    values[unknown] = compose(algebra, value, repeat);
  }
  return values;
}

/** Replaces the paths through an unknown by direct ones from its sources to its targets. */
function eliminateUnknown<F>(
  unknown: number,
  system: Equation<F>[],
  fedBy: Set<number>[],
  algebra: PathAlgebra<F>,
): Pivot<F> {
  const { constant, feeds } = system[unknown];
  const cycle = feeds.get(unknown);
  const repeat = cycle === undefined ? algebra.identity : algebra.close(cycle);
  feeds.delete(unknown);
  fedBy[unknown].delete(unknown);

  const sources: [number, F][] = [];
  for (const from of fedBy[unknown]) {
    sources.push([from, system[from].feeds.get(unknown)!]);
    system[from].feeds.delete(unknown);
  }
  for (const [to, path] of feeds) {
    const onward = compose(algebra, repeat, path);
    system[to].constant = merge(algebra, system[to].constant, compose(algebra, constant, onward));
    fedBy[to].delete(unknown);
    for (const [from, inward] of sources) {
      const direct = system[from].feeds;
      direct.set(to, merge(algebra, direct.get(to), compose(algebra, inward, onward)));
      fedBy[to].add(from);
    }
  }
  return { unknown, constant, sources, repeat };
}

function restrict<F>(system: Equation<F>[], unknowns: number[]): Equation<F>[] {
  const renumbered = new Map(unknowns.map((unknown, index) => [unknown, index]));
  return unknowns.map((unknown) => ({
    constant: system[unknown].constant,
    feeds: new Map([...system[unknown].feeds].map(([to, path]) => [renumbered.get(to)!, path])),
  }));
}
