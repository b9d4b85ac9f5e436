/** Estimates chose the changes, but `maxGrowth` holds for what was really written. The least fit are undone first. */
import type { Budget } from './budget';
import type { FunctionCompiler } from './function';

/** In minified bytes. Undoing less frees next to nothing, and the guess that the function is cold may be wrong. */
const LEAST_GROWTH_UNDONE = 16;

interface Actions {
  /** The growth of the whole file. */
  measure(): number;
  /** The functions that have been written, and how much one has grown. */
  written(): FunctionCompiler[];
  growthOf(compiler: FunctionCompiler): number;
  /** Compiles a function again, with less room. */
  shrink(compiler: FunctionCompiler, excess: number): void;
  /** Leaves a function as it was. Undefined if every function must be written. */
  giveUp: ((compiler: FunctionCompiler) => void) | undefined;
}

export function enforceLimit({ limit }: Budget, { measure, written, growthOf, shrink, giveUp }: Actions): void {
  const fitness = (compiler: FunctionCompiler): number =>
    (compiler.callsLeft * compiler.saved) / Math.max(1, growthOf(compiler));
  // Long constants grow a function too, and should not cost a hot one its copies.
  const canYield = (compiler: FunctionCompiler): boolean =>
    compiler.hasCopies || (giveUp !== undefined && growthOf(compiler) >= LEAST_GROWTH_UNDONE);
  for (let excess = measure() - limit; excess > 0; excess = measure() - limit) {
    const grown = written().filter(canYield);
    if (!grown.some(({ hasCopies }) => hasCopies)) return;
    for (const compiler of grown.sort((a, b) => fitness(a) - fitness(b))) {
      const before = growthOf(compiler);
      if (compiler.hasCopies) shrink(compiler, excess);
      else giveUp!(compiler);
      excess -= before - growthOf(compiler);
      // A function that has kept most of its growth may still be the least fit.
      if (excess <= 0 || growthOf(compiler) >= Math.max(LEAST_GROWTH_UNDONE, before / 2)) break;
    }
  }
}
