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
import type { PassContext } from '../context';
import type { Automaton } from './automaton';
import { apply, price, unfold, type Plan } from './plan';
import { buildProduct } from './product';
import { isWritable, withHotTransitions, withMoreCopies } from './reducibility';

/** An automaton, and lesser ones to try if it is refused. */
export interface Candidate {
  automaton: Automaton<unknown>;
  fallbacks?: () => Automaton<unknown>[];
}

const MOST_RETRIES = 8;
/** Keeps the time spent on one function linear in its size. */
const WORK_FOR_EACH_BLOCK = 40;
const LEAST_WORK = 20_000;

class Planner {
  work: number;

  constructor(
    private readonly fn: FunctionIr,
    private readonly context: PassContext,
  ) {
    this.work = LEAST_WORK + WORK_FOR_EACH_BLOCK * fn.blocks.length;
  }

  /** The ways to carry out a split, the most complete first. */
  plan(automaton: Automaton<unknown>): Plan[] {
    const { fn, context } = this;
    const barriers = new Set<Block>();
    for (let attempt = 0; attempt < MOST_RETRIES && this.work > 0; attempt++) {
      const product = buildProduct(fn, automaton, barriers);
      this.work -= product.size;
      if (product.size === product.originals.size) return [];
      const full = unfold(fn, automaton.region, product);
      if (!('nodes' in full)) {
        barriers.add(full);
        continue;
      }
      if (!full.nodes.some((node) => node.isCopy) || price(fn, full).benefit <= 0) return [];
      if (isWritable(fn, full)) return [full];
      this.work -= 8 * fn.blocks.length;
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

const fitnessOf = ({ benefit, size }: Plan): number => benefit / Math.max(size, 1);

/** Makes the fittest splits that touch no block in common. The rest wait for the next round. */
export function split(fn: FunctionIr, context: PassContext, candidates: readonly Candidate[]): boolean {
  const planner = new Planner(fn, context);
  const touched = new Set<Block>();
  const accepted: Plan[] = [];
  let pending = candidates;
  while (pending.length > 0) {
    const planned = pending.map((candidate) => ({ ...candidate, plans: planner.plan(candidate.automaton) }));
    planned.sort((a, b) => (b.plans[0] ? fitnessOf(b.plans[0]) : 0) - (a.plans[0] ? fitnessOf(a.plans[0]) : 0));
    pending = planned.flatMap(({ automaton: { description, node }, plans, fallbacks }) => {
      if (plans.length === 0) return [];
      const blocksOf = (plan: Plan): Block[] => [...plan.nodes.map(({ block }) => block), ...plan.freed];
      if (blocksOf(plans[0]).some((block) => touched.has(block))) return [];
      const plan = plans.find(({ benefit, size }, index) =>
        context.accept({
          benefit,
          size,
          node,
          description: index > 0 ? `${description} on its hottest paths` : description,
        }),
      );
      if (!plan) return fallbacks?.().map((automaton) => ({ automaton })) ?? [];
      for (const block of blocksOf(plan)) touched.add(block);
      accepted.push(plan);
      return [];
    });
  }
  for (const plan of accepted) apply(plan);
  return accepted.length > 0;
}
