/**
 * Splitting a loop's header can leave a loop with two entries, which JavaScript cannot write. State machines nearly
 * always do. There are two ways out: copy more, or send the colder transitions through the original dispatch.
 */
import { sizeOfBlock } from '../../analysis/size';
import { createDigraph, type Digraph } from '../../graph/digraph';
import { buildDjGraph, hasIrreducibleLoop } from '../../graph/dj-graph';
import { findLoops, type LoopForest } from '../../graph/loops';
import { makeReducible } from '../../graph/reducible';
import { entersRegion } from '../../ir/regions';
import { openSpansOf } from '../../ir/spans';
import { loopsOf } from '../../ir/tidy';
import type { Block, FunctionIr } from '../../ir/types';
import { price, sizeOfNode, unfold, weightsOf, type Plan, type PlanNode } from './plan';
import type { Product, ProductNode } from './product';

/** The most transitions that are tried one by one, and the most nodes that those trials may look at together. */
const MOST_TRIALS = 64;
export const MOST_NODES_TRIED = 50_000;
/** A state machine that is only partly threaded can become a nest of loops, one for each state. */
const DEEPEST_LOOP = 32;

/** The plan's nodes within the whole function, and their graph. */
export function wholeGraph(fn: FunctionIr, plan: Pick<Plan, 'nodes'>): { all: PlanNode[]; graph: Digraph } {
  const all = fn.blocks.map((block): PlanNode => ({
    block,
    source: undefined,
    isCopy: false,
    instance: undefined,
    next: [],
    frequency: 0,
  }));
  const ids = new Map<PlanNode, number>();
  for (const node of plan.nodes) {
    if (node.isCopy) ids.set(node, all.push(node) - 1);
    else all[node.block.id] = node;
  }
  const planned = new Set(plan.nodes);
  const successors = all.map((node) =>
    planned.has(node)
      ? node.next.map((next) => ids.get(next) ?? next.block.id)
      : node.block.terminator.targets.map(({ id }) => id),
  );
  return { all, graph: createDigraph(successors) };
}

const depthOf = ({ loops }: LoopForest): number => loops.reduce((deepest, { depth }) => Math.max(deepest, depth), 0);

function hasWritableLoops(fn: FunctionIr, graph: Digraph): boolean {
  const dj = buildDjGraph(graph);
  return !hasIrreducibleLoop(dj) && depthOf(findLoops(dj)) <= Math.max(DEEPEST_LOOP, depthOf(loopsOf(fn)));
}

export function copiesHeader(fn: FunctionIr, { nodes }: Plan): boolean {
  const { innermost } = loopsOf(fn);
  return nodes.some(({ isCopy, block }) => isCopy && innermost[block.id]?.header === block.id);
}

export function areWritable(fn: FunctionIr, plans: readonly Plan[]): boolean {
  return hasWritableLoops(fn, wholeGraph(fn, { nodes: plans.flatMap(({ nodes }) => nodes) }).graph);
}

export function isWritable(fn: FunctionIr, plan: Plan): boolean {
  return !copiesHeader(fn, plan) || areWritable(fn, [plan]);
}

/** The same plan with enough further copies to give each loop one entry, if `limit` bytes are enough. */
export function withMoreCopies(fn: FunctionIr, plan: Plan, limit: number): Plan | undefined {
  const { all, graph } = wholeGraph(fn, plan);
  const spans = openSpansOf(fn);
  const standsAlone = ({ id, terminator, instructions }: Block): boolean =>
    !entersRegion(terminator) &&
    terminator.op !== 'next' &&
    spans[id] === 0 &&
    terminator.targets.every((target) => spans[target.id] === 0) &&
    instructions.every(({ op }) => op !== 'declare' && op !== 'function');
  const sizes = all.map((node) =>
    standsAlone(node.block) ? 1 + (node.isCopy ? sizeOfNode(node) : sizeOfBlock(node.block)) : Infinity,
  );
  const copied = makeReducible(graph, sizes, limit);
  if (!copied || !hasWritableLoops(fn, createDigraph(copied.successors))) return undefined;
  const nodes = copied.origin.map((origin, id): PlanNode => ({ ...all[origin], isCopy: id >= fn.blocks.length }));
  nodes.forEach((node, id) => (node.next = copied.successors[id].map((next) => nodes[next])));
  const added = copied.origin.slice(all.length).reduce((sum, origin) => sum + sizes[origin], 0);
  const planned = new Set(plan.nodes);
  const isTouched = (node: PlanNode, id: number): boolean =>
    node.isCopy || planned.has(all[id]) || node.next.some((next) => next.isCopy);
  return { ...plan, nodes: nodes.filter(isTouched), size: plan.size + added };
}

/** The plan that keeps as many of the hottest transitions as leave each loop with one entry. */
export function withHotTransitions(
  fn: FunctionIr,
  region: ReadonlySet<Block>,
  product: Product,
  full: Plan,
): Plan | undefined {
  const keyOf = (from: ProductNode, to: ProductNode): number => from.id * product.size + to.id;
  const changesState = (from: ProductNode, to: ProductNode): boolean => from.stateKey !== to.stateKey;
  const heat = new Map<number, number>();
  for (const node of full.nodes) {
    node.next.forEach(({ source }, index) => {
      if (!node.source || source?.stateKey === undefined || !changesState(node.source, source)) return;
      const key = keyOf(node.source, source);
      heat.set(key, (heat.get(key) ?? 0) + node.frequency * weightsOf(node)[index]);
    });
  }
  const trials = Math.min(MOST_TRIALS, Math.ceil(MOST_NODES_TRIED / (fn.blocks.length + full.nodes.length)));
  const transitions = [...heat].sort((a, b) => b[1] - a[1]).slice(0, trials);
  const kept = new Set<number>();
  let best: Plan | undefined;
  for (const [key] of transitions) {
    kept.add(key);
    const plan = unfold(fn, region, product, (from, to) => changesState(from, to) && !kept.has(keyOf(from, to)));
    if ('nodes' in plan && isWritable(fn, plan)) best = plan;
    else kept.delete(key);
  }
  return best && price(fn, best);
}
