/** Sells a file's budget to its functions in rounds, at a falling price. */
import type { FunctionUnit } from '../scope/types';
import type { Budget } from './budget';
import type { FunctionCompiler } from './function';

/** The share of its calls that a function is taken to keep, however many have been inlined. */
const KEPT_BY_COUNT = 0.01;
const KEPT_BY_ESTIMATE = 0.3;
/** A function that is left with less than this share of the calls that it grew for starts again. */
const SHARE_THAT_RESTARTS = 1 / 8;
/** Inlined calls bring further calls with them, to about this depth. */
const RECOUNTS = 3;

type Compilers = ReadonlyMap<FunctionUnit, FunctionCompiler>;

interface Actions {
  grow(compiler: FunctionCompiler): void;
  finish(compiler: FunctionCompiler): void;
  restart(compiler: FunctionCompiler): void;
  /** Whether every call of the function has been inlined. */
  isUnneeded(unit: FunctionUnit): boolean;
}

/** The actions may replace or remove entries of `compilers`. */
export function holdAuction(budget: Budget, compilers: Compilers, actions: Actions): void {
  const { grow, finish, restart, isUnneeded } = actions;
  const all = (): FunctionCompiler[] => [...compilers.values()];
  budget.setFloor(all().reduce((total, { isProfiled, calls, cost }) => total + (isProfiled ? calls * cost : 0), 0));
  for (const bidders of rounds(budget, all)) {
    for (const compiler of bidders) if (compiler.isProfiled || budget.workLeft > 0) grow(compiler);
    recountCalls(compilers, isUnneeded);
    for (const compiler of all()) {
      // With no floor, every change that fits is wanted.
      if (budget.floor === 0 || compiler.callsLeft >= SHARE_THAT_RESTARTS * compiler.callsWhenGrown) continue;
      budget.spent -= compiler.spent;
      restart(compiler);
    }
  }
  budget.reopen();
  all().forEach(finish);
  for (const bidders of rounds(budget, all)) bidders.forEach(finish);
}

/** Lowers the price for each round, and gives the functions that meet it, the highest bidder first. */
function* rounds(budget: Budget, all: () => FunctionCompiler[]): Generator<FunctionCompiler[]> {
  const bestBid = ({ offers }: FunctionCompiler): number =>
    offers.reduce((best, { fitness }) => Math.max(best, fitness), -1);
  while (budget.lowerPrice(all().flatMap(({ offers }) => offers))) {
    yield all()
      .map((compiler) => ({ compiler, bid: bestBid(compiler) }))
      .filter(({ bid }) => bid >= budget.price)
      .sort((a, b) => b.bid - a.bid)
      .map(({ compiler }) => compiler);
  }
}

/** A function that has been inlined where it was hot is no longer worth as much. */
function recountCalls(compilers: Compilers, isUnneeded: Actions['isUnneeded']): void {
  const takers = [...compilers.values()].filter(({ callsTaken }) => callsTaken.size > 0);
  for (let round = 0; round < RECOUNTS; round++) {
    const taken = new Map<FunctionUnit, number>();
    for (const { callsTaken, callsLeft } of takers)
      for (const [unit, frequency] of callsTaken) taken.set(unit, (taken.get(unit) ?? 0) + callsLeft * frequency);
    for (const [unit, count] of taken) {
      const callee = compilers.get(unit);
      if (!callee) continue;
      const left = Math.max(
        callee.calls - count,
        callee.calls * (callee.isProfiled ? KEPT_BY_COUNT : KEPT_BY_ESTIMATE),
      );
      callee.callsLeft = isUnneeded(unit) ? KEPT_BY_COUNT * left : left;
    }
  }
}
