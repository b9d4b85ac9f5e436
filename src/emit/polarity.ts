/**
 * Which way round a hot test runs faster. QuickJS executes each `!`, and goes straight from an operand of `&&` to the
 * `else` arm, but from one of `||` only by way of the stack. On any interpreter, the first arm must jump over the second.
 */
import type { Decision } from './shapes';
import { plainForm, type Test } from './tests';

/** In simple operations, summed over V8's interpreter and QuickJS. */
const COST_OF_A_BANG = 1.5;
const COST_OF_A_DETOUR = 1.5;
const COST_OF_A_JUMP = 2.2;
/** For less than this, the source's own order is worth more. */
const LEAST_SAVING = 0.4;

/** `isDirect`: a false result goes straight to the other arm. */
function measure(test: Test, isDirect: boolean): { chance: number; cost: number } {
  if (test.kind === 'not') {
    const { chance, cost } = measure(test.inner, false);
    return { chance: 1 - chance, cost: cost + COST_OF_A_BANG };
  }
  if (!('left' in test)) return { chance: test.chance, cost: 0 };
  const isAnd = test.kind === '&&';
  const [left, right] = [measure(test.left, isDirect && isAnd), measure(test.right, isDirect)];
  const goesOn = isAnd ? left.chance : 1 - left.chance;
  return {
    chance: goesOn * right.chance + (isAnd ? 0 : left.chance),
    cost: left.cost + goesOn * right.cost + (isDirect && isAnd ? 0 : COST_OF_A_DETOUR),
  };
}

/** Whether the arm that would come second should come first. `addsJump` tells what each order does to its first arm. */
export function isFasterTurned({ test }: Decision, negated: boolean, addsJump: (negated: boolean) => boolean): boolean {
  const costOf = (way: boolean): number => {
    const { chance, cost } = measure(plainForm(test, way), true);
    return cost + (addsJump(way) ? chance * COST_OF_A_JUMP : 0);
  };
  return costOf(negated) - costOf(!negated) >= LEAST_SAVING;
}
