/** Finds cheap ways to tell the cases of one dispatch apart. Changes nothing. */
import type { Block } from '../../ir/types';
import {
  costOfIfs,
  costOfSwitch,
  getsTable,
  mean,
  plus,
  RANGE_TEST,
  TYPE_TEST,
  weightOf,
  type Case,
  type Cost,
} from './engines';
import { groupBy, hottestFirst, type PlaceInRun } from './order';

export type Tree = { cost: Cost; weight: number } & (
  | { kind: 'switch'; cases: Case[] }
  /** A few `if`s in front, which spare the hottest cases the checks before a table or a search. */
  | { kind: 'peel'; cases: Case[]; rest: Tree }
  | { kind: 'numbers-only'; rest: Tree }
  | { kind: 'range'; pivot: number; below: Tree; above: Tree }
);

const MOST_PEELED = 4;
const FEWEST_TO_BISECT = 6;
/** The tests that one more `if` or `switch` must save, for each dispatch, to be worth its bytes. */
export const WORTH_OF_A_NODE = 0.15;

export function nodesOf(tree: Tree): Tree[] {
  if (tree.kind === 'switch') return [tree];
  return [tree, ...(tree.kind === 'range' ? [tree.below, tree.above] : [tree.rest]).flatMap(nodesOf)];
}

export class Search {
  constructor(private readonly places: ReadonlyMap<Block, PlaceInRun>) {}

  readonly runOf = ({ target }: Case): Block => this.places.get(target)?.first ?? target;

  private runs(cases: readonly Case[]): Case[][] {
    const indexOf = ([{ target }]: Case[]): number => this.places.get(target)?.index ?? 0;
    return groupBy(cases, this.runOf).map((run) =>
      groupBy(run, ({ target }) => target)
        .sort((a, b) => indexOf(a) - indexOf(b))
        .flat(),
    );
  }

  private switchOver(cases: Case[], missed: number): Tree {
    return { kind: 'switch', cases, cost: costOfSwitch(cases, missed), weight: weightOf(cases) + missed };
  }

  asWritten(cases: readonly Case[], missed: number): Tree {
    return this.switchOver(this.runs(cases).flat(), missed);
  }

  sorted(cases: readonly Case[], missed: number): Tree {
    return this.switchOver(hottestFirst(this.runs(cases)).flat(), missed);
  }

  /** Halves the cases by weight for as long as that pays. Nothing says where the misses fall, so they are spread evenly. */
  private bisected(cases: readonly Case[], missed: number): Tree {
    const whole = this.sorted(cases, missed);
    if (cases.length < FEWEST_TO_BISECT || mean(whole.cost) < mean(RANGE_TEST) * whole.weight + WORTH_OF_A_NODE)
      return whole;
    const ascending = cases.toSorted((a, b) => (a.value as number) - (b.value as number));
    const missedEach = missed / cases.length;
    let count = 1;
    for (let sum = ascending[0].weight + missedEach; count < cases.length - 1; count++) {
      const next = ascending[count].weight + missedEach;
      if (sum + next / 2 > whole.weight / 2) break;
      sum += next;
    }
    const pivot = ascending[count].value as number;
    const [below, above] = [true, false].map((isBelow) => {
      const part = cases.filter(({ value }) => (value as number) < pivot === isBelow);
      return this.bisected(part, missedEach * part.length);
    });
    const cost = plus(plus(below.cost, above.cost), RANGE_TEST, whole.weight);
    const halves: Tree = { kind: 'range', pivot, below, above, cost, weight: whole.weight };
    return mean(cost) + WORTH_OF_A_NODE * nodesOf(halves).length < mean(whole.cost) ? halves : whole;
  }

  /** `isComparable` says whether `<` can be applied to the subject with no effects. */
  alternatives(cases: readonly Case[], missed: number, isComparable: () => boolean): Tree[] {
    const treesFor = (rest: readonly Case[]): Tree[] => {
      const trees = [this.sorted(rest, missed)];
      const tree = rest.every(({ value }) => typeof value === 'number') && this.bisected(rest, missed);
      if (!tree || tree.kind !== 'range') return trees;
      if (isComparable()) return [...trees, tree];
      const { cost, weight } = tree;
      return [...trees, { kind: 'numbers-only', rest: tree, cost: plus(cost, TYPE_TEST, weight), weight }];
    };
    const trees = treesFor(cases);
    let peeled: Case[] = [];
    // Cases in one plain `switch` gain nothing by being spelled as `if`s.
    const spares = (rest: Tree): boolean => rest.kind !== 'switch' || getsTable(cases) || this.places.size > 0;
    for (const group of hottestFirst(groupBy(cases, ({ target }) => target))) {
      peeled = [...peeled, ...group];
      if (peeled.length > MOST_PEELED) break;
      const others = cases.filter((one) => !peeled.includes(one));
      const isDominant = weightOf(group) / group.length > (weightOf(others) + missed) / 8;
      if (others.length === 0 || !isDominant) break;
      for (const rest of treesFor(others).filter(spares)) {
        const cost = plus(costOfIfs(peeled, rest.weight), rest.cost);
        trees.push({ kind: 'peel', cases: peeled, rest, cost, weight: weightOf(peeled) + rest.weight });
      }
    }
    return trees;
  }
}
