/**
 * An engine learns for each array literal whether it holds integers or fractions. The copies of an inlined `[x, y]` can
 * learn different answers, and a JIT then converts every array of integers that meets the code for fractions.
 */
import { frequenciesOf } from '../../analysis/cost';
import { forEachWithFacts } from '../../analysis/values';
import { forEachOperation } from '../../ir/operations';
import { cached } from '../../ir/tidy';
import type { FunctionIr, Operand, Operation } from '../../ir/types';
import { NUMBER } from '../../values/fact';

function operandsKeptBy(operation: Operation): Operand[] {
  const { op, args } = operation;
  if (op === 'store') return args.slice(2);
  return op === 'array' || op === 'object' || op === 'construct' || (op === 'call' && !operation.site) ? args : [];
}

/** What plainly goes where no inlining can follow it. Any other array may yet become variables. */
const keptIn = cached((fn) => {
  const kept = new Set<Operand | undefined>();
  forEachOperation(fn, (operation) => operandsKeptBy(operation).forEach((operand) => kept.add(operand)));
  return kept;
});

const numberArraysOf = cached((fn) => {
  const arrays = new Set<Operand>();
  forEachWithFacts(fn, ({ op, args, dest }, factOf, block) => {
    // One item is the start of a list of nodes, far more often than a point.
    if (op !== 'array' || !dest || args.length < 2 || frequenciesOf(fn)[block.id] <= 0.5) return;
    const facts = args.map(factOf);
    if (facts.every(({ types }) => types & NUMBER) && facts.some(({ constant }) => !constant)) arrays.add(dest);
  });
  return {
    isKept: [...arrays].some((array) => keptIn(fn).has(array)),
    isReturned: fn.blocks.some(({ terminator: { op, args } }) => op === 'return' && arrays.has(args[0])),
  };
});

/** Whether the call mostly makes an array that may be of numbers, and that will outlast it. */
export function makesLastingNumberArray(caller: FunctionIr, call: Operation, callee: FunctionIr): boolean {
  const { isKept, isReturned } = numberArraysOf(callee);
  return isKept || (isReturned && keptIn(caller).has(call.dest));
}
