/** Makes the pieces of the IR. */
import type { KnownValue } from '../facts/types';
import type { Binding, Unit } from '../scope/types';
import type { Primitive } from '../values/primitive';
import type { Block, Constant, FunctionIr, Instruction, InstructionOf, Operand, Terminator, Variable } from './types';

export const constant = (value: Primitive): Constant => ({ kind: 'constant', value });
export const UNDEFINED = constant(undefined);

export function addVariable(
  fn: FunctionIr,
  name: string,
  role: Variable['role'],
  storage: Variable['storage'] = 'register',
  binding?: Binding,
): Variable {
  const pinned = role === 'parameter' || role === 'outer';
  const id = fn.variables.length;
  const variable: Variable = {
    kind: 'variable',
    id,
    name,
    role,
    storage,
    pinned,
    observed: false,
    portable: true,
    binding,
  };
  fn.variables.push(variable);
  return variable;
}

export const addTemporary = (fn: FunctionIr): Variable => addVariable(fn, 't', 'temporary');

/** The cell of an outer binding, or of the global with this name. */
export function outerCell(fn: FunctionIr, key: Binding | string): Variable {
  let cell = fn.outerCells.get(key);
  if (!cell) {
    cell =
      typeof key === 'string' ? addVariable(fn, key, 'outer', 'cell') : addVariable(fn, key.name, 'outer', 'cell', key);
    cell.portable = !isHiddenSomewhere(fn, cell);
    fn.outerCells.set(key, cell);
  }
  return cell;
}

/** The register of `this`, or of an outer binding that had its final value before the function was entered. */
export function outerRegister(fn: FunctionIr, key: Binding | 'this', known?: KnownValue): Variable {
  let register = fn.outerRegisters.get(key);
  if (!register) {
    register = key === 'this' ? addVariable(fn, key, 'outer') : addVariable(fn, key.name, 'outer', 'register', key);
    register.known = known;
    register.portable = !isHiddenSomewhere(fn, register);
    fn.outerRegisters.set(key, register);
  }
  return register;
}

const declaredNames = new WeakMap<Unit, Map<string, number>>();

/** Whether the function declares the variable's name for something else too, and so may hide it. */
export function isHiddenSomewhere({ unit }: FunctionIr, { name, binding }: Variable): boolean {
  let counts = declaredNames.get(unit);
  if (!counts) {
    declaredNames.set(unit, (counts = new Map()));
    for (const scope of unit.scopes)
      for (const text of scope.bindings.keys()) counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  return (counts.get(name) ?? 0) > (binding?.scope.unit === unit ? 1 : 0);
}

export const jump = (target: Block): Terminator => ({ op: 'jump', args: [], targets: [target], weights: [1] });

export const copy = (dest: Variable, source: Operand): Instruction => ({ op: 'copy', dest, args: [source] });

/** What takes the place of an instruction whose result is known to be `source`. */
export function replaceWithCopy({ dest, node, comments, place }: Instruction, source: Operand): Instruction {
  return { op: 'copy', dest, args: [source], node, comments, place };
}

/** The instructions that do to a register what a `++` or `--` did to a cell or a property. */
export function stepRegister(
  fn: FunctionIr,
  { operator, prefix, dest, node, comments, place, distrusted }: InstructionOf<'update-cell' | 'update-property'>,
  register: Variable,
): Instruction[] {
  const origin = { node, comments, place, distrusted };
  const step = { op: 'step', operator, prefix, dest: register } as const;
  if (!dest) return [{ ...origin, ...step, args: [register] }];
  if (prefix)
    return [
      { ...origin, ...step, args: [register] },
      { ...copy(dest, register), place },
    ];
  const old = addTemporary(fn);
  return [
    { ...origin, op: 'convert', to: 'numeric', dest: old, args: [register] },
    { ...step, args: [old], place },
    { ...copy(dest, old), place },
  ];
}

/** A new block, which belongs to the function once an edge leads to it and the function is tidied. */
export function createBlock(instructions: Instruction[] = [], terminator?: Terminator): Block {
  return {
    id: -1,
    instructions,
    terminator: terminator ?? { op: 'return', args: [], targets: [], weights: [] },
    predecessors: [],
    isCopy: false,
  };
}

/** A copy that shares its variables and its targets with the original. */
export function cloneBlock({ instructions, terminator }: Block): Block {
  const { args, targets, weights } = terminator;
  const block = createBlock(
    instructions.map((instruction) => ({ ...instruction, args: [...instruction.args] })),
    { ...terminator, args: [...args], targets: [...targets], weights: [...weights] },
  );
  block.isCopy = true;
  return block;
}

/** Makes a branch or a switch always go to its `index`th target. */
export function takeOnly(block: Block, index: number): void {
  const { targets, comments, node, tally } = block.terminator;
  block.terminator = { ...jump(targets[index]), comments, node, tally, decidedEdge: index };
}
