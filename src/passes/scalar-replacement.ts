/**
 * An object or array literal that never escapes becomes one variable for each field:
 *
 *     const p = { x: a, y: b };     ->    const p_x = a, p_y = b;
 *     return p.x + p.y;                   return p_x + p_y;
 */
import type * as t from '@babel/types';
import { costOf, frequenciesOf } from '../analysis/cost';
import { livenessOf } from '../analysis/liveness';
import { addVariable, constant, copy, replaceWithCopy, stepRegister } from '../ir/build';
import { forEachOperation } from '../ir/operations';
import { isInFinalizer, regionsOf } from '../ir/regions';
import type { FunctionIr, Instruction, InstructionOf, Operand, Operation, Variable } from '../ir/types';
import type { PassContext } from './context';

/** Variables that are copied to one another, and so hold the same objects. */
interface Family {
  members: Variable[];
  literals: Map<string, Operand>[];
  /** The keys that are read or written. */
  keys: Set<string>;
  isWritten: boolean;
  isUnpacked: boolean;
  hasObject: boolean;
  escapes: boolean;
}

function fieldsOf(instruction: Operation): Map<string, Operand> | undefined {
  const { args } = instruction;
  if (instruction.op === 'array' && instruction.spread.length === 0) {
    return new Map([...args.map((arg, index) => [String(index), arg] as const), ['length', constant(args.length)]]);
  }
  if (instruction.op !== 'object' || instruction.parts.some(({ kind }) => kind !== 'value')) return undefined;
  return new Map(instruction.parts.map((part, index) => [part.kind === 'value' ? part.key : '', args[index]]));
}

function keyOf(operation: Operation): string | undefined {
  const isAccess =
    (operation.op === 'load' && !operation.opens) || operation.op === 'store' || operation.op === 'update-property';
  const key = operation.args[1];
  return isAccess && operation.style !== 'private' && key.kind === 'constant' ? String(key.value) : undefined;
}

/** The names of `[a, , b] = …`, by index. Array iteration is taken to be the original. */
function unpackedNames(operation: Operation): (t.Node | null)[] | undefined {
  const pattern = operation.op === 'unpack' ? operation.pattern.node : undefined;
  if (pattern?.type !== 'ArrayPattern') return undefined;
  return pattern.elements.every((element) => !element || element.type === 'Identifier') ? pattern.elements : undefined;
}

function findFamilies(fn: FunctionIr): Map<Variable, Family> {
  const families = new Map<Variable, Family>();
  const familyOf = (variable: Variable): Family => {
    if (!families.has(variable)) {
      const escapes = variable.pinned || livenessOf(fn).isLiveIn(fn.blocks[0], variable);
      families.set(variable, {
        members: [variable],
        literals: [],
        keys: new Set(),
        isWritten: false,
        isUnpacked: false,
        hasObject: false,
        escapes,
      });
    }
    return families.get(variable)!;
  };
  const isCopy = (operation: Operation): boolean =>
    operation.op === 'copy' && operation.args[0].kind === 'variable' && operation.dest !== undefined;
  forEachOperation(fn, (operation) => {
    if (!isCopy(operation)) return;
    const [small, large] = [familyOf(operation.dest!), familyOf(operation.args[0] as Variable)].sort(
      (a, b) => a.members.length - b.members.length,
    );
    if (small === large) return;
    large.escapes ||= small.escapes;
    for (const member of small.members) families.set(member, large);
    large.members.push(...small.members);
  });
  forEachOperation(fn, (operation, block) => {
    if (isCopy(operation)) return;
    const { dest, args, op } = operation;
    const fields = dest && fieldsOf(operation);
    if (fields) {
      familyOf(dest).literals.push(fields);
      familyOf(dest).hasObject ||= op === 'object';
    } else if (dest) familyOf(dest).escapes = true;
    const [key, names] = [keyOf(operation), unpackedNames(operation)];
    args.forEach((arg, index) => {
      if (arg.kind === 'constant') return;
      const family = familyOf(arg);
      if (index === 0 && key !== undefined) {
        family.keys.add(key);
        family.isWritten ||= op !== 'load';
        // A finalizer may not assign a register that outlives it.
        family.escapes ||= op !== 'load' && (key === 'length' || isInFinalizer(regionsOf(fn)[block.id]));
      } else if (names && index === args.length - 1) {
        names.forEach((_, at) => family.keys.add(String(at)));
        family.isUnpacked = true;
      } else family.escapes = true;
    });
  });
  return families;
}

/** A key that the literal lacks would be looked up on its prototype. A write would be seen through every copy. */
function isReplaceable({ members, literals, keys, isWritten, isUnpacked, hasObject, escapes }: Family): boolean {
  if (escapes || literals.length === 0 || (isWritten && members.length > 1) || (isUnpacked && hasObject)) return false;
  return literals.every((fields) => [...keys].every((key) => fields.has(key)));
}

export function replaceScalars(fn: FunctionIr, context: PassContext): boolean {
  if (!fn.blocks.some(({ instructions }) => instructions.some(({ op }) => op === 'object' || op === 'array')))
    return false;
  const families = findFamilies(fn);
  const chosen = new Set(
    [...new Set(families.values())].filter(
      (family) => isReplaceable(family) && (!family.isUnpacked || fn.world.facts.hasPlainPrototypes()),
    ),
  );
  if (chosen.size === 0) return false;
  const isChosen = (operand: Operand | undefined): operand is Variable =>
    chosen.has(families.get(operand as Variable)!);
  const variables = new Map<string, Variable>();
  const field = (object: Variable, key: string): Variable => {
    const id = `${object.id} ${key}`;
    const name = `${object.role === 'temporary' ? '' : `${object.name}_`}${key}`;
    if (!variables.has(id)) variables.set(id, addVariable(fn, name, 'inlined'));
    return variables.get(id)!;
  };
  const unpack = (
    { pattern, node, place }: InstructionOf<'unpack'>,
    names: (t.Node | null)[],
    source: Variable,
  ): Instruction[] =>
    names.flatMap((name, index) =>
      name
        ? {
            op: 'write',
            cell: pattern.names.get(name)!,
            checked: true,
            args: [field(source, String(index))],
            node,
            place,
          }
        : [],
    );
  const rewrite = (instruction: Instruction): Instruction[] | undefined => {
    const { dest, args, place, node } = instruction;
    if (isChosen(dest)) {
      const fields = fieldsOf(instruction);
      if (fields) context.remark('applied', node, 'keep the fields of an object that never escapes in variables');
      const keys = [...families.get(dest)!.keys];
      return keys.map((key) => ({
        ...copy(field(dest, key), fields?.get(key) ?? field(args[0] as Variable, key)),
        place,
        node,
      }));
    }
    const [names, last] = [unpackedNames(instruction), args.at(-1)];
    if (names && isChosen(last)) return unpack(instruction as InstructionOf<'unpack'>, names, last);
    if (!isChosen(args[0])) return undefined;
    const variable = field(args[0], keyOf(instruction)!);
    if (instruction.op === 'update-property') return stepRegister(fn, instruction, variable);
    const result = replaceWithCopy(instruction, variable);
    return instruction.op === 'load' ? [result] : [{ ...copy(variable, args[2]), place, node }, result];
  };
  const frequencies = frequenciesOf(fn);
  for (const block of fn.blocks) {
    block.instructions = block.instructions.flatMap((instruction) => {
      const replacement = rewrite(instruction);
      if (replacement && instruction.op !== 'copy') context.credit(frequencies[block.id] * costOf(instruction));
      return replacement ?? instruction;
    });
  }
  return true;
}
