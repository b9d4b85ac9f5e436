/**
 * Rearranges tests that exclude one another, so that an interpreter makes fewer of them: the hottest come first, a
 * long numeric `switch` is bisected, and a long chain of `===` becomes a `switch`.
 *
 *     switch (op) {                  if (op === 9) hot();
 *       case 1: ...           ->     else switch (op) {
 *       case 9: hot();                 case 1: ...
 *
 * It runs last, since the other passes do better with a dispatch in one piece.
 */
import { frequenciesOf } from '../../analysis/cost';
import { effectsOf, isRemovable } from '../../analysis/effects';
import { factsAtEnd } from '../../analysis/values';
import { constant } from '../../ir/build';
import type { Block, FunctionIr, TerminatorOf, Variable } from '../../ir/types';
import type { PassContext } from '../context';
import { buildTree, type Site } from './build';
import { bestOrder, findChains, isInSpan, reorder, type Chain } from './chains';
import { costOfIfs, mean, weightOf, type Case, type Cost } from './engines';
import { findFallThrough, groupBy } from './order';
import { nodesOf, Search, WORTH_OF_A_NODE, type Tree } from './search';

/** Tests saved for each dispatch, and for each call of the function. A guess at the frequencies must promise more. */
const LEAST_MEASURED_GAIN = 0.2;
const LEAST_GUESSED_GAIN = 1.5;
const LEAST_BENEFIT = 0.01;
/** What V8 may lose for a greater gain on QuickJS: about a nanosecond. */
const MOST_LOST_ON_V8 = 0.5;
const SHORTEST_CHAIN_FOR_A_SWITCH = 6;
/** Each label nests the code before it one level deeper. */
const MOST_LABELS = 24;
const SIZE_OF_A_LABEL = 14;
const SIZE_OF_NODE: Record<Tree['kind'], number> = { switch: 11, peel: 4, 'numbers-only': 24, range: 14 };
const DESCRIPTIONS: Record<Tree['kind'], string> = {
  switch: 'put the likeliest cases first',
  peel: 'test for the likeliest cases ahead of the `switch`',
  'numbers-only': 'bisect the cases',
  range: 'bisect the cases',
};

type Edit = () => void;

/** Without a profile: authors tend to write the common cases first, and a case that only throws is not one of them. */
function guessWeights(cases: readonly Case[], otherwise: Block): number {
  const guess = ({ terminator }: Block, rank: number): number => (terminator.op === 'throw' ? 1e-3 : 1) / (rank + 4);
  cases.forEach((one, rank) => (one.weight = guess(one.target, rank)));
  // Where many values share a few bodies, the switch asks whether a value is in a set, and often it is not.
  const bodies = new Set(cases.map(({ target }) => target)).size;
  const missed = guess(otherwise, 0) * Math.max(1, (4 * weightOf(cases)) / bodies);
  const total = weightOf(cases) + missed;
  for (const one of cases) one.weight /= total;
  return missed / total;
}

/** The bodies that more than one node leads to, or that can no longer be fallen into, are reached by `break`. */
function countLabels(search: Search, tree: Tree): number {
  const placed = nodesOf(tree).flatMap((node) => ('cases' in node ? node.cases.map((one) => ({ one, node })) : []));
  return groupBy(placed, ({ one }) => search.runOf(one))
    .filter((run) => run.some(({ node }) => node !== run[0].node))
    .reduce((count, run) => count + new Set(run.map(({ one }) => one.target)).size, 0);
}

class Planner {
  constructor(
    private readonly fn: FunctionIr,
    private readonly context: PassContext,
  ) {}

  /** Operations saved for each call, or 0 if the change is not worth making. */
  private benefitOf(block: Block, before: Cost, after: Cost): number {
    const { always, isProfiled } = this.context;
    const gain = mean(before) - mean(after);
    const leastGain = always ? 1e-6 : isProfiled ? LEAST_MEASURED_GAIN : LEAST_GUESSED_GAIN;
    if (gain < leastGain || after.v8 > before.v8 + MOST_LOST_ON_V8) return 0;
    const benefit = gain * frequenciesOf(this.fn)[block.id];
    return always || benefit >= LEAST_BENEFIT ? benefit : 0;
  }

  private isComparable(block: Block, subject: Variable): boolean {
    const factOf = factsAtEnd(this.fn, block);
    const args = [subject, constant(0)];
    return factOf !== undefined && isRemovable(effectsOf(this.fn.world, { op: 'binary', operator: '<', args }, factOf));
  }

