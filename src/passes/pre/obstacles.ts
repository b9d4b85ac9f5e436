/** The code-motion-preventing regions of an expression: where some paths bring its value, and only some need it. */
import { frequenciesOf } from '../../analysis/cost';
import type { Block } from '../../ir/types';
import type { Dataflow } from './dataflow';
import { AVAILABLE, FIRST_NODE, NEEDED, UNAVAILABLE, type RegionFlow } from './estimators';
import type { Expression } from './expressions';

export interface Obstacle {
  /** Connected, and in order. */
  blocks: Block[];
  /** The blocks just outside at whose start motion can take over. */
  exits: Set<Block>;
  flow: RegionFlow;
}

export interface Obstacles {
  regions: Obstacle[];
  /** The number of blocks that were looked at. */
  work: number;
}

export function findObstacles(flow: Dataflow, expression: Expression): Obstacles {
  const isPartlyAvailable = (block: Block): boolean => flow.availability(expression, block, 'before') === 'may';
  const users = flow.occurrences.of[expression.id].filter(
    ({ kind, origin }) => kind !== 'rename' && origin === 'entry',
  );
  const reached = new Set(users.map(({ block }) => block).filter(isPartlyAvailable));
  for (const block of reached) {
    for (const from of block.predecessors)
      if (flow.isTransparent(expression, from) && isPartlyAvailable(from)) reached.add(from);
  }
  const blocked = new Set(
    [...reached].filter((block) => !flow.isAnticipated(expression, block, flow.riskAtStart(expression, block))),
  );
  const regions: Obstacle[] = [];
  const remaining = new Set(blocked);
  for (const first of remaining) {
    const connected = new Set([first]);
    for (const block of connected) {
      remaining.delete(block);
      for (const from of block.predecessors)
        if (blocked.has(from) && flow.isTransparent(expression, from)) connected.add(from);
      if (!flow.isTransparent(expression, block)) continue;
      for (const target of block.terminator.targets) if (blocked.has(target)) connected.add(target);
    }
    const blocks = [...connected].sort((a, b) => a.id - b.id);
    regions.push(measure(flow, expression, blocks, reached));
  }
  return { regions, work: reached.size };
}

function measure(flow: Dataflow, expression: Expression, blocks: Block[], reached: ReadonlySet<Block>): Obstacle {
  const nodes = new Map(blocks.map((block, index) => [block, FIRST_NODE + index]));
  const edges: RegionFlow['edges'] = [];
  const exits = new Set<Block>();
  for (const [block, node] of nodes) {
    for (const from of new Set(block.predecessors)) {
      const isInside = nodes.has(from) && flow.isTransparent(expression, from);
      const degree = flow.availability(expression, from, 'after');
      const origin = isInside ? nodes.get(from)! : degree === 'no' ? UNAVAILABLE : AVAILABLE;
      from.terminator.targets.forEach((target, index) => {
        if (target !== block) return;
        const capacity = flow.edgeFrequency(from, index);
        edges.push({ from: origin, to: node, capacity });
        // What comes from a place where motion is possible may be of either kind.
        if (!isInside && degree === 'may') edges.push({ from: UNAVAILABLE, to: node, capacity });
      });
    }
    // A block of the region that computes the value does so after something that an error must not overtake.
    if (!flow.isTransparent(expression, block)) {
      edges.push({ from: node, to: NEEDED, capacity: frequenciesOf(flow.fn)[block.id] });
      continue;
    }
    block.terminator.targets.forEach((target, index) => {
      if (nodes.has(target) || !reached.has(target)) return;
      exits.add(target);
      edges.push({ from: node, to: NEEDED, capacity: flow.edgeFrequency(block, index) });
    });
  }
  return { blocks, exits, flow: { nodeCount: FIRST_NODE + blocks.length, edges } };
}
