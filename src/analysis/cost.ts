/** The one cost model: how often code runs, and what it costs each time, in simple operations of an interpreter. */
import { solveFrequencies } from '../graph/frequencies';
import { cached, graphOf, loopsOf } from '../ir/tidy';
import type { Block, FunctionIr, Operation } from '../ir/types';

export const COST = {
  move: 0.5,
  operator: 1,
  branch: 1,
  /** The way back to the top of a loop, on which engines also check for interrupts. */
  turn: 1,
  /** A variable of an enclosing function, which lives in a context and not in the frame. */
  cell: 0.75,
  global: 2,
  property: 2.5,
  /** The call itself: the frame, and the return. */
  call: 6,
  argument: 0.5,
  /** Each slot of a frame is cleared on every call. */
  slot: 0.25,
  allocation: 12,
  /** A test with `typeof` is one operation on V8, and about seven on QuickJS. */
  typeTest: 4,
  /** Each `case` that is passed over, on engines that try them in turn. */
  caseTest: 1,
};

/** How often each block runs for one call, by id. */
export const frequenciesOf = cached((fn) =>
  fn.blocks.length === 1
    ? [1]
    : solveFrequencies(
        graphOf(fn),
        fn.blocks.map(({ terminator }) => terminator.weights),
      ),
);

/** How often the loop with this header is entered, for one call. */
export function entriesOf(fn: FunctionIr, header: Block): number {
  let entries = 0;
  for (const { id, terminator } of new Set(header.predecessors.filter((from) => from.id < header.id))) {
    terminator.targets.forEach((target, index) => {
      if (target === header) entries += frequenciesOf(fn)[id] * terminator.weights[index];
    });
  }
  return entries;
}

const LOOP_TRIPS = 10;
const DEEPEST_COUNTED = 3;
const OUTSIDE_LOOPS = 1;

/**
 * What to bet on a block whose frequency is only estimated. Guessed probabilities multiply into nonsense, so the
 * depth of loops counts for more, and the branches on the way for less.
 */
export function prospectOf(fn: FunctionIr, { id }: Block): number {
  const frequency = frequenciesOf(fn)[id];
  let depth = 0;
  for (let loop = id > 0 ? loopsOf(fn).innermost[id] : undefined; loop; loop = loop.parent) depth++;
  const most = depth === 0 ? OUTSIDE_LOOPS : LOOP_TRIPS * Math.min(depth, DEEPEST_COUNTED);
  return frequency < most / 2000 ? frequency : most * Math.min(1, frequency / most) ** 0.35;
}

export function costOf(operation: Operation): number {
  switch (operation.op) {
    case 'jump':
    case 'leave':
    case 'scope':
    case 'resume':
    case 'convert':
      return 0;
    case 'copy':
      return operation.dest && operation.dest.role !== 'temporary' ? COST.move : 0;
    case 'branch':
      return operation.free ? 0 : COST.branch;
    case 'switch':
      return COST.branch + COST.caseTest * Math.min(operation.values.length / 2, 8);
    case 'read':
    case 'write':
    case 'update-cell':
      return operation.cell.binding ? COST.cell : COST.global;
    case 'load':
    case 'store':
    case 'modify':
      return COST.property;
    case 'update-property':
      return 2 * COST.property;
    case 'call':
    case 'construct':
    case 'next':
    case 'suspend':
      return COST.call + COST.argument * operation.args.length;
    case 'array':
    case 'object':
    case 'closure':
    case 'function':
      return COST.allocation + operation.args.length;
    default:
      return COST.operator;
  }
}

/** The cost of one call, without that of the functions that it calls. */
export const costOfCall = cached((fn) => costOfBlocks(fn, fn.blocks));

/** What these blocks add to the cost of one call. */
export function costOfBlocks(fn: FunctionIr, blocks: readonly Block[]): number {
  const frequencies = frequenciesOf(fn);
  let total = 0;
  for (const block of blocks) {
    let cost = costOf(block.terminator);
    for (const instruction of block.instructions) cost += costOf(instruction);
    total += cost * frequencies[block.id];
  }
  return total;
}
