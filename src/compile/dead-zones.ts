/**
 * An interpreter checks the dead zone of an outer `let` or `const` at every read. A bundle's wrapper holds most of
 * them, and is not worth writing anew, so those that can never be read too early become `var`s where they stand.
 */
import type * as t from '@babel/types';
import type { World } from '../ir/types';
import { isAssignment, type Binding, type FunctionUnit } from '../scope/types';

/** Returns whether it changed the wrapper. Its body must still be the one that was analysed. */
export function removeDeadZones({ scopes, facts }: World, wrapper: FunctionUnit): boolean {
  const { body } = wrapper;
  if (body.type !== 'BlockStatement') return false;
  const { bindings } = scopes.scopeOf.get(body)!;
  // In sloppy mode a `let` keeps a block's function of the same name from being hoisted, and a `var` does not.
  const blockFunctions = new Set(wrapper.children.map(({ binding }) => binding?.name));
  const bindingOf = ({ id }: t.VariableDeclarator): Binding | undefined =>
    id.type === 'Identifier' ? bindings.get(id.name) : undefined;
  const needsNone = (binding: Binding | undefined): boolean =>
    binding !== undefined &&
    !binding.exposed &&
    !blockFunctions.has(binding.name) &&
    !(binding.kind === 'const' && binding.references.some(isAssignment)) &&
    binding.references.every((reference) => facts.isInitialised(reference));
  const isReadInside = (binding: Binding | undefined): boolean =>
    binding?.references.some(({ scope }) => scope.unit !== wrapper) === true;
  const relaxed = body.body.filter((statement): statement is t.VariableDeclaration => {
    if (statement.type !== 'VariableDeclaration' || (statement.kind !== 'let' && statement.kind !== 'const')) return false;
    const declared = statement.declarations.map(bindingOf);
    return !statement.declare && declared.some(isReadInside) && declared.every(needsNone);
  });
  for (const declaration of relaxed) declaration.kind = 'var';
  return relaxed.length > 0;
}
