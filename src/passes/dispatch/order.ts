/** The best order for tests that are tried in turn, where some of them must stay together. */
import { dominatorsOf } from '../../ir/tidy';
import type { Block, FunctionIr } from '../../ir/types';
import { weightOf } from './engines';

/** Weights that differ by less than this are taken as equal, so that rounding moves nothing. */
const PRECISION = 1e9;

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

/** Puts first the groups that settle the most dispatches for each of their tests. */
export function hottestFirst<Item extends { weight: number }>(groups: readonly Item[][]): Item[][] {
  return groups
    .map((group) => ({ group, heat: Math.round((PRECISION * weightOf(group)) / group.length) }))
    .sort((a, b) => b.heat - a.heat)
    .map(({ group }) => group);
}

/** Where a case's body stands in a run of bodies that fall through, each into the next. */
export interface PlaceInRun {
  first: Block;
  index: number;
}

/** The bodies of a `switch` that another falls into. The writer keeps each run together, whatever the order of values. */
export function findFallThrough(fn: FunctionIr, dispatch: Block): Map<Block, PlaceInRun> {
  const places = new Map<Block, PlaceInRun>();
  const targets = new Set(dispatch.terminator.targets);
  const hosts = new Set<Block>();
  for (const target of [...targets].sort((a, b) => a.id - b.id)) {
    const sources = target.predecessors.filter((source) => source !== dispatch && source.id < target.id);
    if (sources.length === 0) continue;
    const { idom, dominates } = dominatorsOf(fn);
    if (idom[target.id] !== dispatch.id) continue;
    let [host] = sources;
    while (idom[host.id] !== dispatch.id) host = fn.blocks[idom[host.id]];
    if (!targets.has(host) || hosts.has(host) || !sources.every(({ id }) => dominates(host.id, id))) continue;
    hosts.add(host);
    const { first, index } = places.get(host) ?? { first: host, index: 0 };
    places.set(target, { first, index: index + 1 });
  }
  return places;
}
