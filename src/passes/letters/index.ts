/**
 * Most of a text is small letters, and a scanner tests each for all that it is not. This gives them a path of their own:
 *
 *     if (c === 0 || c === 10 || c === 13) break;            if (!(typeof c === 'number' && c >= 59)) {
 *     if (c === 35 || c === 58) check();               ->      ...as before
 *     if (c !== 9 && c !== 32) end = i;                      } else end = i;
 *
 * The range is tested, so a wrong guess costs time only. Under `standardBuiltins`, characters may be strings too.
 */
import { COST, frequenciesOf, prospectOf } from '../../analysis/cost';
import { factsAtEnd } from '../../analysis/values';
import {
  addTemporary,
  addVariable,
  cloneBlock,
  constant,
  createBlock,
  replaceWithCopy,
  takeOnly,
} from '../../ir/build';
import { compareWith, testType } from '../../ir/tests';
import { loopsOf } from '../../ir/tidy';
import type { Block, FunctionIr, Instruction, Operand, Variable } from '../../ir/types';
import { ANY, isOnly } from '../../values/fact';
import type { Offer, PassContext } from '../context';
import { alphabetsOf, comparisonOf, findCharacters, type Alphabet } from './alphabets';
import { tracesFrom, type Trace } from './trace';

/** Of the characters that pass every test as a small letter would. */
const SHARE_OF_LETTERS = 0.8;
/** Operations for each character. It covers what `typeof` costs on QuickJS beyond its mean. */
const LEAST_GAIN = 2.5;
const COST_OF_A_BOUND = COST.operator + COST.branch;
const COST_OF_A_CODE = COST.property + COST.call + COST.argument + COST.move;
const SIZE_OF_A_CODE = 18;
const SIZE_OF_A_BOUND = 8;
const SIZE_OF_A_TYPE_TEST = 20;
const SIZE_OF_A_JUMP = 8;

interface Shortcut extends Offer {
  subject: Variable;
  alphabet: Alphabet;
  trace: Trace;
  testsType: boolean;
  hitRate: number;
}

/** The variable that the block ends by testing, and the index of the instruction with which that test begins. */
function testAtEnd({ instructions, terminator }: Block, alphabet: Alphabet): [Operand, number] | undefined {
  if (terminator.isScreened) return undefined;
  if (terminator.op === 'switch') return [terminator.args[0], instructions.length];
  const subject = comparisonOf(instructions.at(-1), alphabet)?.subject;
  return subject && terminator.op === 'branch' ? [subject, instructions.length - 1] : undefined;
}

function bestShortcut(
  fn: FunctionIr,
  block: Block,
  alphabet: Alphabet,
  characters: Set<Operand>,
  context: PassContext,
): Shortcut | undefined {
  const [subject, start] = testAtEnd(block, alphabet) ?? [];
  if (subject?.kind !== 'variable' || !subject.portable) return undefined;
  // A string that is compared with characters is one itself, but a number could be anything.
  if (!characters.has(subject) && !(context.isProfiled && alphabet.type === 'string')) return undefined;
  if (block.instructions[start!]?.dest === subject) return undefined;
  const loop = loopsOf(fn).innermost[block.id];
  // With no profile, only a loop that goes on after a letter can be expected to meet many.
  const goesOn = ({ stops }: Trace): boolean =>
    stops.every(({ block: { terminator }, edge }) => loop?.contains(terminator.targets[edge].id));
  const all = tracesFrom(fn, block, start!, subject, alphabet);
  const traces = context.isProfiled || all.every(goesOn) ? all.filter(({ stops }) => stops[0].isDecided) : [];
  if (traces.length === 0) return undefined;
  const testsType = !isOnly(factsAtEnd(fn, block)?.(subject) ?? ANY, alphabet.kind);
  const frequency = context.isProfiled ? frequenciesOf(fn)[block.id] : prospectOf(fn, block);
  const readsCode = alphabet.type === 'string';
  const fixedCost = (testsType ? COST.typeTest : 0) + (readsCode ? COST_OF_A_CODE : 0);
  const fixedSize = (testsType ? SIZE_OF_A_TYPE_TEST : 0) + (readsCode ? SIZE_OF_A_CODE : 0);
  let best: Shortcut | undefined;
  for (const trace of traces) {
    const bounds = [trace.low, trace.high].filter(Number.isFinite).length;
    const hitRate = SHARE_OF_LETTERS * (context.isProfiled ? trace.agreement : 1);
    const gain = hitRate * trace.saved - bounds * COST_OF_A_BOUND - fixedCost;
    const exits = trace.stops.filter((stop) => !stop.isDecided && stop.block.terminator.op !== 'jump').length + 1;
    const size = trace.size + bounds * SIZE_OF_A_BOUND + exits * SIZE_OF_A_JUMP + fixedSize;
    const benefit = gain * frequency;
    if (gain < (testsType ? LEAST_GAIN : LEAST_GAIN / 2) || size === Infinity) continue;
    if (best && benefit / Math.sqrt(size) <= best.benefit / Math.sqrt(best.size)) continue;
    const description = 'give small letters a path with fewer tests';
    best = { subject, alphabet, trace, testsType, hitRate, benefit, size, description, node: block.terminator.node };
  }
  return best;
}

