/** Finds the assignments of a block that could just as well be made after it. */
import { costOf, COST } from '../../analysis/cost';
import { ALLOCATES, effectsIn } from '../../analysis/effects';
import { slotsOf } from '../../analysis/liveness';
import type { Block, FunctionIr, Instruction, Variable } from '../../ir/types';

/** An assignment, with the instructions that compute its operands and nothing else. They move as one. */
export interface Bundle {
  dest: Variable;
  /** In their order; the assignment is the last. */
  instructions: Instruction[];
  /** The registers that they take from elsewhere. */
  reads: Set<Variable>;
  cost: number;
  /** What moving it costs: each operand that stays behind needs a variable to wait in. */
  toll: number;
}

/** A spread must be written together with the conversion that feeds it. */
function spreads(instruction: Instruction): boolean {
  if (instruction.op === 'object') return instruction.parts.some(({ kind }) => kind === 'spread');
  return instruction.op === 'template' || (instruction.op === 'array' && instruction.spread.length > 0);
}

interface Mentions {
  lastRead: number;
  lastWrite: number;
  count: number;
}

function mentionsIn({ instructions, terminator }: Block): Map<Variable, Mentions> {
  const mentions = new Map<Variable, Mentions>();
  const note = (variable: Variable, kind: 'lastRead' | 'lastWrite', index: number): void => {
    const own = mentions.get(variable) ?? { lastRead: -1, lastWrite: -1, count: 0 };
    mentions.set(variable, own);
    own[kind] = index;
    own.count++;
  };
  [...instructions, terminator].forEach(({ args, dest }, index) => {
    for (const arg of args) if (arg.kind === 'variable') note(arg, 'lastRead', index);
    if (dest) note(dest, 'lastWrite', index);
  });
  return mentions;
}

/** The last first. */
export function findBundles(fn: FunctionIr, block: Block): Bundle[] {
  const { instructions } = block;
  const slots = slotsOf(fn).of;
  const effects = effectsIn(fn);
  const isMovable = (instruction: Instruction): boolean =>
    (effects(instruction) & ~ALLOCATES) === 0 && !spreads(instruction) && instruction.op !== 'step';
  const isRoot = (instruction: Instruction): boolean => {
    const { dest, op, args } = instruction;
    const isMove = op === 'copy' && (args[0].kind === 'constant' || slots[args[0].id] >= 0);
    return dest !== undefined && slots[dest.id] >= 0 && !dest.observed && !isMove && isMovable(instruction);
  };
  if (!instructions.some(isRoot)) return [];

  const mentions = mentionsIn(block);
  const canWait = (index: number): boolean =>
    isMovable(instructions[index]) &&
    instructions[index].args.every((arg) => arg.kind === 'constant' || mentions.get(arg)!.lastWrite <= index);
  const bundles: Bundle[] = [];
  for (let index = instructions.length - 1; index >= 0; index--) {
    if (!isRoot(instructions[index])) continue;
    const dest = instructions[index].dest!;
    const own = mentions.get(dest)!;
    if (own.lastWrite > index || own.lastRead > index || !canWait(index)) continue;
    const bundle: Bundle = { dest, instructions: [], reads: new Set(), cost: 0, toll: 0 };
    const members = [index];
    for (const member of members) {
      if (instructions[member].op !== 'copy') bundle.cost += costOf(instructions[member]);
      for (const arg of instructions[member].args) {
        if (arg.kind === 'constant') continue;
        const { count, lastWrite } = mentions.get(arg)!;
        const isConduit = arg.role === 'temporary' && slots[arg.id] < 0 && count === 2;
        if (isConduit && canWait(lastWrite)) members.push(lastWrite);
        else {
          bundle.reads.add(arg);
          if (arg.role === 'temporary') bundle.toll += COST.move;
        }
      }
    }
    bundle.instructions = members.sort((a, b) => a - b).map((member) => instructions[member]);
    if (bundle.cost > 0) bundles.push(bundle);
  }
  return bundles;
}
