/** What is true of a whole file's names and tables. */
import type * as t from '@babel/types';
import type { Primitive } from '../values/primitive';
import type { FunctionUnit, Reference, Scope, Site, Unit } from '../scope/types';

export type KnownValue =
  | { kind: 'primitive'; value: Primitive }
  /** A closure over the very instances of the outer scopes that it shares with the reader. */
  | { kind: 'function'; unit: FunctionUnit }
  /** An object that cannot be called and is not `document.all`. Objects made at different sites differ. */
  | { kind: 'object'; site: t.Node }
  | { kind: 'unknown' };

export interface FileFacts {
  /** Whether other modules may use the exports before the body has finished. */
  readonly canBeInCycle: boolean;

  /** Whether the file plainly reads the `caller` or the `arguments` of a function. */
  readonly readsTheStack: boolean;

  /** Whether the file leaves the prototypes of plain objects and arrays, and array iteration, alone. */
  hasPlainPrototypes(): boolean;

  /** Whether the file leaves `call` and `bind` of `Function.prototype` alone. */
  hasOriginalCall(): boolean;

  /**
   * Whether the function runs at most once for each run of `home`, and has reached its end whenever `reader` starts,
   * by way of calls that no later tool may drop.
   */
  hasRunOnce(unit: FunctionUnit, home: Scope, reader: Unit): boolean;

  /** Whether the code at `site`, which `unit` runs, has ended normally whenever `reader`, a function inside `unit`, starts. */
  hasRunBefore(site: Site, unit: Unit, reader: Unit): boolean;

  /** Whether the reference certainly runs outside its binding's dead zone. True of bindings that have none. */
  isInitialised(reference: Reference): boolean;

  /**
   * For a read: the binding's value, if it has been given its one and final value by then, and undefined otherwise.
   * For a binding of an outer unit, "by then" is before the function that holds the reference is entered.
   */
  settledValue(reference: Reference): KnownValue | undefined;

  /**
   * The value of a read such as `Kind.Text` or `table.sizes[2]`, if evaluating the whole expression has no effect,
   * cannot throw and always gives that value. It is a function only where calling it without `this` does the same.
   */
  memberValue(member: t.MemberExpression): KnownValue | undefined;
}
