/**
 * Picks, among forms that do the same, the one for which interpreters need the fewest instructions:
 *
 *     out[k++] = 4 + row;       ->      out[k] = row + 4; k++;
 *     k += 1;                           k++;
 *
 * It also marks the hot tests that the writer may turn round. It runs last, so that no later change outdates a mark.
 */
import { COST, costOfCall, frequenciesOf } from '../analysis/cost';
import type { FactOf } from '../analysis/evaluate';
import { slotsOf } from '../analysis/liveness';
import { forEachWithFacts } from '../analysis/values';
import { hasLoops } from '../ir/loops';
import { forEachOperation } from '../ir/operations';
import { regionsOf } from '../ir/regions';
import { openSpansOf, spanChange } from '../ir/spans';
import { loopsOf } from '../ir/tidy';
import type { Block, FunctionIr, Instruction, InstructionOf, Operand } from '../ir/types';
import * as F from '../values/fact';
import { isOnly } from '../values/fact';
import type { PassContext } from './context';

/** Code keeps the source's spelling unless it runs this often in a call, and once for so many of its operations. */
const LEAST_FREQUENCY = 0.2;
const OPERATIONS_FOR_A_RUN = 500;
const ORDERINGS = new Set(['<', '<=', '>', '>=']);

/** V8 has instructions for a small integer on the right, and needs a register for any constant on the left. */
function putConstantLast(instruction: InstructionOf<'binary'>, factOf: FactOf): boolean {
  const { operator, args } = instruction;
  const [left, right] = args;
  if (left.kind !== 'constant' || typeof left.value !== 'number' || right.kind === 'constant') return false;
  if (operator !== '===' && operator !== '!==' && !(operator === '+' && isOnly(factOf(right), F.NUMBER))) return false;
  args.reverse();
  return true;
}

/** The writer finds the subject of a `switch` on the left of each test. */
const testsCase = ({ terminator }: Block, { dest }: Instruction): boolean =>
  terminator.op === 'branch' && terminator.style === 'case' && terminator.args[0] === dest;

/** QuickJS has one instruction for the statement `i++`. */
function asStep(instruction: InstructionOf<'binary'>, factOf: FactOf): Instruction | undefined {
  const { operator, args, dest } = instruction;
  const [left, right] = args;
  if ((operator !== '+' && operator !== '-') || dest !== left || dest.role === 'temporary') return undefined;
  if (right.kind !== 'constant' || right.value !== 1 || !isOnly(factOf(left), F.NUMBER)) return undefined;
  return { ...instruction, op: 'step', operator: operator === '+' ? '++' : '--', prefix: false, args: [left] };
}

/** How often `temporary` is read from `start` on, until it is assigned again. Copies of a block share their temporaries. */
function countReads({ instructions, terminator }: Block, start: number, temporary: Operand): number {
  let reads = 0;
  for (const { args, dest } of [...instructions.slice(start), terminator]) {
    reads += args.filter((arg) => arg === temporary).length;
    if (dest === temporary) break;
  }
  return reads;
}

/** Moves the step of the `x++` at `start` behind its statement, which then reads `x` itself and needs no copy of it. */
function postponeStep(block: Block, start: number, isFleeting: (operand: Operand) => boolean): boolean {
  const { instructions } = block;
  const [reading, step] = [instructions[start], instructions[start + 1]];
  const [old, counter] = [reading.dest, reading.args[0]];
  if (!old || step?.op !== 'step' || step.args[0] !== old || step.dest !== counter || step.dest.observed) return false;
  if (countReads(block, start + 2, old) !== 1) return false;
  const waiting = new Set<Operand>();
  let user: Instruction | undefined;
  let openSpans = 0;
  for (const [index, instruction] of instructions.entries()) {
    const { args, dest } = instruction;
    if (index > start + 1 && (dest === counter || args.includes(counter))) return false;
    if (index > start + 1 && args.includes(old)) user ??= instruction;
    for (const arg of args) waiting.delete(arg);
    if (dest && isFleeting(dest)) waiting.add(dest);
    openSpans += spanChange(instruction);
    if (!user || waiting.size > 0 || openSpans > 0) continue;
    // What an assignment within an expression yields is still to be used.
    if (instruction.place === 'embedded' || (dest && dest.role === 'temporary')) return false;
    user.args[user.args.indexOf(old)] = counter;
    instructions.splice(index + 1, 0, { ...step, args: [counter], place: instruction.place, comments: undefined });
    const comments = reading.comments ?? step.comments;
    instructions.splice(start, 2);
    if (comments) instructions[start].comments = [...comments, ...(instructions[start].comments ?? [])];
    return true;
  }
  return false;
}

export function chooseSpellings(fn: FunctionIr, context: PassContext): boolean {
  // A function can change again after it has been finished.
  forEachOperation(fn, (operation) => {
    if (operation.op === 'binary') operation.isOrdered = false;
  });
  if (!context.isProfiled && !hasLoops(fn)) return false;
  const least = Math.max(LEAST_FREQUENCY, context.isProfiled ? costOfCall(fn) / OPERATIONS_FOR_A_RUN : 0);
  const isHot = ({ id }: Block): boolean =>
    frequenciesOf(fn)[id] >= least && (context.isProfiled || loopsOf(fn).innermost[id] !== undefined);
  const hot = new Set(fn.blocks.filter(isHot));
  if (hot.size === 0) return false;
  const edits: [Block, () => boolean][] = [];
  const isFleeting = (operand: Operand): boolean =>
    operand.kind === 'variable' && operand.role === 'temporary' && slotsOf(fn).of[operand.id] < 0;
  let changed = false;
  forEachWithFacts(fn, (instruction, factOf, block) => {
    const { args, dest } = instruction;
    const isNumber = (operand: Operand): boolean => isOnly(factOf(operand), F.NUMBER);
    if (instruction.op === 'binary' && ORDERINGS.has(instruction.operator))
      instruction.isOrdered = args.every((arg) => isOnly(factOf(arg), F.NUMBER & ~F.NAN));
    if (!hot.has(block)) return;
    const indexInBlock = (): number => block.instructions.indexOf(instruction);
    if (instruction.op === 'binary') {
      const step = asStep(instruction, factOf);
      if (step) edits.push([block, () => Boolean((block.instructions[indexInBlock()] = step))]);
      else if (!testsCase(block, instruction)) changed = putConstantLast(instruction, factOf) || changed;
    } else if (instruction.op === 'convert' && instruction.to === 'numeric' && isNumber(args[0])) {
      // A handler would see that the step has not been made yet.
      const isExposed = regionsOf(fn)[block.id]?.landings.length || openSpansOf(fn)[block.id] > 0;
      if (!isExposed && dest && isFleeting(dest))
        edits.push([block, () => postponeStep(block, indexInBlock(), isFleeting)]);
    }
  });
  for (const { terminator } of hot) if (terminator.op === 'branch') terminator.isHot = true;
  for (const [block, edit] of edits) {
    if (!edit()) continue;
    context.credit(frequenciesOf(fn)[block.id] * COST.move);
    changed = true;
  }
  return changed;
}
