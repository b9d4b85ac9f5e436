/**
 * A split takes the runs whose outcome is known away from a test. Those that are left go each way in other shares than
 * all of them did, and later passes should bet on those.
 */
import type { Block } from '../../ir/types';
import type { PlanNode } from './plan';

/** The copies' frequencies are estimates, so a way that was taken keeps at least this share of its weight. */
const LEAST_KEPT = 0.02;

/** For each test that some of the nodes decide, the weights of those that do not. */
export function remainingWeights(nodes: readonly PlanNode[]): Map<Block, number[]> {
  const totals = new Map<Block, number>();
  const decided = new Map<Block, number[]>();
  for (const { block, source, frequency } of nodes) {
    totals.set(block, (totals.get(block) ?? 0) + frequency);
    const taken = source?.step.taken;
    if (taken === undefined || frequency <= 0) continue;
    const flows = decided.get(block) ?? block.terminator.weights.map(() => 0);
    decided.set(block, flows);
    flows[taken] += frequency;
  }
  return new Map(
    [...decided].map(([block, flows]) => {
      const left = block.terminator.weights.map((weight, index) =>
        Math.max(weight - flows[index] / totals.get(block)!, LEAST_KEPT * weight),
      );
      const sum = left.reduce((a, b) => a + b, 0);
      return [block, left.map((weight) => weight / sum)];
    }),
  );
}
