/** Takes the functions of one file through the optimiser together, since they compete for one budget. */
import type * as t from '@babel/types';
import { estimateCalls, type Estimate } from '../analysis/calls';
import { costOfCall } from '../analysis/cost';
import { sizeOfTree } from '../analysis/size';
import { Unwritable } from '../emit';
import { isStackOverflow, Unsupported, type LoweringContext } from '../lower';
import type { Settings } from '../options';
import type { PictureBlock } from '../report/types';
import { HOLDS_AN_EXPORT } from '../scope/commonjs-exports';
import { findExporters } from '../scope/exporters';
import { privateBindingOf } from '../scope/helpers';
import { isFunctionUnit, outside, type Binding, type FunctionUnit, type Unit } from '../scope/types';
import { holdAuction } from './auction';
import type { Budget } from './budget';
import { removeDeadZones } from './dead-zones';
import { FunctionCompiler, type Effort, type Workshop } from './function';
import { findUnusedHelpers, removeHelpers } from './helpers';
import { Holders } from './holders';
import { enforceLimit } from './limit';
import { MethodGuards } from './method-guards';
import { drawGraph } from './picture';
import { Rewriter } from './rewrite';
import { SharedValues } from './shared-values';
import { isBundleWrapper } from './skips';
import { Templates } from './templates';

const WORK_KEPT_FOR_GROWING = 0.4;
const CALLS_OF_A_HOT_USER = 2000;
/** Of the room that should just fit, since there is no third try. */
const SHARE_ON_A_SECOND_TRY = 0.8;

export interface Written {
  growth: number;
  picture: PictureBlock[];
}

export class FileCompiler implements Workshop {
  readonly templates: Templates;
  readonly holders: Holders;
  readonly guards: MethodGuards;
  readonly shared: SharedValues;
  readonly compilers = new Map<FunctionUnit, FunctionCompiler>();
  readonly written = new Map<FunctionUnit, Written>();
  /** The functions that are not compiled, each with the reason. */
  readonly passedOver = new Map<FunctionUnit, string>();
  /** The functions in which only the keywords of some declarations have changed. */
  readonly relaxed = new Set<FunctionUnit>();
  readonly warnings: string[] = [];
  removed = new Set<FunctionUnit>();
  growth = 0;
  /** Whether the node is a function's body in which nothing has been moved, added or removed. */
  isUntouched: (node: t.Node) => boolean = () => false;
  private readonly rewriter: Rewriter;
  private readonly inlinedCalls = new Map<FunctionUnit, Set<t.Node>>();
  private readonly unneeded = new Set<FunctionUnit>();
  private estimates: Map<Unit, Estimate> | undefined;

  constructor(
    readonly settings: Settings,
    readonly lowering: LoweringContext,
    readonly budget: Budget,
    readonly skipped: Map<FunctionUnit, string>,
    readonly trace: boolean,
  ) {
    const exporters = findExporters(lowering.scopes);
    for (const unit of exporters)
      if (isFunctionUnit(unit) && !skipped.has(unit)) this.passedOver.set(unit, HOLDS_AN_EXPORT);
    this.templates = new Templates(lowering, settings, (unit) => skipped.has(unit) || exporters.has(unit));
    this.holders = new Holders(lowering);
    this.guards = new MethodGuards(lowering, this.holders);
    this.rewriter = new Rewriter(lowering.scopes);
    const mayBeChanged = (unit: FunctionUnit): boolean =>
      settings.rewrite !== 'always' && !skipped.has(unit) && !this.rewriter.mentions.has(unit);
    this.shared = new SharedValues(lowering, this.holders, mayBeChanged);
  }

  /** A helper whose calls have all been inlined gives its size back. */
  readonly noteInlined = (unit: FunctionUnit, call: t.Node): void => {
    const calls = this.inlinedCalls.get(unit) ?? new Set();
    if (calls.has(call)) return;
    this.inlinedCalls.set(unit, calls.add(call));
    if (calls.size !== privateBindingOf(unit)?.uses.length) return;
    this.budget.spent -= sizeOfTree(unit.node);
    this.unneeded.add(unit);
  };

