/** What each instruction of a loop does to memory. A field is one named property of one variable's object. */
import { effectsOf, READS_PROPERTY, WRITES_PROPERTY } from '../../analysis/effects';
import type { FactOf } from '../../analysis/evaluate';
import { ANY_STATE, holdsWhatIsStored, locationOfCell, locationOfKey, type Location } from '../../analysis/locations';
import { standardResult } from '../../analysis/standard-library';
import type { Block, Instruction, InstructionOf, World } from '../../ir/types';
import type { Fact } from '../../values/fact';

export type ReadingOf = (instruction: Instruction) => Reading;
export type Access = InstructionOf<'load' | 'store' | 'update-property'>;

/** What is known of an instruction at its place. */
export interface Reading {
  effects: number;
  /** Of its operands. */
  facts: Fact[];
  /** What it may read or write. */
  location: Location | undefined;
  /** Set if that is a field, in which a value stays as it was stored. */
  field: string | undefined;
}

export const isAccess = (instruction: Instruction): instruction is Access =>
  instruction.op === 'load' || instruction.op === 'store' || instruction.op === 'update-property';

export const writesProperty = (instruction: Instruction): instruction is Access =>
  isAccess(instruction) && instruction.op !== 'load';

export const storesIn = (blocks: readonly Block[]): Access[] =>
  blocks.flatMap(({ instructions }) => instructions.filter(writesProperty));

function locationOf(world: World, instruction: Instruction, facts: Fact[], effects: number): Location | undefined {
  if (!(effects & (READS_PROPERTY | WRITES_PROPERTY)) && !('cell' in instruction)) return undefined;
  if (isAccess(instruction)) return locationOfKey(world, instruction, facts[1]) ?? ANY_STATE;
  if ('cell' in instruction) return locationOfCell(world, instruction) ?? ANY_STATE;
  return instruction.op === 'call' && standardResult(facts[0]) ? undefined : ANY_STATE;
}

function fieldOf(instruction: Instruction, location: Location | undefined): string | undefined {
  if (!isAccess(instruction) || (instruction.op === 'load' && instruction.opens)) return undefined;
  const [object, key] = instruction.args;
  const isNamed = key.kind === 'constant' && typeof location === 'string' && holdsWhatIsStored(location);
  return isNamed && object.kind === 'variable' ? `${object.id}${location}` : undefined;
}

export function readInstruction(world: World, instruction: Instruction, factOf: FactOf): Reading {
  const effects = effectsOf(world, instruction, factOf);
  const facts = instruction.args.map(factOf);
  const location = locationOf(world, instruction, facts, effects);
  return { effects, facts, location, field: fieldOf(instruction, location) };
}
