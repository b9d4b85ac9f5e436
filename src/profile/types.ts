/** What the optimiser asks of a profile, whatever format it came in. */
import type * as t from '@babel/types';

export interface FunctionProfile {
  /** How often the function was entered. Zero means that it never ran. */
  calls: number;
  /**
   * How often evaluation of a node of this function began, or undefined where the profile cannot tell. Asked of:
   * `if`, loop and `switch` statements, the arms of `if` and `?:`, loop bodies, `SwitchCase`s (entries to the
   * body, by match or by falling through), `CatchClause`s, and the right operands of `&&`, `||` and `??`.
   */
  countOf(node: t.Node): number | undefined;
}

export interface FileProfile {
  /** Whether the profile checked the assumptions. */
  isChecked: boolean;
  /** Undefined where the profile knows nothing of the function, or the function has changed since. */
  ofFunction(node: t.Function): FunctionProfile | undefined;
  /** False where the profile checked the assumptions, and this function has changed since or was not recorded. */
  vouchesFor(node: t.Function): boolean;
  /** False where the profile checked the assumptions, and this pattern failed or is not one that a check looks at. */
  vouchesForPattern(node: t.ObjectPattern): boolean;
  /** The member expressions and operators at which a checked run saw an assumption fail. */
  failedSites: ReadonlySet<t.Node>;
}
