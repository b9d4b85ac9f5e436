/**
 * Once every call of a local function has been inlined, the closure need not be made, and the variables that only it
 * captured can be ordinary registers again.
 */
import { COST, frequenciesOf } from '../analysis/cost';
import { copy, stepRegister } from '../ir/build';
import { forEachOperation, fragmentOf } from '../ir/operations';
import { isInFinalizer, regionsOf } from '../ir/regions';
import type { FunctionIr, Instruction, Variable } from '../ir/types';
import { methodsOf } from '../scope/methods';
import { isFunctionUnit, type Binding, type Unit } from '../scope/types';
import type { PassContext } from './context';

interface Survey {
  /** The closures that are made into a variable, which is all that can keep them alive. */
  named: Map<Variable, Unit[]>;
  alive: Unit[];
  read: Set<Variable>;
  /** Variables that must stay as they are, whoever captures them. */
  held: Set<Variable>;
}

const methodsByOwner = new WeakMap<Unit, Unit[]>();

/** At any depth: a method can be inlined outside the function that defines it, even if that one never runs. */
function methodsInside(unit: Unit): Unit[] {
  let methods = methodsByOwner.get(unit);
  if (!methods) {
    const own = unit.children.filter((child) => isFunctionUnit(child) && methodsOf(child).length > 0);
    methodsByOwner.set(unit, (methods = [...own, ...unit.children.flatMap(methodsInside)]));
  }
  return methods;
}

function survey(fn: FunctionIr): Survey {
  const found: Survey = {
    named: new Map(),
    alive: fn.unit.children.filter((child) => !fn.closures.has(child)),
    read: new Set(),
    held: new Set(),
  };
  // A closure that has inlined a method names what that method captures, and perhaps the method itself.
  for (const method of methodsInside(fn.unit)) {
    found.alive.push(method);
    const variable = method.binding && fn.own.get(method.binding);
    if (variable) found.held.add(variable);
  }
  const regions = regionsOf(fn);
  forEachOperation(fn, (operation, block) => {
    for (const arg of operation.args) if (arg.kind === 'variable') found.read.add(arg);
    fragmentOf(operation)?.names.forEach((variable) => found.held.add(variable));
    if ('cell' in operation) {
      found.read.add(operation.cell);
      if (operation.op !== 'read' && isInFinalizer(regions[block.id])) found.held.add(operation.cell);
    }
    if (operation.op !== 'function' && operation.op !== 'closure') return;
    const variable = operation.op === 'function' ? operation.variable : operation.dest;
    if (!variable?.binding || variable.fixed) found.alive.push(operation.unit);
    else found.named.set(variable, [...(found.named.get(variable) ?? []), operation.unit]);
  });
  return found;
}

/** The instructions that do to a register what `instruction` did to the cell. */
function onRegister(fn: FunctionIr, instruction: Instruction): Instruction[] {
  if (!('cell' in instruction) || instruction.cell.storage === 'cell') return [instruction];
  const { cell, dest, args, node, comments, place, distrusted } = instruction;
  const origin = { node, comments, place, distrusted };
  if (instruction.op === 'read') return [{ ...origin, op: 'copy', dest, args: [cell] }];
  if (instruction.op === 'update-cell') return stepRegister(fn, instruction, cell);
  return [{ ...origin, ...copy(cell, args[0]) }, ...(dest ? [{ ...copy(dest, cell), place }] : [])];
}

export function releaseClosures(fn: FunctionIr, context: PassContext): boolean {
  if (fn.closures.size === 0) return false;
  const { named, alive, read, held } = survey(fn);
  const captured = new Set<Binding>();
  const keep = (variable: Variable | undefined): void => {
    alive.push(...((variable && named.get(variable)) ?? []));
    if (variable) named.delete(variable);
  };
  for (const variable of [...read, ...held]) keep(variable);
  for (const unit of alive) {
    for (const binding of unit.captures) {
      captured.add(binding);
      keep(fn.own.get(binding));
    }
  }
  const dead = new Set<Unit>([...named.values()].flat());
  const released = [...fn.own.values()].filter(
    (variable) => variable.observed && !variable.fixed && !held.has(variable) && !captured.has(variable.binding!),
  );
  if (dead.size === 0 && released.length === 0) return false;

  for (const variable of new Set([...released, ...named.keys()])) {
    const isDeclaredFunction = variable.binding!.functions.length > 0;
    if (isDeclaredFunction && !named.has(variable)) continue;
    variable.observed = false;
    variable.storage = 'register';
    if (variable.role !== 'local') continue;
    variable.pinned = false;
    variable.portable = variable.binding!.kind !== 'catch';
  }
  const frequencies = frequenciesOf(fn);
  for (const block of fn.blocks) {
    block.instructions = block.instructions.flatMap((instruction) => {
      const isDead = (instruction.op === 'function' || instruction.op === 'closure') && dead.has(instruction.unit);
      if (isDead) context.credit(frequencies[block.id] * COST.allocation);
      return isDead ? [] : onRegister(fn, instruction);
    });
  }
  return dead.size > 0 || released.some(({ observed }) => !observed);
}
