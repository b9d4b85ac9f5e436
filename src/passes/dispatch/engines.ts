/**
 * What a dispatch costs on the two kinds of interpreter, in tests of one integer. V8 jumps through a table where the
 * cases are dense integers, after checks that cost as much as six tests. QuickJS always tries the cases in turn.
 */
import type { Block } from '../../ir/types';
import type { Primitive } from '../../values/primitive';

export interface Cost {
  v8: number;
  quickjs: number;
}

export interface Case {
  value: Primitive;
  target: Block;
  /** The share of all dispatches that take it. */
  weight: number;
}

/** Measured on `node --jitless` and quickjs-emscripten. */
export const RANGE_TEST: Cost = { v8: 1.4, quickjs: 1 };
export const TYPE_TEST: Cost = { v8: 1, quickjs: 7 };
const STRING_TEST: Cost = { v8: 1.9, quickjs: 3.4 };
const CASE_TEST: Cost = { v8: 1, quickjs: 1 };
const IF_TEST: Cost = { v8: 1.2, quickjs: 0.9 };

const TABLE_JUMP = 6;
/** V8's `--switch-table-min-cases` and `--switch-table-spread-threshold`. */
const FEWEST_TABLE_CASES = 6;
const WIDEST_TABLE_SPREAD = 3;

export const plus = (a: Cost, b: Cost, times = 1): Cost => ({
  v8: a.v8 + b.v8 * times,
  quickjs: a.quickjs + b.quickjs * times,
});

export const mean = ({ v8, quickjs }: Cost): number => (v8 + quickjs) / 2;

export const weightOf = (cases: readonly { weight: number }[]): number =>
  cases.reduce((sum, { weight }) => sum + weight, 0);

export function getsTable(cases: readonly Case[]): boolean {
  let [low, high] = [Infinity, -Infinity];
  for (const { value } of cases) {
    if (typeof value !== 'number' || !Number.isInteger(value) || Math.abs(value) >= 2 ** 30) return false;
    [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  return cases.length >= FEWEST_TABLE_CASES && high - low < WIDEST_TABLE_SPREAD * cases.length;
}

function costInTurn(cases: readonly Case[], missed: number, plainTest: Cost): Cost {
  let cost: Cost = { v8: 0, quickjs: 0 };
  let reaching = weightOf(cases) + missed;
  for (const { value, weight } of cases) {
    cost = plus(cost, typeof value === 'string' ? STRING_TEST : plainTest, reaching);
    reaching -= weight;
  }
  return cost;
}

/** `missed` is the share of dispatches that come here and match none of the cases. */
export const costOfIfs = (cases: readonly Case[], missed: number): Cost => costInTurn(cases, missed, IF_TEST);

export function costOfSwitch(cases: readonly Case[], missed: number): Cost {
  const cost = costInTurn(cases, missed, CASE_TEST);
  return getsTable(cases) ? { ...cost, v8: TABLE_JUMP * (weightOf(cases) + missed) } : cost;
}
