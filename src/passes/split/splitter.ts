/**
 * The one splitter. It copies the blocks between a destructive merge and the places where the lost fact pays, once
 * for each state of an automaton, so that the paths stay apart until then:
 *
 *     if (p) x = 1; else x = 2;          if (p) { log(); return 10; }
 *     log();                       ->    else   { log(); return 20; }
 *     return x * 10;
 *
 * Every candidate is priced before anything changes.
 */
import type { Block, FunctionIr } from '../../ir/types';
import type { Offer, PassContext } from '../context';
import type { Automaton } from './automaton';
import { apply, price, unfold, type Plan } from './plan';
import { buildProduct } from './product';
import { isWritable, withHotTransitions, withMoreCopies } from './reducibility';
import { Round } from './round';
import { tollOn } from './tolls';

/** An automaton, and lesser ones to try if it is refused. */
export interface Candidate {
  automaton: Automaton<unknown>;
  fallbacks?: () => Automaton<unknown>[];
}

const MOST_RETRIES = 8;
/** Keeps the time spent on one function linear in its size. */
const WORK_FOR_EACH_BLOCK = 40;
const LEAST_WORK = 4000;
const NODES_IN_A_HURRY = 100;

/** Beside an instruction that one pass looks at. */
const WORK_OF_A_NODE = 12;

const forecasts = new WeakMap<FunctionIr, Map<unknown, Map<string, Offer[]>>>();

class Planner {
  private work: number;

  constructor(
    private readonly fn: FunctionIr,
    private readonly context: PassContext,
  ) {
    this.work = Math.min(
      this.mostNodes,
      (context.always ? 5 : 1) * LEAST_WORK + WORK_FOR_EACH_BLOCK * fn.blocks.length,
    );
  }

  private get mostNodes(): number {
    return this.context.isHurried ? NODES_IN_A_HURRY : Infinity;
  }

  private spend(nodes: number): void {
    this.work -= nodes;
    this.context.noteWork(WORK_OF_A_NODE * nodes);
  }

  /** Candidates come up again after every change. One that was refused is planned anew only if it stands a chance. */
  offersFor(automaton: Automaton<unknown>): (Offer & { plan?: Plan })[] {
    const { node, description, region } = automaton;
    let key = description;
    for (const { instructions, predecessors } of region) key += ` ${instructions.length}/${predecessors.length}`;
    const byNode = forecasts.get(this.fn) ?? new Map<unknown, Map<string, Offer[]>>();
    const known = byNode.get(node) ?? new Map<string, Offer[]>();
    forecasts.set(this.fn, byNode.set(node, known));
    const earlier = known.get(key);
    if (earlier && !this.context.always && !earlier.some((offer) => this.context.wouldAccept(offer))) return earlier;
    if (this.work <= 0) return [];
    const plans = this.plan(automaton);
    const offers = plans.map((plan, index) => ({
      benefit: this.context.always ? plan.benefit : plan.benefit - tollOn(this.fn, plan),
      size: plan.size,
      node,
      description: index > 0 ? `${description} on its hottest paths` : description,
    }));
    known.set(key, offers);
    return offers.map((offer, index) => ({ ...offer, plan: plans[index] }));
  }

  /** The ways to carry out a split, the most complete first. */
  private plan(automaton: Automaton<unknown>): Plan[] {
    const { fn, context } = this;
    const barriers = new Set<Block>();
    for (let attempt = 0; attempt < MOST_RETRIES && this.work > 0; attempt++) {
      const product = buildProduct(fn, automaton, barriers, this.mostNodes);
      this.spend(product.size);
      if (product.size === product.originals.size) return [];
      const full = unfold(fn, automaton.region, product);
      this.spend('nodes' in full ? Math.max(0, full.nodes.length - product.size) : product.size);
      if (!('nodes' in full)) {
        barriers.add(full);
        continue;
      }
      if (!full.nodes.some((node) => node.isCopy) || price(fn, full).benefit <= 0) return [];
      if (isWritable(fn, full)) return [full];
      this.spend(8 * fn.blocks.length);
      const plans = [
        withMoreCopies(fn, full, context.room - full.size),
        withHotTransitions(fn, automaton.region, product, full),
      ];
      const useful = plans.filter((plan) => plan !== undefined && plan.benefit > 0) as Plan[];
      if (useful.length === 0)
        context.remark('refused', automaton.node, `${automaton.description}: a loop would have two entries`);
      return useful;
    }
    return [];
  }
}

const fitnessOf = ({ benefit, size }: Offer): number => benefit / Math.max(size, 1);

/** Makes the fittest splits that touch no block in common. The rest wait for the next round. */
export function split(fn: FunctionIr, context: PassContext, candidates: readonly Candidate[]): boolean {
  const planner = new Planner(fn, context);
  const round = new Round(fn);
  let pending = candidates;
  while (pending.length > 0) {
    const planned = pending.map(({ automaton, fallbacks }) => ({ fallbacks, offers: planner.offersFor(automaton) }));
    const useful = planned.filter(({ offers }) => offers.length > 0);
    useful.sort((a, b) => fitnessOf(b.offers[0]) - fitnessOf(a.offers[0]));
    pending = useful.flatMap(({ offers, fallbacks }) => {
      if (offers[0].plan && round.overlaps(offers[0].plan)) return [];
      const wanted = offers.find((offer) => offer.plan && context.wouldAccept(offer))?.plan;
      if (wanted && (round.overlaps(wanted) || !round.staysWritableWith(wanted))) return [];
      // An offer with no plan is made only to be refused, which renews its bid.
      const plan = offers.find((offer) => (offer.plan || !context.wouldAccept(offer)) && context.accept(offer))?.plan;
      if (!plan) return fallbacks?.().map((automaton) => ({ automaton })) ?? [];
      round.add(plan);
      return [];
    });
  }
  for (const plan of round.plans) apply(plan);
  return round.plans.length > 0;
}
