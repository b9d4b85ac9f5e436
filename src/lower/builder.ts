/** The state of lowering one function: the block being filled, the open regions, and where jumps go. */
import type * as t from '@babel/types';
import { addTemporary, copy, createBlock, jump } from '../ir/build';
import type { Block, FunctionIr, Instruction, Operand, Operation, Terminator, Variable, World } from '../ir/types';
import type { FileProfile, FunctionProfile } from '../profile/types';
import type { Binding, Scope } from '../scope/types';
import { LIMITS, Unsupported } from './unsupported';
import { Variables, type Demands } from './variables';

export interface LoweringContext extends World {
  profile: FileProfile | undefined;
  /** Whether to replace reads of outer constants and unchanging tables with their values. */
  foldOuterConstants: boolean;
}

/** A place that `break` or `continue` can name. */
export interface JumpTarget {
  labels: readonly string[];
  /** Whether a `break` with no label means this statement. */
  takesBareBreak: boolean;
  breakTo: Block;
  breakDepth: number;
  continueTo?: Block;
  continueDepth?: number;
}

/** A read that the file's facts answered, and the block where it would have run. */
export interface Folded {
  block: Block;
  node: t.Node;
  /** What kind of access it was. */
  cost: 'move' | 'cell' | 'property';
}

type Unfinished<T> = T extends unknown ? Omit<T, 'weights' | 'args'> & { args?: Operand[] } : never;

export class Builder {
  readonly variables: Variables;
  readonly jumpTargets: JumpTarget[] = [];
  /** For each open region, whether leaving it runs code. */
  readonly regions: boolean[] = [];
  /** Measured executions of the blocks for which the profile has a count. */
  readonly counts = new Map<Block, number>();
  readonly folded: Folded[] = [];
  block: Block;
  /** The innermost scope of the statement in hand. */
  scope: Scope;
  place: Operation['place'];
  loopDepth = 0;
  /** The innermost finalizer's scope, while inside one. */
  finalizer: Scope | undefined;
  comments: t.Comment[] | undefined;
  private latest: Variable | undefined;
  private depth = 0;
  readonly lastAssignments = new Map<readonly (t.Node | null)[], Map<Binding | undefined, number>>();
  private blockCount = 0;
  /** Set while lowering what no check looks at. */
  isUnwatched = false;
  private readonly distrustsAll: boolean;

  constructor(
    readonly fn: FunctionIr,
    readonly context: LoweringContext,
    readonly profile: FunctionProfile | undefined,
    readonly demands: Demands,
  ) {
    this.variables = new Variables(fn, context.facts, demands);
    this.block = fn.blocks[0];
    this.scope = context.scopes.scopeOf.get(fn.unit.body) ?? context.scopes.scopeOf.get(fn.unit.node)!;
    this.distrustsAll = context.profile?.vouchesFor(fn.unit.node) === false;
  }

  descend(): void {
    if (++this.depth > LIMITS.nesting) throw new Unsupported(`it is nested more than ${LIMITS.nesting} levels deep`);
  }

  ascend(): void {
    this.depth--;
  }

  /** A block that runs whenever evaluation of `counted` begins, if that is given. */
  newBlock(counted?: t.Node): Block {
    if (++this.blockCount > LIMITS.blocks) throw new Unsupported(`it has more than ${LIMITS.blocks} basic blocks`);
    const block = createBlock();
    const count = counted && this.profile?.countOf(counted);
    if (count !== undefined) this.counts.set(block, count);
    return block;
  }

  private stamp(operation: Operation): void {
    if (this.place) operation.place = this.place;
    if (this.comments) operation.comments = this.comments;
    this.comments = undefined;
    if (!this.trusts(operation.node)) operation.distrusted = true;
  }

  /** Whether the user's assumptions may be relied on here. */
  trusts(site: t.Node | undefined): boolean {
    return !this.distrustsAll && !this.isUnwatched && !(site && this.hasFailed(site));
  }

  /** Whether a checked run saw an assumption fail at this site. */
  hasFailed(site: t.Node): boolean {
    return this.context.profile?.failedSites.has(site) === true;
  }

  emit(instruction: Instruction): void {
    this.stamp(instruction);
    this.block.instructions.push(instruction);
  }

  /** Emits an instruction into a new temporary. */
  value(instruction: Instruction): Variable {
    const dest = (this.latest = instruction.dest = addTemporary(this.fn));
    this.emit(instruction);
    return dest;
  }

  /** A finalizer has no edges to the code that it interrupts, so what it assigns for that code is kept in cells. */
  willAssign(variable: Variable): void {
    const scope = variable.binding?.scope;
    if (this.finalizer && scope && scope.start < this.finalizer.start) this.demands.cell(variable);
  }

  /** Assigns a register, where possible by redirecting the instruction that has just computed `source`. */
  move(dest: Variable, source: Operand, node?: t.Node): void {
    this.willAssign(dest);
    const last = this.block.instructions.at(-1);
    if (last?.dest === source && source === this.latest && last.op !== 'convert') {
      last.dest = dest;
      last.place = this.place;
    } else this.emit({ ...copy(dest, source), node });
  }

  /** Ends the current block. Code that follows is unreachable unless `next` is given. */
  end(unfinished: Unfinished<Terminator>, next: Block = createBlock()): void {
    const terminator = unfinished as Terminator;
    terminator.args ??= [];
    terminator.weights = [];
    if (terminator.op !== 'jump') this.stamp(terminator);
    this.block.terminator = terminator;
    this.block = next;
  }

  jumpTo(target: Block, next?: Block): void {
    this.end(jump(target), next);
  }

  /** Jumps to a block that is `depth` regions deep. */
  leaveTo(target: Block, depth: number, next?: Block): void {
    const left = this.regions.slice(depth);
    if (left.length === 0) this.jumpTo(target, next);
    else this.end({ op: 'leave', depth: left.length, runsCode: left.includes(true), targets: [target] }, next);
  }

  /** Lowers `fill` in a region, which the current block is the first of, and then leaves for `after`. */
  inRegion(runsCodeOnExit: boolean, after: Block, fill: () => void): void {
    const depth = this.regions.push(runsCodeOnExit) - 1;
    fill();
    this.leaveTo(after, depth, after);
    this.regions.pop();
  }

  /** Lowers `fill` with a hint for the writer. */
  placed<Result>(place: Operation['place'], fill: () => Result): Result {
    const outer = this.place;
    this.place = place;
    const result = fill();
    this.place = outer;
    return result;
  }
}
