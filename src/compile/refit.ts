/**
 * Keeps a profile's counts true while code is copied. The copies of an edge together run as often as the edge did, but
 * with the weights that they inherit they would not: a copy of a loop that has lost an exit would run far too long.
 */
import { frequenciesOf } from '../analysis/cost';
import { normalise, solveFrequencies } from '../graph/frequencies';
import { graphOf, tidy } from '../ir/tidy';
import type { Block, FunctionIr, Tally } from '../ir/types';

const MOST_FITS = 16;
/** A test's edges pull against each other, and a whole step would overshoot. */
const STEP = 0.7;
/** The share of all the tests' runs that may stay on a wrong edge. */
const TOLERANCE = 0.01;
const FEWEST_RUNS = 1e-9;
/** Keeps the work for one pass bounded. */
const MOST_BLOCKS_SOLVED = 20_000;

/** Notes how often each edge runs, before a pass that may copy it. */
export function tallyEdges(fn: FunctionIr): void {
  for (const { id, terminator } of fn.blocks) {
    const isTest = terminator.op === 'branch' || terminator.op === 'switch' || terminator.op === 'next';
    terminator.tally = isTest ? terminator.weights.map((weight) => weight * frequenciesOf(fn)[id]) : undefined;
  }
}

/** For each test that was tallied, the runs of its copies' edges. */
function countRuns(blocks: readonly Block[], frequencies: number[], weights: number[][]): Map<Tally, number[]> {
  const runs = new Map<Tally, number[]>();
  for (const { id, terminator } of blocks) {
    const { tally, decidedEdge } = terminator;
    if (!tally) continue;
    const sums = runs.get(tally) ?? tally.map(() => 0);
    runs.set(tally, sums);
    weights[id].forEach(
      (weight, edge) => (sums[terminator.op === 'jump' ? decidedEdge! : edge] += weight * frequencies[id]),
    );
  }
  return runs;
}

function errorOf(runs: ReadonlyMap<Tally, number[]>): number {
  let [wrong, total] = [0, FEWEST_RUNS];
  for (const [tally, reached] of runs) {
    tally.forEach((wanted, edge) => {
      wrong += Math.abs(reached[edge] - wanted);
      total += wanted;
    });
  }
  return wrong / total;
}

function corrected({ terminator: { tally, op } }: Block, weights: number[], runs: Map<Tally, number[]>): number[] {
  if (!tally || op === 'jump') return weights;
  const reached = runs.get(tally)!;
  const shares = weights.map(
    (weight, edge) => weight * ((tally[edge] + FEWEST_RUNS) / (reached[edge] + FEWEST_RUNS)) ** STEP,
  );
  return normalise(shares);
}

/** Iterative proportional fitting, of the tests that remain to the tallies. It must come before the jumps are cleaned up. */
export function refitWeights(fn: FunctionIr): void {
  tidy(fn);
  const { blocks } = fn;
  let weights = blocks.map(({ terminator }) => terminator.weights);
  let best = { weights, error: Infinity };
  for (let fit = 0; fit < Math.min(MOST_FITS, MOST_BLOCKS_SOLVED / blocks.length); fit++) {
    const runs = countRuns(blocks, solveFrequencies(graphOf(fn), weights), weights);
    const error = errorOf(runs);
    if (error < best.error) best = { weights, error };
    if (error <= TOLERANCE) break;
    weights = weights.map((own, id) => corrected(blocks[id], own, runs));
  }
  for (const { id, terminator } of blocks) terminator.weights = best.weights[id];
}
