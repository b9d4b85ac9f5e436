/** Loops whose number of turns is known: a counter goes from one constant to another, by a constant step. */
import type { Loop } from '../graph/loops';
import { latchesOf } from '../ir/loops';
import { regionsOf } from '../ir/regions';
import { dominatorsOf, loopsOf } from '../ir/tidy';
import type { Block, FunctionIr, Instruction, Variable } from '../ir/types';
import { foldBinary } from '../values/primitive';
import { slotsOf } from './liveness';
import { valuesOf } from './values';

const MOST_TURNS = 4096;

export interface Count {
  counter: Variable;
  /** How often the header's test lets control in, unless the loop is left in another way. */
  turns: number;
  /** The edge that it then takes. */
  side: number;
}

function stepOf(instruction: Instruction): number | undefined {
  const [left, right] = instruction.args;
  if (left !== instruction.dest) return undefined;
  if (instruction.op === 'step') return instruction.operator === '++' ? 1 : -1;
  if (instruction.op !== 'binary' || right.kind !== 'constant' || typeof right.value !== 'number') return undefined;
  return instruction.operator === '+' ? right.value : instruction.operator === '-' ? -right.value : undefined;
}

/** What each turn adds to the counter, if that happens once, after the header's test. */
function stepOfEachTurn(fn: FunctionIr, loop: Loop, blocks: readonly Block[], counter: Variable): number | undefined {
  const [header] = blocks;
  const rebinds = ({ terminator }: Block): boolean =>
    terminator.dest === counter || (terminator.op === 'scope' && terminator.variables.includes(counter));
  const assignments = blocks.flatMap((block) =>
    block.instructions.filter(({ dest }) => dest === counter).map((instruction) => ({ block, instruction })),
  );
  if (assignments.length !== 1 || blocks.some(rebinds)) return undefined;
  const [{ block, instruction }] = assignments;
  const runsOnce =
    block !== header &&
    loopsOf(fn).innermost[block.id] === loop &&
    regionsOf(fn)[block.id] === regionsOf(fn)[header.id] &&
    latchesOf(header).every(({ id }) => dominatorsOf(fn).dominates(block.id, id));
  return runsOnce ? stepOf(instruction) : undefined;
}

function firstValueOf(fn: FunctionIr, header: Block, counter: Variable): unknown {
  const { onEdges } = valuesOf(fn);
  const values = new Set<unknown>();
  for (const { id, terminator } of header.predecessors.filter((from) => from.id < header.id)) {
    terminator.targets.forEach((target, index) => {
      if (target === header) values.add(onEdges[id]?.[index]?.get(slotsOf(fn).of[counter.id]).constant?.value);
    });
  }
  return values.size === 1 ? [...values][0] : undefined;
}

/** `blocks` are those of the loop, the header first. */
export function countOf(fn: FunctionIr, loop: Loop, blocks: readonly Block[]): Count | undefined {
  const { instructions, terminator } = blocks[0];
  const test = instructions.at(-1);
  if (terminator.op !== 'branch' || terminator.test !== 'truthy' || test?.op !== 'binary') return undefined;
  const [counter, bound] = test.args;
  if (test.dest !== terminator.args[0] || counter.kind !== 'variable' || bound.kind !== 'constant') return undefined;
  const side = terminator.targets.findIndex(({ id }) => loop.contains(id));
  if (loop.contains(terminator.targets[1 - side].id)) return undefined;
  const step = stepOfEachTurn(fn, loop, blocks, counter);
  let value = step === undefined ? undefined : firstValueOf(fn, blocks[0], counter);
  for (let turns = 0; typeof value === 'number' && turns <= MOST_TURNS; turns++, value += step!) {
    const outcome = foldBinary(test.operator, value, bound.value);
    if (!outcome) break;
    if (Boolean(outcome.value) !== (side === 0)) return { counter, turns, side };
  }
  return undefined;
}
