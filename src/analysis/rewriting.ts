/**
 * What writing a function back gains by itself. Interpreters check the dead zone of every `let` and `const` each time,
 * and the writer makes those that need no check into `var`s.
 */
import { forEachOperation } from '../ir/operations';
import { loopsOf } from '../ir/tidy';
import type { FunctionIr, Operand } from '../ir/types';
import { hasDeadZone } from '../scope/types';
import { frequenciesOf } from './cost';

const COST_OF_A_CHECK = 0.1;
/** So slight a gain is worth a rewrite only in long loops, or where a profile has seen it add up. */
const LEAST_CHECKS_IN_LOOPS = 24;
const LEAST_MEASURED_CHECKS = 20_000;

const isChecked = (operand: Operand | undefined): boolean =>
  operand?.kind === 'variable' && !operand.pinned && operand.binding !== undefined && hasDeadZone(operand.binding);

export function gainOfRewriting(fn: FunctionIr, measuredCalls: number | undefined): number {
  if (fn.blocks.length === 1 && measuredCalls === undefined) return 0;
  if (!fn.variables.some(isChecked)) return 0;
  let [checks, inLoops] = [0, 0];
  forEachOperation(fn, ({ args, dest }, { id }) => {
    const count = args.filter(isChecked).length + Number(isChecked(dest));
    checks += count * frequenciesOf(fn)[id];
    if (loopsOf(fn).innermost[id]) inLoops += count;
  });
  const addsUp =
    measuredCalls === undefined ? inLoops >= LEAST_CHECKS_IN_LOOPS : measuredCalls * checks >= LEAST_MEASURED_CHECKS;
  return addsUp ? COST_OF_A_CHECK * checks : 0;
}
