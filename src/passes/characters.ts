/**
 * A character that is only ever compared with others is read as its code. Interpreters compare integers in place, and
 * strings by a call:
 *
 *     c = s.charAt(i);                        c = s.charCodeAt(i);
 *     if (c === '\n' || c === '\r')    ->     if (c === 10 || c === 13)
 *
 * Past the end the one gives `''` and the other NaN, and neither equals a character.
 */
import { COST, frequenciesOf } from '../analysis/cost';
import { standardMethod } from '../analysis/standard-library';
import { forEachWithFacts } from '../analysis/values';
import { constant } from '../ir/build';
import { forEachOperation } from '../ir/operations';
import type { FunctionIr, InstructionOf, Operand, Operation, Variable } from '../ir/types';
import { factOfConstant } from '../values/fact';
import type { PassContext } from './context';

const SAVING = 2 * COST.operator;
const CODE_METHOD = 'charCodeAt';

const isCharacter = (value: unknown): boolean => typeof value === 'string' && value.length === 1;
const codeOf = (character: unknown): number => (character as string).charCodeAt(0);

const readsCharacter = (operation: Operation): operation is InstructionOf<'call'> =>
  operation.op === 'call' && operation.methodSite?.name === 'charAt';

function onlyCompares(operation: Operation): boolean {
  if (operation.op === 'switch') return operation.values.every(isCharacter);
  const isEquality = operation.op === 'binary' && /^[=!]==?$/.test(operation.operator);
  return isEquality && operation.args.some((arg) => arg.kind === 'constant' && isCharacter(arg.value));
}

/** The calls of the standard `charAt`, each with the load of its method. */
function findCalls(fn: FunctionIr): Map<Operation, InstructionOf<'load'>> {
  const calls = new Map<Operation, InstructionOf<'load'>>();
  const openers = new Map<Operand | undefined, InstructionOf<'load'> | undefined>();
  const users = new Map<Operand | undefined, number>();
  forEachOperation(fn, (operation) => {
    if (readsCharacter(operation)) users.set(operation.args[0], (users.get(operation.args[0]) ?? 0) + 1);
  });
  forEachWithFacts(fn, (instruction, factOf, block) => {
    if (instruction.op === 'load' && users.has(instruction.dest)) {
      const isStandard = (name: string): boolean =>
        standardMethod(fn.world, instruction, factOf(instruction.args[0]), factOfConstant(name)) !== undefined;
      openers.set(instruction.dest, isStandard('charAt') && isStandard(CODE_METHOD) ? instruction : undefined);
    }
    const opener = readsCharacter(instruction) && instruction.method && openers.get(instruction.args[0]);
    if (opener && block.instructions.includes(opener)) calls.set(instruction, opener);
  });
  return calls;
}

export function compareCodes(fn: FunctionIr, context: PassContext): boolean {
  if (!fn.world.assume.has('standardBuiltins')) return false;
  if (!fn.blocks.some(({ instructions }) => instructions.some(readsCharacter))) return false;
  const calls = findCalls(fn);
  const characters = new Set<Operand | undefined>(
    [...calls.keys()].map(({ dest }) => dest).filter((dest): dest is Variable => dest?.pinned === false),
  );
  forEachOperation(fn, (operation) => {
    if (!calls.has(operation)) characters.delete(operation.dest);
    if (!onlyCompares(operation)) for (const arg of operation.args) characters.delete(arg);
  });
  forEachOperation(fn, (operation, { id }) => {
    if (readsCharacter(operation) && characters.has(operation.dest)) {
      calls.get(operation)!.args[1] = constant(CODE_METHOD);
      operation.methodSite = { ...operation.methodSite!, name: CODE_METHOD };
      context.remark('applied', operation.node, 'compare character codes, not strings');
    }
    if (!operation.args.some((arg) => characters.has(arg))) return;
    if (operation.op === 'switch') operation.values = operation.values.map(codeOf);
    else operation.args = operation.args.map((arg) => (arg.kind === 'constant' ? constant(codeOf(arg.value)) : arg));
    context.credit(frequenciesOf(fn)[id] * SAVING);
  });
  return characters.size > 0;
}
