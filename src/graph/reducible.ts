import { createDigraph, type Digraph, filled } from './digraph';
import { type CopiedGraph, type HeaderChoice, type LoopOutline, peelUntilReducible } from './peeling';

/** How many headers are weighed for one loop. */
const MAX_CANDIDATES = 16;
/** How many outline nodes the trials of one call may handle in all. Later loops get the header that copies least. */
const TRIAL_BUDGET = 5000;
/** Nodes of size 0 never reach the limit, yet their copies can multiply exponentially like any others. */
const FREE_COPIES_PER_NODE = 32;

/**
 * Copies nodes until every loop has one entry, adding as little to the total of `sizes` as it can find.
 * Nodes keep their numbers and the order of their successors, and copies are appended. A node of infinite size is never
 * copied. Returns undefined if that is in the way, or once the added size passes `limit`: a dense irreducible loop needs
 * exponentially many copies, so the limit bounds the running time too.
 */
export function makeReducible(graph: Digraph, sizes: readonly number[], limit: number): CopiedGraph | undefined {
  if (sizes.length !== graph.successors.length || !sizes.every((size) => size >= 0)) {
    throw new RangeError(`Each of the ${graph.successors.length} nodes needs a size of 0 or more`);
  }
  const limits = { size: limit, nodes: limit + FREE_COPIES_PER_NODE * sizes.length };
  return peelUntilReducible(graph, sizes, limits, chooseByTrial(limit))?.copied;
}

/**
 * The header that copies least now can leave cycles that cost much more later. So each candidate is tried on the loop's
 * outline, through to the end, with the simple choice for the cycles that it leaves.
 */
function chooseByTrial(limit: number): HeaderChoice {
  let budget = TRIAL_BUDGET;
  return (outline) => {
    const candidates = rankHeaders(outline);
    let best = candidates[0];
    if (candidates.length === 2) return best;
    const graph = createDigraph(outline.successors);
    const limits = { size: limit, nodes: FREE_COPIES_PER_NODE * outline.sizes.length };
    let bestSize = Infinity;
    for (const candidate of candidates) {
      if (budget < outline.sizes.length) break;
      let peeled = 0;
      const trial = peelUntilReducible(graph, outline.sizes, limits, (inner) => {
        budget -= inner.sizes.length;
        return peeled++ === 0 ? inner.roots.indexOf(candidate) + 1 : rankHeaders(inner)[0];
      });
      if (!trial || trial.addedSize >= bestSize) continue;
      best = candidate;
      limits.size = bestSize = trial.addedSize;
    }
    return best;
  };
}

/** The likeliest headers, from the one that copies least. */
function rankHeaders(outline: LoopOutline): number[] {
  const { successors, sizes } = outline;
  const inDegree = filled(sizes.length, 0);
  for (const targets of successors) for (const to of targets) inDegree[to]++;
  // A good header is large, since it is not copied, and on many cycles, since it breaks them.
  const merit = sizes.map((size, node) => (size + 1) * inDegree[node] * successors[node].length);
  return [...sizes.keys()]
    .slice(1)
    .sort((a, b) => compare(merit[b], merit[a]))
    .slice(0, MAX_CANDIDATES)
    .map((header) => ({ header, copiedSize: sizeBeforeHeader(outline, header) }))
    .sort((a, b) => compare(a.copiedSize, b.copiedSize))
    .map(({ header }) => header);
}

function sizeBeforeHeader({ successors, sizes }: LoopOutline, header: number): number {
  const seen = filled(sizes.length, false);
  seen[header] = true;
  let total = 0;
  const queue = [0];
  for (const node of queue) {
    total += sizes[node];
    for (const to of successors[node]) {
      if (!seen[to]) queue.push(to);
      seen[to] = true;
    }
  }
  return total;
}

/** Subtraction would give NaN for two infinite sizes. */
function compare(a: number, b: number): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
