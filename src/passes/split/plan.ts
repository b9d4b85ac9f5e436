/**
 * Turns a product into the graph that would really be built, and prices it. A region or a span whose entry is
 * copied is copied whole, since it cannot be entered in the middle.
 */
import { frequenciesOf } from '../../analysis/cost';
import { sizeOfBlock } from '../../analysis/size';
import { createDigraph } from '../../graph/digraph';
import { solveFrequencies } from '../../graph/frequencies';
import { cloneBlock, takeOnly } from '../../ir/build';
import { entersRegion, regionsOf } from '../../ir/regions';
import { openSpansOf } from '../../ir/spans';
import { cached } from '../../ir/tidy';
import type { Block, FunctionIr } from '../../ir/types';
import type { Product, ProductNode } from './product';
import { remainingWeights } from './weights';

/** What a new way into a block tends to cost in braces, labels and `break`s. */
const SIZE_OF_A_JUMP = 5;
/** Each state that enters a region has a copy of all that is in it, so nested regions multiply. */
const MOST_NODES_IN_REGIONS = 4000;

/** A copy of a region or a span. */
interface Instance {
  id: number;
  /** The depth of the region, or undefined for a span. */
  depth: number | undefined;
  parent: Instance | undefined;
}

export interface PlanNode {
  block: Block;
  source: ProductNode | undefined;
  isCopy: boolean;
  instance: Instance | undefined;
  /** One for each edge that remains. Empty for an original that the plan does not touch. */
  next: PlanNode[];
  /** Executions for each call. */
  frequency: number;
}

export interface Plan {
  /** The originals whose edges may change, and the copies. */
  nodes: PlanNode[];
  /** Those of `nodes` that control enters from the rest of the function. */
  roots: PlanNode[];
  /** Originals that nothing leads to any more. */
  freed: Block[];
  benefit: number;
  size: number;
}

/** The edges of a product that begin a state: where an original leads to a copy, or one state to another. */
export type IsCut = (from: ProductNode, to: ProductNode) => boolean;

const sizesOf = cached((): number[] => []);

/** A state machine's blocks are copied hundreds of times for each plan. */
const sizeOf = (fn: FunctionIr, block: Block): number => (sizesOf(fn)[block.id] ??= sizeOfBlock(block));

/** Returns the plan, or a block that no state may enter if there is to be one. */
export function unfold(fn: FunctionIr, region: ReadonlySet<Block>, product: Product, isCut?: IsCut): Plan | Block {
  const regions = regionsOf(fn);
  const spans = openSpansOf(fn);
  const nodes: PlanNode[] = [];
  const known = new Map<string | number, PlanNode>();
  const iterations = new Map<string, PlanNode>();
  const nodeOf = (block: Block, copy: ProductNode | undefined, instance: Instance | undefined): PlanNode => {
    const own = copy ? copy.id : -1 - block.id;
    const key = instance ? `${own} ${instance.id}` : own;
    let node = known.get(key);
    if (!node) {
      const source = copy ?? product.originals.get(block);
      node = { block, source, isCopy: copy !== undefined || instance !== undefined, instance, next: [], frequency: 0 };
      known.set(key, node);
      if (node.isCopy || source) nodes.push(node);
    }
    return node;
  };
  const isRoot = (block: Block): boolean =>
    block.id === 0 || block.predecessors.some((from) => !product.originals.has(from)) || !region.has(block);
  const roots = [...product.originals.keys()].filter(isRoot).map((block) => nodeOf(block, undefined, undefined));

  for (const [id, node] of nodes.entries()) {
    const { block, source } = node;
    const { terminator } = block;
    const taken = source?.step.taken;
    const opensSpan = spans[block.id] === 0 && terminator.targets.length > 0 && spans[terminator.targets[0].id] > 0;
    let inner = node.instance;
    if (inner && inner.depth === undefined && terminator.targets.every(({ id }) => spans[id] === 0))
      inner = inner.parent;
    if (node.isCopy && (opensSpan || entersRegion(terminator))) {
      inner = {
        id,
        depth: opensSpan ? undefined : regions[terminator.targets[0].id]!.depth,
        parent: inner,
      };
    }
    for (const index of taken === undefined ? terminator.targets.keys() : [taken]) {
      const target = terminator.targets[index];
      let instance = inner;
      while (instance?.depth !== undefined && instance.depth > (regions[target.id]?.depth ?? 0))
        instance = instance.parent;
      let copy = source?.next[index];
      if (copy && spans[target.id] === 0 && isCut?.(source!, copy)) copy = undefined;
      const next = nodeOf(target, copy, instance);
      node.next.push(next);
      if (target.terminator.op !== 'next') continue;
      // An iteration has one header, whichever way it is reached.
      const key = `${target.id} ${instance?.id}`;
      if ((iterations.get(key) ?? next) !== next) return target;
      iterations.set(key, next);
    }
    if (node.isCopy && (sizeOf(fn, block) === Infinity || nodes.length > product.size + MOST_NODES_IN_REGIONS))
      return regions[block.id]?.entry ?? block;
  }
  const kept = new Set(nodes.filter((node) => !node.isCopy).map((node) => node.block));
  const freed = [...product.originals.keys()].filter((block) => !kept.has(block));
  return { nodes, roots, freed, benefit: 0, size: 0 };
}