  /** The best tree that beats `before` and that the budget allows. It has been paid for. */
  private choose(
    block: Block,
    site: Site,
    search: Search,
    cases: Case[],
    missed: number,
    before: Cost,
  ): Tree | undefined {
    const { context } = this;
    const { subject, node } = site;
    const plain = search.sorted(cases, missed);
    const trees = subject.portable
      ? search.alternatives(cases, missed, () => this.isComparable(block, subject))
      : [plain];
    const [best] = trees
      .filter(({ kind }) => context.isProfiled || kind !== 'peel')
      .map((tree) => ({ tree, nodes: nodesOf(tree), labels: countLabels(search, tree) }))
      .filter(({ tree, labels }) => labels <= MOST_LABELS && this.benefitOf(block, before, tree.cost) > 0)
      .map((one) => ({ ...one, score: mean(one.tree.cost) + WORTH_OF_A_NODE * (one.nodes.length + one.labels) }))
      .sort((a, b) => a.score - b.score);
    if (!best) return undefined;
    const plainBenefit = this.benefitOf(block, before, plain.cost);
    const { tree, nodes, labels } = best;
    const isTaken =
      tree.kind !== 'switch' &&
      context.accept({
        benefit: this.benefitOf(block, before, tree.cost) - plainBenefit,
        size: nodes.reduce(
          (size, { kind }) => size + SIZE_OF_NODE[kind],
          SIZE_OF_A_LABEL * labels - SIZE_OF_NODE.switch,
        ),
        description: DESCRIPTIONS[tree.kind],
        node,
      });
    context.credit(plainBenefit);
    if (isTaken) return tree;
    return plainBenefit > 0 ? plain : undefined;
  }

  private replace(block: Block, site: Site, tree: Tree, comments: Block['terminator']['comments']): void {
    const { instructions, terminator } = buildTree(this.fn, site, tree);
    (instructions[0] ?? terminator).comments = comments;
    block.instructions.push(...instructions);
    block.terminator = terminator;
  }

  planSwitch(block: Block, dispatch: TerminatorOf<'switch'>): Edit | undefined {
    const { values, targets, weights, args, hasDefault, node, comments } = dispatch;
    const [subject] = args;
    if (subject.kind !== 'variable' || values.length < 2) return undefined;
    const site: Site = { subject, otherwise: targets.at(-1)!, hasDefault, node };
    const cases = values.map((value, index) => ({ value, target: targets[index], weight: weights[index] }));
    const missed = this.context.isProfiled ? weights.at(-1)! : guessWeights(cases, site.otherwise);
    const search = new Search(findFallThrough(this.fn, block));
    const tree = this.choose(block, site, search, cases, missed, search.asWritten(cases, missed).cost);
    if (tree?.kind === 'switch') this.context.remark('applied', node, DESCRIPTIONS.switch);
    return tree && (() => this.replace(block, site, tree, comments));
  }

  planChain(chain: Chain): Edit | undefined {
    const { fn, context } = this;
    const { links, otherwise } = chain;
    const [{ block, subject, branch, comparison }] = links;
    const canBeSwitch =
      links.length >= SHORTEST_CHAIN_FOR_A_SWITCH &&
      !isInSpan(fn, chain) &&
      links.every(
        (link) =>
          link.key.kind === 'constant' &&
          !Number.isNaN(link.value) &&
          !link.yieldsResult &&
          link.branch.style !== 'expression',
      );
    if (!context.isProfiled && !canBeSwitch) return undefined;
    if (!context.isProfiled) chain.missed = guessWeights(links, otherwise);
    const order = context.isProfiled ? bestOrder(fn, chain) : links;
    const cost = costOfIfs(order, chain.missed);
    const benefit = this.benefitOf(block, costOfIfs(links, chain.missed), cost);
    context.credit(benefit);
    const site: Site = { subject, otherwise, hasDefault: links.at(-1)!.branch.style === 'else', node: branch.node };
    const tree = canBeSwitch && this.choose(block, site, new Search(new Map()), order, chain.missed, cost);
    if (tree) {
      context.remark('applied', branch.node, 'turn a chain of tests into a `switch`');
      return () => {
        block.instructions.pop();
        for (const { target, comparison } of links.slice(1)) {
          if (target.predecessors.length === 1)
            (target.instructions[0] ?? target.terminator).comments ??= comparison.comments;
        }
        this.replace(block, site, tree, comparison.comments);
      };
    }
    if (benefit === 0) return undefined;
    context.remark('applied', branch.node, 'put the likeliest tests first');
    return () => reorder(chain, order);
  }
}

export function arrangeDispatches(fn: FunctionIr, context: PassContext): boolean {
  if (fn.blocks.length < 3) return false;
  const planner = new Planner(fn, context);
  const edits = findChains(fn).map((chain) => planner.planChain(chain));
  for (const block of fn.blocks)
    if (block.terminator.op === 'switch') edits.push(planner.planSwitch(block, block.terminator));
  for (const edit of edits) edit?.();
  return edits.some(Boolean);
}
