/**
 * Bodík's estimators. Edge counts do not say which paths ran, but they bound the number of times that a value which
 * enters a code-motion-preventing region goes on to be used.
 */
import { maxFlow } from '../../graph/min-cut';

/** Where an edge comes from, or goes to, outside the region. */
export const AVAILABLE = 0;
export const UNAVAILABLE = 1;
export const NEEDED = 2;
export const FIRST_NODE = 3;

/** The edges of a connected region, without those that leave it for paths that have no use for the value. */
export interface RegionFlow {
  nodeCount: number;
  edges: { from: number; to: number; capacity: number }[];
}

export interface Bounds {
  lower: number;
  upper: number;
}

/** From the totals that enter and leave. */
export function boundByTotals({ edges }: RegionFlow): Bounds {
  const totals = [0, 0, 0];
  for (const { from, to, capacity } of edges) {
    if (from < FIRST_NODE) totals[from] += capacity;
    if (to === NEEDED) totals[NEEDED] += capacity;
  }
  return {
    lower: Math.max(0, totals[NEEDED] - totals[UNAVAILABLE]),
    upper: Math.min(totals[AVAILABLE], totals[NEEDED]),
  };
}

/** From what the edges in between can carry: tighter, and slower. */
export function boundByFlow({ nodeCount, edges }: RegionFlow): Bounds {
  const needed = edges.reduce((sum, { to, capacity }) => sum + (to === NEEDED ? capacity : 0), 0);
  return {
    lower: Math.max(0, needed - maxFlow(nodeCount, edges, UNAVAILABLE, NEEDED).flow),
    upper: maxFlow(nodeCount, edges, AVAILABLE, NEEDED).flow,
  };
}

/** Whether the reuse can be as much as `least`. The flows are solved only if the totals leave that open. */
export function mayReach(region: RegionFlow, least: number): boolean {
  const { lower, upper } = boundByTotals(region);
  return lower >= least || (upper >= least && boundByFlow(region).upper >= least);
}