  run(): void {
    const { budget, lowering } = this;
    budget.setFloor(0);
    this.startAll();
    holdAuction(budget, this.compilers, {
      grow: (compiler) => this.attempt(compiler, () => compiler.grow()),
      finish: (compiler) => this.attempt(compiler, () => compiler.finish()),
      restart: ({ unit, callsLeft }) => this.start(unit, 'full', callsLeft),
      isUnneeded: (unit) => this.unneeded.has(unit),
    });
    for (const unit of lowering.scopes.functions.toReversed()) this.write(unit);
    enforceLimit(budget, {
      measure: () => this.measure(),
      written: () => [...this.compilers.values()].filter(({ unit }) => this.written.has(unit)),
      growthOf: ({ unit }) => this.written.get(unit)?.growth ?? 0,
      shrink: (compiler, excess) => this.shrink(compiler, excess),
      giveUp:
        this.settings.rewrite === 'always'
          ? undefined
          : (compiler) => this.giveUp(compiler, 'it would grow, and others gain more from the budget'),
    });
    this.holders.noteReaders(this.rewriter.mentions);
    if (this.settings.passes.has('spelling')) this.relaxDeclarations();
    removeHelpers(lowering.scopes, this.removed);
    const rewritten = [...this.rewriter.mentions.keys()];
    this.isUntouched = outside([...rewritten, ...this.removed, ...this.holders.hosts], lowering.scopes);
    // An unused helper may stay for the sake of a comment, and must not bring a store of a variable that has gone.
    const inUse = this.mentionedBy(rewritten.filter((unit) => !this.removed.has(unit as FunctionUnit)));
    const wanted = [...this.mentionedBy(rewritten)].filter((binding) => !binding.aliasOf || inUse.has(binding));
    this.holders.install(new Set(wanted), this.isUntouched);
    budget.settle(this.growth);
  }

  private relaxDeclarations(): void {
    const { lowering, written } = this;
    const callsOf = ({ node }: Unit): number | undefined => lowering.profile?.ofFunction(node as t.Function)?.calls;
    const hot = new Set<Unit>(written.keys());
    for (const unit of lowering.scopes.functions) if (callsOf(unit)! >= CALLS_OF_A_HOT_USER) hot.add(unit);
    for (const unit of lowering.scopes.functions) {
      if (unit.children.length === 0 || written.has(unit) || this.skipped.has(unit) || callsOf(unit) === 0) continue;
      const servesAll = isBundleWrapper(unit);
      if (removeDeadZones(lowering, unit, (user) => servesAll || hot.has(user))) this.relaxed.add(unit);
    }
  }

  private estimateOf(unit: Unit): Estimate {
    return (this.estimates ??= estimateCalls(this.lowering)).get(unit)!;
  }

  /** The likeliest to be hot go first, since a large bundle's work may run out. */
  private startAll(): void {
    const { budget, lowering, settings, passedOver } = this;
    const unmeasured: { unit: FunctionUnit; heat: number }[] = [];
    for (const unit of lowering.scopes.functions) {
      if (this.skipped.has(unit) || passedOver.has(unit)) continue;
      const measured = lowering.profile?.ofFunction(unit.node)?.calls;
      if (measured || settings.rewrite === 'always') this.start(unit, 'full');
      else if (measured === 0) passedOver.set(unit, 'it never ran');
      else if (isBundleWrapper(unit)) passedOver.set(unit, 'it holds the top-level code of a bundle, which runs once');
      else unmeasured.push({ unit, heat: this.estimateOf(unit).calls * this.estimateOf(unit).density });
    }
    const reserve = budget.workLeft * WORK_KEPT_FOR_GROWING;
    for (const { unit } of unmeasured.sort((a, b) => b.heat - a.heat)) {
      if (budget.workLeft > reserve) this.start(unit, 'full');
      else passedOver.set(unit, 'it is among the coldest of a very large file, by estimate; a profile would tell');
    }
  }

  private start(unit: FunctionUnit, effort: Effort, callsLeft?: number, ceiling = Infinity): void {
    const measured = this.lowering.profile?.ofFunction(unit.node)?.calls;
    const calls = measured ?? this.estimateOf(unit).calls;
    const compiler = new FunctionCompiler(unit, this, calls, measured !== undefined, effort);
    compiler.callsLeft = callsLeft ?? calls;
    compiler.ceiling = ceiling;
    this.compilers.set(unit, compiler);
    this.attempt(compiler, () => compiler.start());
  }

