/**
 * The splitter's client for availability, Bodík's PRE(MR). It copies a code-motion-preventing region for the paths
 * that bring the value, and leaves the rest to motion. At the head of a loop that inverts the loop, or peels it.
 */
import { COST } from '../../analysis/cost';
import type { Block } from '../../ir/types';
import type { PassContext } from '../context';
import type { Automaton, Step } from '../split/automaton';
import { split } from '../split/splitter';
import type { Dataflow } from './dataflow';
import { mayReach } from './estimators';
import type { Expression } from './expressions';
import { findObstacles, type Obstacle } from './obstacles';
import { describe } from './remarks';

/** Operations for each call. */
const LEAST_GAIN = 1;
const LARGEST_REGION = 200;
/** Each expression of an automaton can double the number of its states. */
const MOST_EXPRESSIONS = 4;
const MOST_CANDIDATES = 32;

interface Member {
  expression: Expression;
  exits: Obstacle['exits'];
}

/** A state has a bit for each member whose value the path brings. */
class AvailabilityAutomaton implements Automaton<number> {
  readonly region: ReadonlySet<Block>;
  readonly description: string;
  readonly node: Automaton<number>['node'];

  constructor(
    private readonly flow: Dataflow,
    blocks: readonly Block[],
    private readonly members: readonly Member[],
  ) {
    this.region = new Set(blocks);
    this.description = `split the paths on which ${describe(members[0].expression)} is at hand`;
    this.node = members[0].expression.sample.node;
  }

  keyOf(state: number): string {
    return String(state);
  }

  private select(test: (expression: Expression, bit: number) => boolean): number {
    return this.members.reduce((bits, { expression }, at) => bits | (test(expression, 1 << at) ? 1 << at : 0), 0);
  }

  surviving(state: number, blocks: readonly Block[]): number | undefined {
    const { summaries } = this.flow.occurrences;
    return state & this.select(({ id }) => blocks.every((block) => !summaries[block.id].kills.has(id))) || undefined;
  }

  step(block: Block, state = 0): Step<number> {
    const { flow, region } = this;
    const { targets, weights } = block.terminator;
    const step: Step<number> = { benefit: 0, shrinkage: 0, signature: '', out: [] };
    this.members.forEach(({ expression, exits }, at) => {
      if (!(state & (1 << at))) return;
      const share = flow.occurrences.summaries[block.id].uses.has(expression.id)
        ? 1
        : targets.reduce((sum, target, index) => sum + (exits.has(target) ? Math.max(weights[index], 1e-9) : 0), 0);
      step.benefit += share * Math.max(expression.worth - COST.move / 2, COST.move / 2);
      if (share > 0) step.signature += `${at} `;
    });
    const after = this.select(
      (expression, bit) =>
        flow.availability(expression, block, 'after') === 'must' ||
        ((state & bit) !== 0 && flow.isTransparent(expression, block)),
    );
    step.out = targets.map((target) => (region.has(target) && after) || undefined);
    return step;
  }
}

/** `spend` records work, and tells whether more is allowed. */
export function restructure(flow: Dataflow, context: PassContext, spend: (work: number) => boolean): boolean {
  const groups = new Map<string, { blocks: Block[]; members: Member[] }>();
  for (const expression of flow.catalogue.expressions) {
    const obstacles = findObstacles(flow, expression);
    if (!spend(obstacles.work) || groups.size >= MOST_CANDIDATES) break;
    for (const { blocks, exits, flow: counts } of obstacles.regions) {
      if (blocks.length > LARGEST_REGION) continue;
      if (!context.always && !mayReach(counts, LEAST_GAIN / expression.worth)) continue;
      const key = blocks.map(({ id }) => id).join();
      const group = groups.get(key) ?? { blocks, members: [] };
      groups.set(key, group);
      if (group.members.length < MOST_EXPRESSIONS) group.members.push({ expression, exits });
    }
  }
  const candidates = [...groups.values()].map(({ blocks, members }) => ({
    automaton: new AvailabilityAutomaton(flow, blocks, members),
  }));
  return candidates.length > 0 && split(flow.fn, context, candidates);
}
