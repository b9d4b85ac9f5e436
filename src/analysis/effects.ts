/** The one description of what an instruction can do. Every pass asks here, and none decides for itself. */
import { cached } from '../ir/tidy';
import type { Instruction, InstructionOf, World } from '../ir/types';
import * as F from '../values/fact';
import { isOnly, type Fact } from '../values/fact';
import { haveOneType } from '../values/operators';
import { isStringLength, type FactOf } from './evaluate';
import { convertsWhatIsStored, locationOfCell, locationOfKey, mayThrowOnObject } from './locations';
import { standardGlobal, standardMethod, standardResult } from './standard-library';
import { forEachWithFacts } from './values';

export const NONE = 0;
export const THROWS = 1 << 0;
export const READS_CELL = 1 << 1;
export const WRITES_CELL = 1 << 2;
export const READS_PROPERTY = 1 << 3;
export const WRITES_PROPERTY = 1 << 4;
/** Each evaluation gives a new object. */
export const ALLOCATES = 1 << 5;
/** Code that we cannot see runs: a call, an accessor, a conversion, or whatever runs during a suspension. */
export const RUNS_CODE = 1 << 6;
export const ANYTHING = (1 << 7) - 1;

/** Whether the instruction can go if nothing uses its result. */
export const isRemovable = (effects: number): boolean =>
  (effects & (THROWS | WRITES_CELL | WRITES_PROPERTY | RUNS_CODE)) === 0;

/** Whether it gives the same result for the same operands, wherever it stands. */
export const isRepeatable = (effects: number): boolean => (effects & ~THROWS) === 0;

/** The effects of turning operands into primitives and then working on them. `rejected` kinds make that throw. */
function conversion(world: World, instruction: Instruction, operands: Fact[], rejected: number): number {
  const kinds = operands.reduce((all, { types }) => all | types, 0);
  if (kinds & F.OBJECT) return world.assume.has('pureCoercion') && !instruction.distrusted ? THROWS : ANYTHING;
  return kinds & rejected ? THROWS : NONE;
}

function binaryEffects(world: World, instruction: InstructionOf<'binary'>, left: Fact, right: Fact): number {
  switch (instruction.operator) {
    case '===':
    case '!==':
      return NONE;
    case '==':
    case '!=':
      if (isOnly(left, F.NULLISH) || isOnly(right, F.NULLISH) || haveOneType(left, right)) return NONE;
      return conversion(world, instruction, [left, right], 0);
    case 'in':
      if (!world.assume.has('plainProperties') || instruction.distrusted) return ANYTHING;
      return READS_PROPERTY | THROWS | conversion(world, instruction, [left], 0);
    case 'instanceof':
      return ANYTHING;
    case '<':
    case '<=':
    case '>':
    case '>=':
      return conversion(world, instruction, [left, right], F.SYMBOL);
    default:
      return conversion(world, instruction, [left, right], F.SYMBOL | F.BIGINT);
  }
}

function cellEffects(world: World, instruction: InstructionOf<'read' | 'write' | 'update-cell'>): number {
  const { op, cell, checked } = instruction;
  if (instruction.op === 'read' && standardGlobal(world, instruction)) return READS_CELL;
  // A global can be an accessor.
  if (checked && locationOfCell(world, instruction) === undefined) return ANYTHING;
  let effects = (op === 'write' ? NONE : READS_CELL) | (op === 'read' ? NONE : WRITES_CELL);
  // A global is also a property, and a mapped parameter an element of `arguments`.
  if (!cell.binding || cell.binding.exposed)
    effects |= op === 'read' ? READS_PROPERTY : READS_PROPERTY | WRITES_PROPERTY;
  if (op === 'update-cell') effects |= conversion(world, instruction, [F.ANY], F.SYMBOL);
  return checked ? effects | THROWS : effects;
}

function loadEffects(world: World, load: InstructionOf<'load'>, object: Fact, key: Fact): number {
  // The load that opens a span is neither removed nor reused, whatever it reads.
  const least = load.opens ? READS_PROPERTY | THROWS : NONE;
  if (load.proven || isStringLength(object, key) || standardMethod(world, load, object, key)) return least;
  const location = locationOfKey(world, load, key);
  if (location === undefined) return ANYTHING;
  const throws = object.types & F.NULLISH || mayThrowOnObject(location) ? THROWS : NONE;
  return least | READS_PROPERTY | throws | conversion(world, load, [key], 0);
}

function storeEffects(world: World, store: InstructionOf<'store' | 'update-property'>, factOf: FactOf): number {
  const key = factOf(store.args[1]);
  const location = locationOfKey(world, store, key);
  if (location === undefined) return ANYTHING;
  const effects = WRITES_PROPERTY | THROWS | conversion(world, store, [key], 0);
  if (store.op === 'update-property') return effects | READS_PROPERTY | conversion(world, store, [F.ANY], 0);
  return convertsWhatIsStored(location) ? effects | conversion(world, store, [factOf(store.args[2])], 0) : effects;
}

export function effectsOf(world: World, instruction: Instruction, factOf: FactOf): number {
  const { args } = instruction;
  switch (instruction.op) {
    case 'copy':
    case 'template':
      return NONE;
    case 'unary':
      if (instruction.operator === '!' || instruction.operator === 'typeof') return NONE;
      return conversion(
        world,
        instruction,
        [factOf(args[0])],
        instruction.operator === '+' ? F.SYMBOL | F.BIGINT : F.SYMBOL,
      );
    case 'binary':
      return binaryEffects(world, instruction, factOf(args[0]), factOf(args[1]));
    case 'step':
      return conversion(world, instruction, [factOf(args[0])], F.SYMBOL);
    case 'convert':
      if (instruction.to === 'items' || instruction.to === 'fields') return ANYTHING;
      return conversion(world, instruction, [factOf(args[0])], F.SYMBOL);
    case 'read':
    case 'write':
    case 'update-cell':
      return cellEffects(world, instruction);
    case 'load':
      return loadEffects(world, instruction, factOf(args[0]), factOf(args[1]));
    case 'store':
    case 'update-property':
      return storeEffects(world, instruction, factOf);
    case 'call':
      if (instruction.spread.length > 0 || !standardResult(factOf(args[0]))) return ANYTHING;
      return READS_PROPERTY | THROWS | conversion(world, instruction, args.slice(1).map(factOf), 0);
    case 'opaque':
      return instruction.fragment.node.type === 'RegExpLiteral' ? ALLOCATES : ANYTHING;
    case 'array':
    case 'object':
    case 'closure':
      return ALLOCATES;
    default:
      return ANYTHING;
  }
}

/** The effects of each reachable instruction, given the facts at its place. */
export const effectsIn = cached((fn) => {
  const effects = new Map<Instruction, number>();
  forEachWithFacts(fn, (instruction, factOf) => {
    const own = effectsOf(fn.world, instruction, factOf);
    if (own !== ANYTHING) effects.set(instruction, own);
  });
  return (instruction: Instruction): number => effects.get(instruction) ?? ANYTHING;
});
