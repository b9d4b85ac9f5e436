/** Checks the rules that every pass must keep. Runs after each pass when PATHWISE_VERIFY is set. */
import { isReducible } from '../graph/loops';
import { forEachOperation } from './operations';
import { printFunction } from './print';
import { entersRegion, outward, regionsLeft, regionsOf } from './regions';
import { openSpansOf, spanChange } from './spans';
import { graphOf } from './tidy';
import type { Block, FunctionIr, Operation, Terminator } from './types';

type Check = (holds: boolean, rule: string, block?: Block) => void;

export function verify(fn: FunctionIr, after: string): void {
  const check: Check = (holds, rule, block) => {
    if (!holds) throw new Error(`after ${after}: ${rule}${block ? ` (b${block.id})` : ''}\n${printFunction(fn)}`);
  };
  check(fn.blocks[0].predecessors.length === 0, 'the entry has no predecessors');
  for (const block of fn.blocks) checkEdges(fn, block, check);
  check(isReducible(graphOf(fn)), 'every loop has one entry');
  for (const block of fn.blocks) checkNesting(fn, block, check);
  const seen = new Set<Operation | Operation['args']>();
  forEachOperation(fn, (operation, block) => {
    check(!seen.has(operation) && !seen.has(operation.args), 'operations are not shared', block);
    seen.add(operation).add(operation.args);
    for (const operand of [operation.dest, ...operation.args]) {
      if (operand?.kind !== 'variable') continue;
      check(fn.variables[operand.id] === operand, `${operand.name} belongs to this function`, block);
      check(operand.storage === 'register', `the operand ${operand.name} is a register`, block);
    }
    check(operation.dest?.role !== 'outer', 'outer registers are not assigned', block);
    if ('cell' in operation) check(operation.cell.storage === 'cell', `${operation.cell.name} is a cell`, block);
  });
}

function expectedTargets(terminator: Terminator): number {
  switch (terminator.op) {
    case 'return':
    case 'throw':
    case 'resume':
      return 0;
    case 'branch':
    case 'next':
      return 2;
    case 'switch':
      return terminator.values.length + 1;
    case 'try':
      return 1 + Number(terminator.hasHandler) + Number(terminator.hasFinalizer);
    case 'verbatim':
      return 1 + terminator.exits.length;
    default:
      return 1;
  }
}

function checkEdges(fn: FunctionIr, block: Block, check: Check): void {
  const { terminator } = block;
  const { targets, weights } = terminator;
  check(fn.blocks[block.id] === block, 'blocks are numbered in order', block);
  check(targets.length === expectedTargets(terminator), `a ${terminator.op} has the right number of targets`, block);
  check(weights.length === targets.length && weights.every((weight) => weight >= 0), 'each edge has a weight', block);
  check(
    targets.every((target) => fn.blocks[target.id] === target),
    'edges stay within the function',
    block,
  );
  if (terminator.op === 'each')
    check(targets[0].terminator.op === 'next', 'an iteration begins with its `next`', block);
  if (terminator.op === 'next') check(block.instructions.length === 0, 'a `next` is alone in its block', block);
}

function checkNesting(fn: FunctionIr, block: Block, check: Check): void {
  const { terminator } = block;
  const regions = regionsOf(fn);
  const spans = openSpansOf(fn);
  let open = spans[block.id];
  for (const instruction of block.instructions) check((open += spanChange(instruction)) >= 0, 'spans nest', block);
  if (open > 0) check(terminator.op === 'jump' || terminator.op === 'branch', 'a span is an expression', block);
  terminator.targets.forEach((target, index) => {
    check(spans[target.id] === open, 'no edge enters the middle of a span', block);
    check(open === 0 || target.id > block.id, 'a span holds no loop', block);
    const region = regions[target.id];
    const isRight = entersRegion(terminator)
      ? region?.entry === block && region.first === target
      : region === outward(regions[block.id], regionsLeft(terminator, index));
    check(isRight, 'no edge enters the middle of a region', block);
  });
}