  private write(unit: FunctionUnit): void {
    const compiler = this.compilers.get(unit);
    const fn = compiler?.fn;
    if (!fn) return;
    this.attempt(compiler, () => {
      if (!compiler.isFinished) compiler.finish();
      if (!compiler.pays) return;
      if (this.shared.definers.has(unit))
        return this.giveUp(compiler, 'other modules read the variables that it leaves');
      const picture = this.trace ? drawGraph(fn, false) : [];
      const isGuess = !compiler.isProfiled && this.settings.rewrite !== 'always';
      const sharing = compiler.enabled.has('slots') ? { callCost: costOfCall(fn), isGuess } : undefined;
      this.written.set(unit, { growth: this.rewriter.write(fn, sharing), picture });
      compiler.fn = undefined;
    });
    if (this.compilers.get(unit) !== compiler) this.write(unit);
  }

  /** Whatever goes wrong costs this function only. */
  private attempt(compiler: FunctionCompiler, work: () => void): void {
    const { unit, effort } = compiler;
    try {
      work();
    } catch (error) {
      this.compilers.delete(unit);
      this.budget.spent -= compiler.spent;
      const message = error instanceof Error ? error.message : String(error);
      const overflowed = isStackOverflow(error);
      if ((error instanceof Unwritable || overflowed) && effort !== 'none') {
        return this.start(unit, effort === 'full' ? 'plain' : 'none');
      }
      if (error instanceof Unsupported || overflowed || (error instanceof Unwritable && error.isLimit)) {
        return void this.skipped.set(unit, overflowed ? 'it is nested too deeply' : message);
      }
      const fault = `internal fault in the function at line ${unit.node.loc?.start.line ?? '?'}: ${message}`;
      if (this.settings.onError === 'throw') throw new Error(`pathwise: ${fault}`, { cause: error });
      this.skipped.set(unit, `internal fault: ${message.split('\n')[0]}`);
      this.warnings.push(`${fault.split('\n')[0]}; it is left as written.`);
    }
  }

  private mentionedBy(units: Iterable<Unit>): Set<Binding> {
    return new Set([...units].flatMap((unit) => [...this.rewriter.mentions.get(unit)!]));
  }

  private measure(): number {
    this.removed = findUnusedHelpers(this.inlinedCalls.keys(), this.rewriter.mentions);
    const copying = [...this.written.keys()].filter((unit) => this.compilers.get(unit)?.hasCopies);
    this.growth = this.holders.sizeOf(this.mentionedBy(copying));
    for (const { growth } of this.written.values()) this.growth += growth;
    for (const unit of this.removed) this.growth -= sizeOfTree(unit.node);
    return this.growth;
  }

  private unwrite({ unit, spent }: FunctionCompiler): void {
    this.written.delete(unit);
    this.rewriter.restore(unit);
    this.budget.spent -= spent;
  }

  /** Compiles a function again: with less room if a part of its growth would fit, or else with none. */
  private shrink(compiler: FunctionCompiler, excess: number): void {
    const { unit, spent, callsLeft, ceiling, remarks } = compiler;
    const { growth } = this.written.get(unit)!;
    this.unwrite(compiler);
    // Other inlining could bring in a name that a function around this one has since given to a variable.
    let outer = unit.parent;
    while (outer && !this.rewriter.mentions.has(outer)) outer = outer.parent;
    if (outer || ceiling < Infinity || growth <= excess) this.start(unit, 'plain');
    else this.start(unit, 'full', callsLeft, SHARE_ON_A_SECOND_TRY * spent * (1 - excess / growth));
    this.write(unit);
    const successor = this.compilers.get(unit);
    if (!successor || successor.effort === 'full') return;
    for (const [key, remark] of remarks) {
      if (remark.pass !== 'inline' || remark.outcome !== 'applied') continue;
      const message = `${remark.message}: it did not fit the budget`;
      successor.remarks.set(key, { ...remark, outcome: 'refused', message, unlock: 'maxGrowth' });
    }
  }

  private giveUp(compiler: FunctionCompiler, reason: string): void {
    this.unwrite(compiler);
    this.passedOver.set(compiler.unit, reason);
  }
}
