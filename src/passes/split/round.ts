import type { Block, FunctionIr } from '../../ir/types';
import type { Plan } from './plan';
import { areWritable, copiesHeader, MOST_NODES_TRIED } from './reducibility';

const blocksOf = (plan: Plan): Block[] => [...plan.nodes.map(({ block }) => block), ...plan.freed];

/** The plans of one round. Once one has moved a loop's entry, another that is writable by itself may not be beside it. */
export class Round {
  readonly plans: Plan[] = [];
  private readonly touched = new Set<Block>();
  private movesEntry = false;
  private nodesTried = 0;

  constructor(private readonly fn: FunctionIr) {}

  overlaps(plan: Plan): boolean {
    return blocksOf(plan).some((block) => this.touched.has(block));
  }

  staysWritableWith(plan: Plan): boolean {
    const { fn, plans } = this;
    if (plans.length === 0 || !(this.movesEntry || copiesHeader(fn, plan))) return true;
    if ((this.nodesTried += fn.blocks.length) > MOST_NODES_TRIED) return false;
    return areWritable(fn, [...plans, plan]);
  }

  add(plan: Plan): void {
    for (const block of blocksOf(plan)) this.touched.add(block);
    this.movesEntry ||= copiesHeader(this.fn, plan);
    this.plans.push(plan);
  }
}
