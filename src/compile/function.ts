/** One function on its way through the optimiser, with the account of what it has saved and spent. */
import type * as t from '@babel/types';
import { COST, costOfCall, frequenciesOf } from '../analysis/cost';
import { gainOfRewriting } from '../analysis/rewriting';
import { sizeOfFunction } from '../analysis/size';
import { lineOf } from '../ir/operations';
import type { FunctionIr } from '../ir/types';
import { lowerFunction, type LoweringContext } from '../lower';
import type { PassName, Settings } from '../options';
import { cleanUp } from '../passes/clean-up';
import type { Offer, PassContext } from '../passes/context';
import type { FunctionTrace, Remark } from '../report/types';
import type { FunctionUnit } from '../scope/types';
import type { Bid, Budget } from './budget';
import { finish, record, simplify, transform, type PassHost } from './passes';
import type { Holders } from './holders';
import { JitLimit } from './jit-limit';
import type { MethodGuards } from './method-guards';
import { drawGraph } from './picture';
import type { SharedValues } from './shared-values';
import type { Templates } from './templates';

/** However large the budget, a function stops growing here: k independent flags could otherwise make 2^k copies. */
const MOST_GROWTH_FACTOR = 8;
const MOST_GROWTH_BYTES = 4000;
/** The labels, jumps and declarations that new code needs once it is written, as a factor. */
const SIZE_OF_WRITING = 1.15;
/** For each variable: lowering it, and perhaps writing it back, beside one pass's look at an instruction. */
const WORK_OF_LOWERING = 12;
/** A split this small is taken for any gain at all. */
const SMALL_CHANGE = 24;
/** However hot a function is, a hundred more bytes must make it half a percent faster: they also cost jumps and readers. */
const LEAST_SHARE_FOR_A_BYTE = 0.005 / 100;
/** A rewrite must save this many operations for each call, or else this share of them. */
const LEAST_SAVING = 0.25;
const LEAST_SAVED_SHARE = 0.005;
/** In a measured run, it must also be worth as much as a change of this size. */
const BYTES_OF_A_REWRITE = 2;

/** What the functions of one file share. */
export interface Workshop {
  settings: Settings;
  lowering: LoweringContext;
  budget: Budget;
  templates: Templates;
  holders: Holders;
  guards: MethodGuards;
  shared: SharedValues;
  trace: boolean;
  noteInlined(unit: FunctionUnit, call: t.Node): void;
}

/** `full` may copy code, `plain` may not, and `none` runs no pass. */
export type Effort = 'full' | 'plain' | 'none';

export class FunctionCompiler implements PassHost {
  fn: FunctionIr | undefined;
  readonly enabled: ReadonlySet<PassName>;
  readonly remarks = new Map<string, Remark>();
  readonly steps: FunctionTrace['steps'] | undefined;
  before: FunctionTrace['before'] = [];
  /** The changes that wait for a lower price. */
  private bids: Bid[] = [];
  private callsWhenBid = 0;
  /** Operations for each call. */
  cost = 0;
  saved = 0;
  spent = 0;
  hasCopies = false;
  inflation = 1;
  /** For each call of this function, the calls of others that inlining has taken away. */
  readonly callsTaken = new Map<FunctionUnit, number>();
  /** Its own calls that inlining has left, and how many there were when it last grew. */
  callsLeft: number;
  callsWhenGrown = 0;
  /** The most that it may spend, once a first try has turned out too large. */
  ceiling = Infinity;
  isFinished = false;
  private jitLimit: JitLimit | undefined;
  private plainSize = 0;
  private mostGrowth = 0;

  constructor(
    readonly unit: FunctionUnit,
    private readonly workshop: Workshop,
    readonly calls: number,
    readonly isProfiled: boolean,
    readonly effort: Effort,
  ) {
    this.callsLeft = calls;
    const copiesNothing = effort === 'plain' || workshop.settings.maxGrowth === 0;
    this.enabled = new Set(
      [...workshop.settings.passes].filter((pass) => effort !== 'none' && !(copiesNothing && pass === 'inline')),
    );
    this.steps = workshop.trace ? [] : undefined;
  }

