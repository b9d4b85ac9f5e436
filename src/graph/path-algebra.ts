/** What elimination needs to know about the effect `F` of a set of paths. No operation may change its operands. */
export interface PathAlgebra<F> {
  /** The effect of having no path. */
  none: F;
  /** The effect of the empty path. */
  identity: F;
  /** One path and then the other. */
  compose(first: F, second: F): F;
  /** One path or the other. */
  merge(a: F, b: F): F;
  /** Any number of trips round a cycle, none included. */
  close(cycle: F): F;
  /** Elimination is cubic on a dense irreducible loop. After about this many compositions, `iterate` takes over. */
  eliminationBudget: number;
  /** Solves by iteration what is left of an irreducible loop that is too densely connected to eliminate. */
  iterate(system: Equation<F>[]): F[];
}

/** The unknown of an equation is its constant, merged with every unknown that feeds it, composed with that path. */
export interface Equation<F> {
  constant: F;
  /** The paths from this unknown, by the index of the equation that they feed. */
  feeds: Map<number, F>;
}

/** Composes, without work or allocation in the common case of an empty path. */
export function compose<F>(algebra: PathAlgebra<F>, first: F, second: F): F {
  if (first === algebra.identity) return second;
  return second === algebra.identity ? first : algebra.compose(first, second);
}

/** Merges, without work or allocation in the common case of a first path. */
export function merge<F>(algebra: PathAlgebra<F>, known: F | undefined, path: F): F {
  return known === undefined || known === algebra.none ? path : algebra.merge(known, path);
}
