/** Lowers reads and writes of names, and `this`. */
import type * as t from '@babel/types';
import { constant, outerCell, outerRegister } from '../ir/build';
import type { Operand, Variable } from '../ir/types';
import { thisOwner, type Reference, type Unit } from '../scope/types';
import { isWorthRepeating } from '../values/primitive';
import type { Builder } from './builder';
import { lowerOpaque } from './fragments';

const GLOBAL_CONSTANTS = new Map([
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
]);

export function referenceOf(builder: Builder, node: t.Node): Reference {
  return builder.context.scopes.referenceOf.get(node)!;
}

/** The variable that a name stands for, as a cell if it is not the function's own. */
export function variableOf(builder: Builder, { binding, node }: Reference): Variable {
  if (binding && builder.variables.owns(binding)) return builder.variables.of(binding);
  return outerCell(builder.fn, binding ?? node.name);
}

/** Whether the access can throw, or for a global, run an accessor. */
export function isChecked(builder: Builder, reference: Reference): boolean {
  const { binding, access } = reference;
  if (!binding || reference.dynamic || binding.kind === 'import') return true;
  if (binding.exposed && binding.scope.kind === 'program') return true;
  if (access === 'declare') return false;
  if (access !== 'read' && (binding.kind === 'const' || binding.kind === 'using' || binding.kind === 'self'))
    return true;
  // Parameters and a class's own name have dead zones too, but only for code written in their initialisers.
  if (binding.scope.unit !== builder.fn.unit && isInHead(builder.fn.unit, binding.scope.unit)) return true;
  return !builder.context.facts.isInitialised(reference);
}

function isInHead(inner: Unit, owner: Unit): boolean {
  if (owner.kind === 'class') return true;
  const body = owner.scopes.find((scope) => scope.kind === 'body');
  return owner.kind === 'function' && (!body || inner.start < body.start);
}

export function readName(builder: Builder, node: t.Identifier): Operand {
  const { fn, context } = builder;
  const reference = referenceOf(builder, node);
  const { binding } = reference;
  if (!binding && !reference.dynamic && GLOBAL_CONSTANTS.has(node.name))
    return constant(GLOBAL_CONSTANTS.get(node.name));
  const isOwn = binding !== undefined && builder.variables.owns(binding);
  const known = binding && reference.access === 'read' ? context.facts.settledValue(reference) : undefined;
  if (known?.kind === 'primitive' && context.foldOuterConstants && isWorthRepeating(known.value)) {
    builder.folded.push({ block: builder.block, node, cost: isOwn ? 'move' : 'cell' });
    return constant(known.value);
  }
  if (known && !isOwn) return outerRegister(fn, binding!, known);
  const variable = variableOf(builder, reference);
  if (variable.storage === 'register') return variable;
  const read = { op: 'read' as const, cell: variable, checked: isChecked(builder, reference), args: [], node };
  return builder.value(!binding && reference.dynamic ? { ...read, distrusted: true } : read);
}

/** Assigns a name. Returns the assignment's value if that is `wanted`. */
export function writeName(builder: Builder, node: t.Identifier, value: Operand, wanted: boolean): Operand {
  const reference = referenceOf(builder, node);
  const variable = variableOf(builder, reference);
  if (variable.storage === 'register') {
    builder.move(variable, value, node);
    return variable;
  }
  const write = { op: 'write' as const, cell: variable, checked: isChecked(builder, reference), args: [value], node };
  if (wanted) return builder.value(write);
  builder.emit(write);
  return value;
}

export function readThis(builder: Builder, node: t.ThisExpression): Operand {
  const owner = thisOwner(builder.fn.unit);
  const isConstructor = owner.node.type === 'ClassMethod' && owner.node.kind === 'constructor';
  // In a derived constructor `this` throws until `super()` has returned.
  if (isConstructor && (owner.parent!.node as t.Class).superClass) return lowerOpaque(builder, node);
  return outerRegister(builder.fn, 'this');
}