  /** Lowers the function, makes every change that is free, and notes its bids for the others. */
  start(): void {
    const { lowering, trace } = this.workshop;
    const foldOuterConstants = this.enabled.has('outer-constants');
    const { fn, folded } = lowerFunction(
      this.unit,
      foldOuterConstants === lowering.foldOuterConstants ? lowering : { ...lowering, foldOuterConstants },
    );
    this.fn = fn;
    const context = this.contextFor('outer-constants');
    context.noteWork(WORK_OF_LOWERING * fn.variables.length);
    for (const { block, node, cost } of folded) {
      context.credit(frequenciesOf(fn)[block.id] * COST[cost]);
      if (cost !== 'move') context.remark('applied', node, 'replace an outer constant with its value');
    }
    cleanUp(fn);
    record(fn, 'lower', this);
    if (trace) this.before = drawGraph(fn, true);
    this.cost = costOfCall(fn);
    if (this.enabled.has('constants')) context.credit(gainOfRewriting(fn, this.isProfiled ? this.calls : undefined));
    simplify(fn, this);
    this.plainSize = sizeOfFunction(fn);
    this.mostGrowth = Math.min(
      this.ceiling,
      MOST_GROWTH_BYTES + MOST_GROWTH_FACTOR * Math.min(this.plainSize, 100_000),
    );
    this.grow();
  }

  /** Makes the changes that are worth the present price. */
  grow(): void {
    this.run(transform);
    this.isFinished = false;
    // What is not worth writing back need not be kept.
    if (this.bids.length === 0 && !this.pays) this.finish();
  }

  /** Makes the changes that come last, as far as they are worth the present price. */
  finish(): void {
    if (!this.fn || (this.isFinished && this.bids.length === 0)) return;
    this.run(finish);
    this.isFinished = true;
    if (!this.pays && this.bids.length === 0 && !this.workshop.trace) this.fn = undefined;
  }

  private run(passes: typeof transform): void {
    this.bids = [];
    this.callsWhenBid = this.callsLeft;
    passes(this.fn!, this);
    if (this.hasCopies) this.settleAccount();
    this.fn!.analyses.clear();
  }

  /** An offer's size is a forecast. What the graph has come to after simplifying is nearer the truth. */
  private settleAccount(): void {
    const growth = sizeOfFunction(this.fn!) - this.plainSize;
    const spent = growth > 0 ? growth * SIZE_OF_WRITING : growth;
    this.workshop.budget.spent += spent - this.spent;
    this.spent = spent;
  }

  /** The bids, at what they are worth now. */
  get offers(): Bid[] {
    const scale = this.callsLeft / this.callsWhenBid;
    return scale < 1 ? this.bids.map(({ fitness, size }) => ({ fitness: fitness * scale, size })) : this.bids;
  }

  get pays(): boolean {
    if (this.workshop.settings.rewrite === 'always' || this.hasCopies) return true;
    if (this.isProfiled && this.calls * this.saved < BYTES_OF_A_REWRITE * this.workshop.budget.floor) return false;
    return this.saved >= Math.min(LEAST_SAVING, LEAST_SAVED_SHARE * this.cost) && this.saved > 0;
  }

  private get room(): number {
    return this.effort === 'full' ? Math.min(this.workshop.budget.room, this.mostGrowth - this.spent) : 0;
  }

  private remark(
    pass: PassName,
    outcome: Remark['outcome'],
    node: t.Node | undefined,
    message: string,
    unlock?: Remark['unlock'],
  ): void {
    const line = lineOf(node, this.fn!);
    // A candidate comes up in every round; its last answer is the one that stands.
    const key = `${pass} ${line} ${node?.loc?.start.column} ${message.split(':')[0]}`;
    if (outcome === 'applied' || this.remarks.get(key)?.outcome !== 'applied') {
      this.remarks.set(key, unlock ? { pass, outcome, line, message, unlock } : { pass, outcome, line, message });
    }
  }

  /** Operations saved for each byte. Where heat is a guess, many small bets are safer than one large one. */
  private fitnessOf(pass: PassName, { benefit, size, isRequested }: Offer): number {
    const { budget, settings } = this.workshop;
    if (isRequested) return Number.MAX_VALUE;
    let fitness = (Math.max(this.callsLeft, 1e-6) * benefit) / this.inflation / Math.max(size, 1);
    if (!this.isProfiled && size > SMALL_CHANGE) fitness *= Math.sqrt(SMALL_CHANGE / size);
    // Where the function is rewritten anyway, a split that adds nothing tidies it, however cold.
    const isGainEnough = benefit >= 0.1 || (size <= 0 && benefit >= 0 && this.hasCopies);
    if (size <= SMALL_CHANGE && pass === 'split' && isGainEnough) return Math.max(fitness, budget.floor);
    const isSlight = settings.rewrite !== 'always' && benefit < LEAST_SHARE_FOR_A_BYTE * size * this.cost;
    return benefit <= 0 || isSlight ? -1 : fitness;
  }