function findShortcuts(fn: FunctionIr, alphabet: Alphabet, context: PassContext): Shortcut[] {
  const characters = findCharacters(fn, alphabet);
  return fn.blocks.flatMap((block) => bestShortcut(fn, block, alphabet, characters, context) ?? []);
}

function copyPath({ stops }: Trace): Block {
  const copies = stops.map(({ block, start, outcomes }) => {
    const copy = cloneBlock(block);
    block.instructions.forEach((instruction, index) => {
      if (outcomes.has(instruction))
        copy.instructions[index] = replaceWithCopy(instruction, constant(outcomes.get(instruction)));
    });
    copy.instructions.splice(0, start);
    return copy;
  });
  stops.forEach(({ block, edge, isDecided }, index) => {
    const copy = copies[index];
    if (index + 1 < copies.length) copy.terminator.targets[edge] = copies[index + 1];
    if (isDecided) takeOnly(copy, edge);
    block.terminator.isScreened ||= isDecided;
  });
  return copies[0];
}

function readFirstCode(fn: FunctionIr, text: Variable, dest: Variable, node: Instruction['node']): Instruction[] {
  const method = addTemporary(fn);
  return [
    {
      op: 'load',
      style: 'name',
      opens: true,
      dest: method,
      args: [text, constant('charCodeAt')],
      node,
      place: 'embedded',
    },
    { op: 'call', method: true, spread: [], dest, args: [method, constant(0)], node, place: 'embedded' },
  ];
}

function apply(fn: FunctionIr, { subject, alphabet, trace, testsType, hitRate }: Shortcut): void {
  const [{ block, start }] = trace.stops;
  let guard = copyPath(trace);
  const others = createBlock(block.instructions.splice(start), block.terminator);
  const { node } = others.terminator;
  const code = alphabet.type === 'string' ? addVariable(fn, 'code', 'inlined') : subject;
  let chance = hitRate;
  for (const [operator, bound] of [['<=', trace.high] as const, ['>=', trace.low] as const]) {
    if (!Number.isFinite(bound)) continue;
    guard = compareWith(fn, code, operator, bound, { targets: [guard, others], chance, node });
    guard.terminator.isScreened = true;
    chance = 1;
  }
  if (code !== subject) guard.instructions.unshift(...readFirstCode(fn, subject, code, node));
  if (testsType) guard = testType(fn, subject, alphabet.type, { targets: [guard, others], chance: 1, node });
  block.instructions.push(...guard.instructions);
  block.terminator = guard.terminator;
}

export function screenLetters(fn: FunctionIr, context: PassContext): boolean {
  // On other characters it adds operations, so `always` does not take it on a guess.
  if (fn.blocks.length < 3 || (context.always && !context.isProfiled)) return false;
  const touched = new Set<Block>();
  const accepted = alphabetsOf(fn)
    .flatMap((alphabet) => findShortcuts(fn, alphabet, context))
    .sort((a, b) => b.benefit - a.benefit)
    .filter((shortcut) => {
      const blocks = shortcut.trace.stops.map(({ block }) => block);
      if (blocks.some((block) => touched.has(block))) return false;
      // A lesser shortcut on the same path would only stand in the way of this one.
      for (const block of blocks) touched.add(block);
      return context.accept(shortcut);
    });
  for (const shortcut of accepted) apply(fn, shortcut);
  return accepted.length > 0;
}
