/** Brings a function's derived records up to date after its graph has changed, and caches analyses until then. */
import { createDigraph, type Digraph } from '../graph/digraph';
import { buildDjGraph, type DjGraph } from '../graph/dj-graph';
import { findLoops, type LoopForest } from '../graph/loops';
import { countMentions } from './operations';
import type { Block, FunctionIr } from './types';

/** Orders the reachable blocks in reverse postorder, as near to the source's order as that allows. */
export function tidy(fn: FunctionIr): void {
  const entry = fn.blocks[0];
  const seen = new Set([entry]);
  const path = [entry];
  const visited = [0];
  const postorder: Block[] = [];
  while (path.length > 0) {
    const top = path.length - 1;
    const { terminator } = path[top];
    const { targets } = terminator;
    const count = visited[top]++;
    if (count === targets.length) {
      postorder.push(path.pop()!);
      visited.pop();
      continue;
    }
    const next = targets[terminator.op === 'branch' && terminator.falseFirst ? count : targets.length - 1 - count];
    if (!seen.has(next)) {
      seen.add(next);
      path.push(next);
      visited.push(0);
    }
  }
  fn.blocks = postorder.reverse();
  fn.blocks.forEach((block, id) => {
    block.id = id;
    block.predecessors = [];
  });
  for (const block of fn.blocks) for (const target of block.terminator.targets) target.predecessors.push(block);
  fn.analyses.clear();
}

/** Wraps an analysis so that it runs once for each state of a function. */
export function cached<Result>(analyse: (fn: FunctionIr) => Result): (fn: FunctionIr) => Result {
  return (fn) => {
    if (!fn.analyses.has(analyse)) fn.analyses.set(analyse, analyse(fn));
    return fn.analyses.get(analyse) as Result;
  };
}

export const mentionsOf = cached(countMentions);

export const graphOf = cached<Digraph>((fn) =>
  createDigraph(fn.blocks.map((block) => block.terminator.targets.map((target) => target.id))),
);

export const dominatorsOf = cached<DjGraph>((fn) => buildDjGraph(graphOf(fn)));

export const loopsOf = cached<LoopForest>((fn) => findLoops(dominatorsOf(fn)));
