/** Gives each edge its probability: from the profile's block counts where they tell, and from rules of thumb elsewhere. */
import { normalise } from '../graph/frequencies';
import type { Block, FunctionIr } from '../ir/types';
import { createEstimator, THROWS } from './likelihood';

export function assignWeights(fn: FunctionIr, counts: ReadonlyMap<Block, number>, calls: number | undefined): void {
  const estimate = createEstimator(fn);
  const flow = new EdgeFlow(fn, counts, calls);
  for (const block of fn.blocks) {
    const { terminator } = block;
    if (terminator.targets.length <= 1) terminator.weights = terminator.targets.map(() => 1);
    else if (terminator.op === 'try') {
      // A finalizer runs besides; the other two share the flow, or a loop around them would gain some on each turn.
      const shares = terminator.hasHandler ? [1 - THROWS, THROWS] : [];
      terminator.weights = terminator.targets.map((_, index) => shares[index] ?? 1);
    } else terminator.weights = normalise(estimate(block));
  }
  if (calls) flow.solve();
}

/** Derives edge counts from block counts: what flows into a block flows out of it. */
class EdgeFlow {
  private readonly ofBlock: (number | undefined)[];
  private readonly ofEdge: (number | undefined)[][];
  private readonly incoming: [Block, number][][];
  private readonly pending: Block[] = [];

  constructor(
    private readonly fn: FunctionIr,
    counts: ReadonlyMap<Block, number>,
    calls: number | undefined,
  ) {
    const blocks = calls ? fn.blocks : [];
    this.ofBlock = blocks.map((block) => (block.id === 0 ? calls : counts.get(block)));
    this.ofEdge = blocks.map((block) => block.terminator.targets.map(() => undefined));
    this.incoming = blocks.map(() => []);
    for (const block of blocks) {
      block.terminator.targets.forEach((target, index) => this.incoming[target.id].push([block, index]));
    }
  }

  solve(): void {
    const { fn, pending } = this;
    for (const block of fn.blocks.toReversed()) pending.push(block);
    this.drain();
    for (const block of fn.blocks) {
      this.guess(block);
      this.drain();
      const { terminator } = block;
      const counts = this.ofEdge[block.id] as number[];
      const total = counts.reduce((sum, count) => sum + count, 0);
      // A path that the training run missed stays possible.
      if (terminator.op !== 'try' && total > 0) terminator.weights = normalise(counts.map((count) => count + 1e-3));
    }
  }

  private setEdge(block: Block, index: number, count: number): void {
    this.ofEdge[block.id][index] = Math.max(0, count);
    this.pending.push(block, block.terminator.targets[index]);
  }

  private drain(): void {
    for (let block = this.pending.pop(); block; block = this.pending.pop()) {
      const edges = this.incoming[block.id];
      // Large merges and dispatches are left to `guess`, which keeps this linear.
      if (edges.length > 0 && edges.length <= 64) this.balance(block, edges);
      const { targets, op } = block.terminator;
      if (op === 'try' || targets.length === 0 || targets.length > 64) continue;
      this.balance(
        block,
        targets.map((_, index) => [block, index]),
      );
    }
  }

  /** The counts of `edges` add up to that of `block`. Finds the one unknown, if there is only one. */
  private balance(block: Block, edges: [Block, number][]): void {
    const unknown = edges.filter(([from, index]) => this.ofEdge[from.id][index] === undefined);
    const known = edges.reduce((sum, [from, index]) => sum + (this.ofEdge[from.id][index] ?? 0), 0);
    const total = this.ofBlock[block.id];
    if (total === undefined && unknown.length === 0) {
      this.ofBlock[block.id] = known;
      this.pending.push(block);
    } else if (total !== undefined && unknown.length === 1) this.setEdge(...unknown[0], total - known);
  }

  /** Shares what is left of the block's count among the edges that conservation has not settled. */
  private guess(block: Block): void {
    const { targets, weights, op } = block.terminator;
    const counts = this.ofEdge[block.id];
    const arriving = this.incoming[block.id].reduce(
      (sum, [from, index]) => sum + (this.ofEdge[from.id][index] ?? 0),
      0,
    );
    // What is known to leave a loop's header has come back to it, by edges that may not be known yet.
    const isHeader = block.predecessors.some(({ id }) => id >= block.id);
    const returning = isHeader ? counts.reduce<number>((sum, count) => sum + (count ?? 0), 0) : 0;
    const total = (this.ofBlock[block.id] ??= arriving + returning);
    const multiplicity = new Map<Block, number>();
    for (const target of targets) multiplicity.set(target, (multiplicity.get(target) ?? 0) + 1);
    targets.forEach((target, index) => {
      const measured = this.ofBlock[target.id];
      const isOnlySource = target.predecessors.length === multiplicity.get(target);
      if (counts[index] !== undefined) return;
      if (op === 'try') this.setEdge(block, index, measured ?? total * weights[index]);
      else if (measured !== undefined && isOnlySource) this.setEdge(block, index, measured / multiplicity.get(target)!);
    });
    const left = counts.reduce<number>((rest, count) => rest - (count ?? 0), total);
    const shares = targets.map((target, index) =>
      counts[index] === undefined ? weights[index] * Math.min(total, this.ofBlock[target.id] ?? total) + 1e-9 : 0,
    );
    normalise(shares).forEach((share, index) => {
      if (counts[index] === undefined) this.setEdge(block, index, left * share);
    });
  }
}
