/**
 * Where the variable for a method can go if its caller is outside the function that defines it, as it is where each
 * lowered class has a function of its own.
 */
import { isMadeOnceIn, takesVariables, topScopeOf } from './methods';
import { isInside } from './sites';
import type { FunctionUnit, Scope, Unit } from './types';

/**
 * The top scope of the innermost function around both. All that they can both name belongs to one run of it, so every
 * closure that the variable can come to hold does what the inlined code does.
 */
export function sharedHomeOf(
  method: FunctionUnit,
  caller: Unit,
  runsOnce: (definer: FunctionUnit) => boolean,
): Scope | undefined {
  let owner = method.parent!;
  for (; !isInside(caller, owner); owner = owner.parent!) {
    if (owner.kind === 'initializer' || (owner.kind === 'function' && !runsOnce(owner as FunctionUnit)))
      return undefined;
  }
  const home = topScopeOf(owner);
  return home && takesVariables(home) && isMadeOnceIn(method, home) ? home : undefined;
}
