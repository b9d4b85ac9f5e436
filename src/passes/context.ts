/** What a pass may ask of the pipeline. */
import type * as t from '@babel/types';
import type { PassName } from '../options';
import type { FunctionIr, MethodSite, Table, Variable } from '../ir/types';
import type { Remark } from '../report/types';
import type { Binding, FunctionUnit, Scope } from '../scope/types';

/** A change that copies code. */
export interface Offer {
  /** Operations saved for each call of the function. */
  benefit: number;
  /** Minified bytes added. */
  size: number;
  /** What the change does, as an imperative for the report: "inline isDigit". */
  description: string;
  node: t.Node | undefined;
  /** Whether the user asked for it, so that only the budget can refuse it. */
  isRequested?: boolean;
}

/** A function made ready to be copied into its callers. */
export interface Template {
  fn: FunctionIr;
  parameters: Variable[];
}

/** The function that a method call is expected to reach. */
export interface MethodTarget {
  callee: FunctionUnit;
  /**
   * What holds that function, and what calls any other with a given `this`. A private method needs no check.
   * `mayChange`: the caller may run the code that defines the method.
   */
  guard: { identity: Binding; invoke: Binding; mayChange: boolean } | undefined;
}

export interface PassContext {
  /** Under `rewrite: 'always'`: take whatever removes operations, even if the cost model doubts that it pays. */
  readonly always: boolean;
  /** Whether the profile has measured this function's frequencies. */
  readonly isProfiled: boolean;
  /** Whether the file is so large that little work can go to a function that no profile has measured. */
  readonly isHurried: boolean;
  /** The most bytes that one more change may add. */
  readonly room: number;
  /** Asks for room to grow. If the answer is yes, the change has been paid for and reported, and must be made. */
  accept(offer: Offer): boolean;
  /** What `accept` would answer. */
  wouldAccept(offer: Offer): boolean;
  /** Records work beyond one look at each instruction, in units of such a look. */
  noteWork(amount: number): void;
  /** Records operations saved for each call by a change that copies nothing. */
  credit(benefit: number): void;
  /** Reports a change that copies nothing, or one that could not be made. */
  remark(outcome: Remark['outcome'], node: t.Node | undefined, message: string, unlock?: Remark['unlock']): void;
  /** The context of a pass that works as a part of this one, unless it is turned off. */
  forPass(pass: PassName): PassContext | undefined;
  /** Undefined for a function that cannot be compiled, or is to be left alone. */
  templateOf(unit: FunctionUnit): Template | undefined;
  /** For a method call that runs `frequency` times in each call: its likely target, or why that cannot be used. */
  targetOf(site: MethodSite, frequency: number): MethodTarget | string | undefined;
  /** A variable of the code around the function that holds this literal of constants, if there can be one that pays. */
  holderOf(literal: Table, frequency: number): Binding | undefined;
  /** The same for a standard function, such as `Math.max`. */
  holderOfBuiltin(path: string, frequency: number): Binding | undefined;
  /** For a variable of a module that has finished loading, another that has the same value and is in sight at `from`. */
  aliasOf(binding: Binding, from: Scope): Binding | undefined;
  noteAliasUsed(alias: Binding): void;
  /** Notes that for each call of this function, `unit` is now called `frequency` times less. */
  noteCallsTaken(unit: FunctionUnit, frequency: number): void;
  /** Notes that a copy of `unit` has taken the place of this call. */
  noteInlined(unit: FunctionUnit, call: t.Node): void;
}

/** Returns whether it changed the function. It need not leave it tidy. */
export type Pass = (fn: FunctionIr, context: PassContext) => boolean;
