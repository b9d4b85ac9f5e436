/** Chains of `===` tests on one register, of which at most one can hold: `a === 1 || a === 2`, or an `else if` ladder. */
import { slotsOf } from '../../analysis/liveness';
import { openSpansOf } from '../../ir/spans';
import { mentionsOf } from '../../ir/tidy';
import type { Block, FunctionIr, InstructionOf, Operand, TerminatorOf, Variable } from '../../ir/types';
import { showPrimitive } from '../../values/primitive';
import { sharesOf } from './build';
import { weightOf, type Case } from './engines';
import { hottestFirst } from './order';

export interface Link extends Case {
  block: Block;
  comparison: InstructionOf<'binary'>;
  branch: TerminatorOf<'branch'>;
  subject: Variable;
  key: Operand;
  /** The edge that is taken when the two are equal. */
  side: number;
  /** Whether the target takes the test's result, as that of `||` does where its value is needed. */
  yieldsResult: boolean;
}

export interface Chain {
  links: Link[];
  otherwise: Block;
  missed: number;
}

/** Equal for two operands that may be strictly equal. Undefined for one whose value is not known. */
function identityOf(operand: Operand): unknown {
  const known = operand.kind === 'constant' ? { ...operand, kind: 'primitive' as const } : operand.known;
  if (known?.kind === 'primitive') return showPrimitive(known.value === 0 ? 0 : known.value);
  if (known?.kind === 'object') return known.site;
  return known?.kind === 'function' ? known.unit : undefined;
}

function linkAt(fn: FunctionIr, block: Block): Link | undefined {
  const { terminator: branch } = block;
  const comparison = block.instructions.at(-1);
  if (branch.op !== 'branch' || branch.test !== 'truthy' || comparison?.op !== 'binary') return undefined;
  const { operator, dest, args } = comparison;
  if ((operator !== '===' && operator !== '!==') || dest !== branch.args[0] || dest.role !== 'temporary')
    return undefined;
  const [subject, key] = identityOf(args[1]) === undefined ? args.toReversed() : args;
  if (subject.kind !== 'variable' || subject === dest || identityOf(key) === undefined) return undefined;
  const side = operator === '===' ? 0 : 1;
  const target = branch.targets[side];
  const yieldsResult = slotsOf(fn).of[dest.id] >= 0;
  if (yieldsResult) {
    const { defs, uses } = mentionsOf(fn);
    const isOnlyUser = target.predecessors.length === 1 && target.instructions[0]?.args[0] === dest;
    if (!isOnlyUser || defs[dest.id] > 1 || uses[dest.id] > 2) return undefined;
  }
  const value = key.kind === 'constant' ? key.value : key.known?.kind === 'primitive' ? key.known.value : undefined;
  return { block, comparison, branch, subject, key, side, yieldsResult, value, target, weight: 0 };
}

export function findChains(fn: FunctionIr): Chain[] {
  const chains: Chain[] = [];
  const taken = new Set<Block>();
  for (const head of fn.blocks) {
    let link = taken.has(head) ? undefined : linkAt(fn, head);
    if (!link) continue;
    const { subject } = link;
    const chain: Chain = { links: [], otherwise: head, missed: 1 };
    const seen = new Set<unknown>();
    while (link?.subject === subject && !seen.has(identityOf(link.key))) {
      const { block, side, key } = link;
      const { targets, weights }: Link['branch'] = link.branch;
      seen.add(identityOf(key));
      taken.add(block);
      link.weight = chain.missed * weights[side];
      chain.missed *= weights[1 - side];
      chain.links.push(link);
      const next: Block = (chain.otherwise = targets[1 - side]);
      link = next.predecessors.length === 1 && next.instructions.length === 1 ? linkAt(fn, next) : undefined;
    }
    if (chain.links.length > 1) chains.push(chain);
  }
  return chains;
}

export const isInSpan = (fn: FunctionIr, { otherwise }: Chain): boolean => openSpansOf(fn)[otherwise.id] > 0;

/** Whether two tests are operands of one `||` or `&&`, so that swapping them leaves the graph's shape as it is. */
function areAlike(a: Link, b: Link): boolean {
  if (!a.yieldsResult || !b.yieldsResult) return a.target === b.target;
  const isCopy = ({ instructions, terminator }: Block): boolean =>
    instructions.length === 1 && instructions[0].op === 'copy' && terminator.op === 'jump';
  return (
    a.side === b.side &&
    isCopy(a.target) &&
    isCopy(b.target) &&
    a.target.instructions[0].dest === b.target.instructions[0].dest &&
    a.target.terminator.targets[0] === b.target.terminator.targets[0]
  );
}

export function bestOrder(fn: FunctionIr, chain: Chain): Link[] {
  const runs: Link[][] = [];
  for (const link of chain.links) {
    if (runs.length > 0 && areAlike(runs.at(-1)![0], link)) runs.at(-1)!.push(link);
    else runs.push([link]);
  }
  const sorted = runs.map((run) => hottestFirst(run.map((link) => [link])).flat());
  // Another shape might have no spelling as an expression.
  const keepsShape = isInSpan(fn, chain) || chain.links.some(({ yieldsResult }) => yieldsResult);
  return (keepsShape ? sorted : hottestFirst(sorted)).flat();
}

export function reorder({ links, otherwise, missed }: Chain, order: readonly Link[]): void {
  // The comments of the first test are those of the whole statement.
  const [{ comparison: first }, { comparison: newFirst }] = [links[0], order[0]];
  if (first !== newFirst && first.comments) {
    newFirst.comments = [...first.comments, ...(newFirst.comments ?? [])];
    first.comments = undefined;
  }
  let passing = weightOf(links) + missed;
  order.forEach(({ comparison, branch, side, weight }, index) => {
    const { block } = links[index];
    passing -= weight;
    branch.targets[1 - side] = links[index + 1]?.block ?? otherwise;
    branch.weights = sharesOf(side === 0 ? [weight, passing] : [passing, weight]);
    block.instructions[block.instructions.length - 1] = comparison;
    block.terminator = branch;
  });
}
