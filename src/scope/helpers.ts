/** Private helpers: functions that only this file can call, and that can go once nothing mentions them. */
import { userOf } from './syntax';
import type { Binding, FunctionUnit, Reference } from './types';

export interface PrivateBinding {
  binding: Binding;
  /** Its mentions outside the function itself. */
  uses: Reference[];
}

const cache = new WeakMap<FunctionUnit, PrivateBinding | undefined>();

function bindingOf(unit: FunctionUnit): Binding | undefined {
  if (unit.binding) return unit.binding.functions.length === 1 ? unit.binding : undefined;
  const node = userOf(unit.site);
  if (node.type !== 'VariableDeclarator' || node.id.type !== 'Identifier') return undefined;
  const { id } = node;
  for (let scope = unit.outerScope; scope; scope = scope.parent) {
    const binding = scope.bindings.get(id.name);
    if (binding) return binding.references.some((reference) => reference.node === id) ? binding : undefined;
  }
  return undefined;
}

export function privateBindingOf(unit: FunctionUnit): PrivateBinding | undefined {
  if (!cache.has(unit)) {
    const binding = bindingOf(unit);
    const isPrivate =
      binding && !binding.exported && !binding.exposed && binding.kind !== 'param' && binding.kind !== 'using';
    const mentions = isPrivate
      ? binding.references.filter(({ position }) => position < unit.start || position > unit.end)
      : [];
    const uses = mentions.filter(({ access }) => access === 'read');
    const isOnlyRead = mentions.length - uses.length === (unit.binding ? 0 : 1);
    cache.set(unit, isPrivate && isOnlyRead ? { binding, uses } : undefined);
  }
  return cache.get(unit);
}
