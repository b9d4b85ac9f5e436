/**
 * Where the arms of a value have not become one expression, each returns it, and needs no variable and no label:
 *
 *     done: { if (a) { tmp = true; break done; } ... } return tmp;      ->      if (a) return true; ...
 */
import { isSynthetic } from '../ir/operations';
import type { EmitContext } from './context';
import type { Shape } from './shapes';

export function returnFromArms(context: EmitContext, shapes: readonly Shape[]): void {
  for (const shape of shapes) {
    const [last] = shape.reversedItems;
    const [next] = shape.targets;
    if (shape.ending.op !== 'jump' || next.ending.op !== 'return' || next.reversedItems.length > 0) continue;
    const result = last?.dest;
    if (!result || result !== next.ending.args[0] || !isSynthetic(result) || context.uses[result.id] > 1) continue;
    // A finalizer, or a handler of what a closing iterator throws, can cancel the `return`, which may then run again.
    if (last.op === 'step' || next.ending.comments || next.region?.landings.length) continue;
    const value = context.temporary(1);
    shape.reversedItems[0] = { ...last, dest: value };
    Object.assign(shape, { ending: { ...next.ending, args: [value] }, targets: [] });
    next.predecessorCount--;
  }
}
