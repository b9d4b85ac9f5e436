/**
 * Partial redundancy elimination, after Bodík, for loads, captured variables and arithmetic:
 *
 *     while (o.pos < o.end)              let pos = o.pos, end = o.end;
 *       o.pos++;                   ->    while (pos < end) o.pos = ++pos;
 *
 * Motion and speculation copy nothing, so they go first; restructuring bids for the budget with what they leave.
 * `o.a.b` takes two rounds, since `b` is seen to be loaded from one variable only once `o.a` has one.
 */
import { frequenciesOf } from '../../analysis/cost';
import { sizeOfOperation } from '../../analysis/size';
import type { FunctionIr } from '../../ir/types';
import type { PassContext } from '../context';
import { countCopies } from './arms';
import { Dataflow } from './dataflow';
import { catalogue } from './expressions';
import { Placer, type Placement } from './placement';
import { describe, remarkOnAssumptions } from './remarks';
import { restructure } from './restructure';
import { Rewriter } from './rewrite';

/** Operations for each call: one more variable makes the frame larger. */
const COST_OF_A_VARIABLE = 0.25;
const MOST_RELOADS_FOR_A_REUSE = 1 / 3;
/** Minified bytes. */
const NAME = 1.25;
const ASSIGNMENT = 4;
const SMALL_CHANGE = 16;
/** For all rounds together, which keeps the time spent on one function linear in its size. */
const WORK_FOR_EACH_BLOCK = 12;
const LEAST_WORK = 100_000;
const WORK_OF_A_ROUND_FOR_EACH_BLOCK = 4;

const workDone = new WeakMap<FunctionIr, number>();

export function eliminateRedundancy(fn: FunctionIr, context: PassContext): boolean {
  const allowed = LEAST_WORK + WORK_FOR_EACH_BLOCK * fn.blocks.length;
  const spend = (work: number): boolean => workDone.set(fn, (workDone.get(fn) ?? 0) + work).get(fn)! < allowed;
  if (!workDone.has(fn)) remarkOnAssumptions(fn, context);
  // Analyses last until the graph or the price changes, and so does the finding that there is nothing to do.
  if (fn.analyses.has(eliminateRedundancy) || !spend(WORK_OF_A_ROUND_FOR_EACH_BLOCK * fn.blocks.length)) return false;
  fn.analyses.set(eliminateRedundancy, true);
  const found = catalogue(fn, (unit) => context.templateOf(unit)?.fn, context.forPass('promote') !== undefined);
  if (!found) return false;
  const flow = new Dataflow(fn, found);
  const { always, isProfiled } = context;
  const policy = { always, isProfiled, inserts: true, speculates: context.forPass('speculate') !== undefined };
  const placements: Placement[] = [];
  for (const expression of found.expressions) {
    const placer = new Placer(flow, expression, policy);
    const best = placer.place();
    if (best && !reloadsTooOften(fn, best, context) && isTaken(best, context)) placements.push(best);
    else if (best?.insertions.length) {
      const modest = new Placer(flow, expression, { ...policy, inserts: false }).place();
      if (modest && isTaken(modest, context)) placements.push(modest);
    }
    if (!spend(placer.work)) break;
  }
  if (placements.length === 0) return fn.blocks.length > 1 && restructure(flow, context, spend);
  new Rewriter(flow, placements).run();
  return true;
}

/** On QuickJS an element costs little more to load than to keep, so keeping one that must often be loaded again is a loss. */
function reloadsTooOften(fn: FunctionIr, { expression, reused, insertions }: Placement, context: PassContext): boolean {
  const { sample } = expression;
  if (!context.isProfiled || context.always || sample.op !== 'load' || sample.style !== 'computed') return false;
  const frequencies = frequenciesOf(fn);
  const reloads = insertions.reduce(
    (sum, { from, index }) => sum + frequencies[from.id] * from.terminator.weights[index],
    0,
  );
  return reloads > MOST_RELOADS_FOR_A_REUSE * reused.reduce((sum, { block }) => sum + frequencies[block.id], 0);
}

function isTaken({ expression, reused, saved, insertions, gain }: Placement, context: PassContext): boolean {
  const benefit = context.always ? gain : gain - COST_OF_A_VARIABLE;
  if (benefit <= 0) return false;
  let [reporter, description] = [context, `reuse ${describe(expression)}`];
  if ([...saved, ...reused].some(({ kind }) => kind === 'store' || kind === 'update'))
    [reporter, description] = [context.forPass('promote')!, `keep ${describe(expression)} in a variable`];
  else if (insertions.some(({ isSpeculative }) => isSpeculative))
    [reporter, description] = [context.forPass('speculate')!, `compute ${describe(expression)} ahead of need`];
  const { node } = reused[0].instruction;
  const copies = countCopies(insertions);
  const own = sizeOfOperation(expression.sample);
  const size = copies * (own + ASSIGNMENT) + saved.length * ASSIGNMENT - reused.length * Math.max(own - NAME, 0);
  // A computation that moves to one place is no copy.
  if (copies > 1 && size > SMALL_CHANGE) return reporter.accept({ benefit, size, description, node });
  reporter.credit(benefit);
  reporter.remark('applied', node, description);
  return true;
}
