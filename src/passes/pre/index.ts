/**
 * Partial redundancy elimination, after Bodík, for loads, captured variables and arithmetic:
 *
 *     while (o.pos < o.end)              let pos = o.pos, end = o.end;
 *       o.pos++;                   ->    while (pos < end) o.pos = ++pos;
 *
 * Motion and speculation copy nothing, so they go first; restructuring bids for the budget with what they leave.
 * `o.a.b` takes two rounds, since `b` is seen to be loaded from one variable only once `o.a` has one.
 */
import { sizeOfOperation } from '../../analysis/size';
import type { FunctionIr } from '../../ir/types';
import type { PassContext } from '../context';
import { Dataflow } from './dataflow';
import { catalogue } from './expressions';
import { Placer, type Placement } from './placement';
import { describe, remarkOnAssumptions } from './remarks';
import { restructure } from './restructure';
import { Rewriter } from './rewrite';

/** Operations for each call: one more variable makes the frame larger. */
const COST_OF_A_VARIABLE = 0.25;
const SIZE_OF_AN_ASSIGNMENT = 4;
/** Keeps the time spent on one function linear in its size. */
const WORK_FOR_EACH_BLOCK = 12;
const LEAST_WORK = 20_000;

export function eliminateRedundancy(fn: FunctionIr, context: PassContext): boolean {
  remarkOnAssumptions(fn, context);
  const found = catalogue(fn, (unit) => context.templateOf(unit)?.fn, context.forPass('promote') !== undefined);
  if (!found) return false;
  const flow = new Dataflow(fn, found);
  const allowedWork = LEAST_WORK + WORK_FOR_EACH_BLOCK * fn.blocks.length;
  const { always, isProfiled } = context;
  const policy = { always, isProfiled, speculates: context.forPass('speculate') !== undefined };
  const placements: Placement[] = [];
  let work = allowedWork;
  for (const expression of found.expressions) {
    if (work < 0) break;
    const placer = new Placer(flow, expression, policy);
    const placement = placer.place();
    work -= placer.work;
    if (placement && isTaken(placement, context)) placements.push(placement);
  }
  if (placements.length === 0) return fn.blocks.length > 1 && restructure(flow, context, allowedWork);
  new Rewriter(flow, placements).run();
  return true;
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
  // A computation that is only moved is no copy.
  const copies = insertions.length - reused.length;
  if (copies > 0) {
    const size =
      copies * sizeOfOperation(expression.sample) + (insertions.length + saved.length) * SIZE_OF_AN_ASSIGNMENT;
    return reporter.accept({ benefit, size, description, node });
  }
  reporter.credit(benefit);
  reporter.remark('applied', node, description);
  return true;
}