export const sizeOfNode = ({ block, source }: PlanNode): number =>
  Math.max(0, sizeOfBlock(block) - (source?.step.shrinkage ?? 0));

export function weightsOf({ block, source }: PlanNode): readonly number[] {
  return source?.step.taken === undefined ? block.terminator.weights : [1];
}

/** No profile has measured the copies, so their shares of each block's frequency are solved for. */
export function price(fn: FunctionIr, plan: Plan): Plan {
  const frequencies = frequenciesOf(fn);
  const { nodes, roots } = plan;
  const ids = new Map(nodes.map((node, index) => [node, index + 1]));
  const isRoot = new Set(roots);
  const outside = nodes.length + 1;
  const successors = nodes.map(({ next }) =>
    next.map((target) => (isRoot.has(target) ? outside : (ids.get(target) ?? outside))),
  );
  const arriving = roots.map(({ block }) => frequencies[block.id]);
  const total = arriving.reduce((sum, frequency) => sum + frequency, 1e-12);
  const flow = solveFrequencies(createDigraph([roots.map((root) => ids.get(root)!), ...successors, []]), [
    arriving.map((frequency) => frequency / total),
    ...nodes.map(weightsOf),
    [],
  ]);
  const ofBlock = new Map<Block, number>();
  nodes.forEach(({ block }, index) => ofBlock.set(block, (ofBlock.get(block) ?? 1e-18) + flow[index + 1]));
  plan.benefit = plan.size = 0;
  nodes.forEach((node, index) => {
    node.frequency = (frequencies[node.block.id] * flow[index + 1]) / ofBlock.get(node.block)!;
    plan.benefit += node.frequency * (node.source?.step.benefit ?? 0);
    const addsJump = !node.source?.step.freesFlag && node.next.some((next) => !next.isCopy);
    if (node.isCopy) plan.size += sizeOfNode(node) + (addsJump ? SIZE_OF_A_JUMP : 0);
  });
  for (const block of plan.freed) plan.size -= sizeOfBlock(block);
  return plan;
}

export function apply({ nodes }: Plan): void {
  const weights = remainingWeights(nodes);
  const copies = new Map(nodes.filter((node) => node.isCopy).map((node) => [node, cloneBlock(node.block)]));
  for (const node of nodes) {
    const block = copies.get(node) ?? node.block;
    const step = node.source?.step;
    step?.specialise?.(block);
    if (step?.taken !== undefined) takeOnly(block, step.taken);
    else if (weights.has(node.block)) block.terminator.weights = [...weights.get(node.block)!];
    block.terminator.targets = node.next.map((next) => copies.get(next) ?? next.block);
  }
}
