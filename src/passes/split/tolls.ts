/** What a split may cost where there is a JIT, in the units of its benefit. */
import { frequenciesOf } from '../../analysis/cost';
import { mayBeInlinedByJit } from '../../analysis/receivers';
import { buildDjGraph } from '../../graph/dj-graph';
import { findLoops, type LoopForest } from '../../graph/loops';
import { loopsOf } from '../../ir/tidy';
import type { Block, FunctionIr } from '../../ir/types';
import type { Plan, PlanNode } from './plan';
import { wholeGraph } from './reducibility';

const TOLL_ON_A_CALL = 6;
const TOLL_ON_NESTING = 2;

export const tollOn = (fn: FunctionIr, plan: Plan): number => tollOnCalls(fn, plan.nodes) + tollOnNesting(fn, plan);

/** A JIT inlines only so much into one function. A hot call that becomes two takes twice its share, or loses it. */
function tollOnCalls(fn: FunctionIr, nodes: readonly PlanNode[]): number {
  const hottest = new Map<Block, number>();
  let toll = 0;
  for (const { block, frequency } of nodes) {
    const calls = frequenciesOf(fn)[block.id] > 1 ? block.instructions.filter(mayBeInlinedByJit).length : 0;
    if (calls === 0) continue;
    const other = hottest.get(block) ?? 0;
    toll += calls * Math.min(frequency, other) * TOLL_ON_A_CALL;
    hottest.set(block, Math.max(frequency, other));
  }
  return toll;
}

function innermostTest({ loops, innermost }: LoopForest): (id: number) => boolean {
  const outer = new Set(loops.map(({ parent }) => parent));
  return (id) => innermost[id] !== undefined && !outer.has(innermost[id]);
}

/** A JIT does best by a call in a loop that has no other inside it, and a split can make one loop two. */
function tollOnNesting(fn: FunctionIr, plan: Plan): number {
  const wasInnermost = innermostTest(loopsOf(fn));
  const callers = plan.nodes.filter(
    ({ block }) => wasInnermost(block.id) && block.instructions.some(mayBeInlinedByJit),
  );
  if (callers.length === 0) return 0;
  const { all, graph } = wholeGraph(fn, plan);
  const isInnermost = innermostTest(findLoops(buildDjGraph(graph)));
  const ids = new Map(all.map((node, id) => [node, id]));
  const displaced = callers.filter((node) => !isInnermost(ids.get(node)!));
  return TOLL_ON_NESTING * displaced.reduce((sum, { frequency }) => sum + frequency, 0);
}
