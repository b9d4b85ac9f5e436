/**
 * The one budget of a file, which every change that copies code competes for. It is sold as in a falling auction:
 * a change is made once the price, in operations saved for each byte, has dropped to what it offers.
 */
import type { Settings } from '../options';

/** A smaller file counts as this many minified bytes, so that one hot function can still be split. */
const SMALLEST_FILE = 8000;
/** A change that saves less than this for each byte, over all calls, is never worth its size. */
const LOWEST_PRICE = 0.02;
/** Nor is one that, if the whole file were doubled with its like, would save less than this share of a measured run. */
const LOWEST_RETURN = 0.05;
/** For each round, the share of the room that the bids at its price would take. Many turn out smaller, or lapse. */
const SHARES = [0.6, 0.7, 0.9, 1.3, 2, 4];
const FINISHING_ROUNDS = 4;
/** Sizes are forecasts until the code is written, and a function that overshoots the limit loses all its copies. */
const SHARE_ON_OFFER = 0.96;
/** Held back for the changes that must come last, which would otherwise find nothing left. */
const SHARE_FOR_FINISHING = 0.1;
/** The work that one file's unprofiled functions may take together. Only large bundles reach it. */
const MOST_WORK = 8_000_000;
/** Finding the facts of a file costs this much of that work for each minified byte, up to a limit. */
const WORK_FOR_A_BYTE = 3;
const LEAST_WORK = 250_000;

export interface Bid {
  fitness: number;
  size: number;
}

export interface Allowance {
  remaining: number;
}

export function createSmallFileAllowance({ maxGrowth }: Pick<Settings, 'maxGrowth'>): Allowance {
  return { remaining: maxGrowth * SMALLEST_FILE };
}

export class Budget {
  readonly limit: number;
  /** By estimate; the output is measured at the end. */
  spent = 0;
  price = Infinity;
  floor = 0;
  /** Counted, and not timed, so that the output is the same on every machine. */
  workLeft: number;
  readonly isShortOfWork: boolean;
  private readonly share: number;
  private rounds = 0;
  private heldBack: number;

  constructor(
    private readonly settings: Settings,
    private readonly fileSize: number,
    private readonly allowance: Allowance = createSmallFileAllowance(settings),
  ) {
    this.workLeft =
      settings.rewrite === 'always' ? Infinity : Math.max(MOST_WORK - WORK_FOR_A_BYTE * fileSize, LEAST_WORK);
    this.heldBack = settings.rewrite === 'always' ? 0 : SHARE_FOR_FINISHING;
    this.isShortOfWork = this.workLeft < MOST_WORK / 2;
    this.share = settings.maxGrowth * Math.max(fileSize, 1);
    this.limit =
      this.share +
      Math.min(allowance.remaining, fileSize < SMALLEST_FILE ? settings.maxGrowth * (SMALLEST_FILE - fileSize) : 0);
  }

  get room(): number {
    return this.limit * (SHARE_ON_OFFER - this.heldBack) - this.spent;
  }

  setFloor(measuredOperations: number): void {
    if (this.settings.rewrite === 'always') return;
    this.floor = Math.max(LOWEST_PRICE, (LOWEST_RETURN * measuredOperations) / Math.max(this.fileSize, SMALLEST_FILE));
  }

  /** Lowers the price until the waiting bids would take a part of what is left: each change brings further bids. */
  lowerPrice(bids: Bid[]): boolean {
    const open = bids
      .filter(({ fitness, size }) => fitness >= this.floor && size <= this.room)
      .sort((a, b) => b.fitness - a.fitness);
    if (open.length === 0 || this.price <= this.floor || this.rounds === SHARES.length) return false;
    let room = this.room * SHARES[this.rounds++];
    const last = open.find(({ size }) => (room -= size) < 0);
    this.price = Math.min(last?.fitness ?? this.floor, this.price);
    return true;
  }

  /** Puts what was held back on offer, for the last rounds over again. */
  reopen(): void {
    this.heldBack = 0;
    this.price = Infinity;
    this.rounds = SHARES.length - FINISHING_ROUNDS;
  }

  /** Charges the shared allowance with what the file has grown beyond its own share. */
  settle(growth: number): void {
    if (growth > this.share) this.allowance.remaining = Math.max(0, this.allowance.remaining - (growth - this.share));
  }
}