  private afterToll(offer: Offer): Offer {
    const toll = this.jitLimit?.tollOn(offer.size);
    return toll ? { ...offer, benefit: offer.benefit - toll } : offer;
  }

  private judge(pass: PassName, offer: Offer): 'accepted' | 'forbidden' | 'unfit' | 'outbid' {
    const { budget, settings } = this.workshop;
    if (this.effort !== 'full' || offer.size === Infinity) return 'forbidden';
    const fitness = this.fitnessOf(pass, offer);
    if (fitness < budget.floor) return 'unfit';
    const isAffordable = offer.size <= 0 || (offer.size <= this.room && fitness >= budget.price);
    return isAffordable && settings.maxGrowth > 0 ? 'accepted' : 'outbid';
  }

  private accept(pass: PassName, offer: Offer): boolean {
    const { budget } = this.workshop;
    const { benefit, size, description, node } = offer;
    const refuse = (why: string, unlock?: Remark['unlock']): false => {
      this.remark(pass, 'refused', node, `${description}: ${why}`, unlock);
      return false;
    };
    const bytes = size < 1.5 ? '1 byte' : `${Math.round(size)} bytes`;
    const net = this.afterToll(offer);
    const verdict = this.judge(pass, net);
    if (verdict === 'forbidden')
      return refuse('the code cannot be copied', this.effort === 'full' ? undefined : 'maxGrowth');
    if (verdict === 'unfit' && this.judge(pass, offer) !== 'unfit')
      return refuse('the function would become too long for a JIT to inline');
    if (verdict === 'unfit')
      return refuse(`it would save too little for its ${bytes}`, this.isProfiled ? undefined : 'profile');
    if (verdict === 'outbid') {
      if (size <= this.room) this.bids.push({ fitness: this.fitnessOf(pass, net), size });
      return refuse(`its ${bytes} did not fit the budget`, 'maxGrowth');
    }
    this.saved += Math.max(benefit, 0) / this.inflation;
    this.spent += size;
    this.jitLimit?.noteGrowth(size);
    budget.spent += size;
    this.hasCopies = true;
    if (size > 0) this.callsWhenGrown = this.callsLeft;
    this.remark(pass, 'applied', node, description);
    return true;
  }

  contextFor(pass: PassName): PassContext {
    const { settings, budget, templates, holders, guards, shared, noteInlined } = this.workshop;
    // Where the calls are only guessed, the toll makes nothing faster.
    if (this.isProfiled && settings.rewrite !== 'always') this.jitLimit = new JitLimit(this.fn!);
    const runsOf = (frequency: number): number | undefined => (this.isProfiled ? this.calls * frequency : undefined);
    return {
      always: settings.rewrite === 'always',
      isProfiled: this.isProfiled,
      isHurried: budget.isShortOfWork && !this.isProfiled,
      room: this.room,
      accept: (offer) => this.accept(pass, offer),
      wouldAccept: (offer) => this.judge(pass, this.afterToll(offer)) === 'accepted',
      noteWork: (amount) => void (this.isProfiled || (budget.workLeft -= amount)),
      credit: (benefit) => void (this.saved += benefit / this.inflation),
      remark: (outcome, node, message, unlock) => this.remark(pass, outcome, node, message, unlock),
      forPass: (part) => (this.enabled.has(part) ? this.contextFor(part) : undefined),
      templateOf: (unit) => templates.of(unit),
      targetOf: (site, frequency) =>
        this.enabled.has('inline-methods') ? guards.targetOf(this.fn!, site, runsOf(frequency)) : undefined,
      holderOf: (literal, frequency) => holders.forTable(this.fn!, literal, runsOf(frequency)),
      holderOfBuiltin: (path, frequency) => holders.forBuiltin(this.fn!, path, runsOf(frequency)),
      aliasOf: (binding, from) => shared.aliasFor(this.fn!, from, binding),
      noteAliasUsed: (alias) => shared.noteUse(alias),
      noteCallsTaken: (unit, frequency) => this.callsTaken.set(unit, (this.callsTaken.get(unit) ?? 0) + frequency),
      noteInlined,
    };
  }
}
