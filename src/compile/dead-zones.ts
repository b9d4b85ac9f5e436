/**
 * An interpreter checks the dead zone of an outer `let` or `const` at every use. The function that declares them, such
 * as a bundle's wrapper or a factory of closures, is often not worth writing anew. So those that can never be used too
 * early become `var`s where they stand.
 */
import type * as t from '@babel/types';
import type { World } from '../ir/types';
import { holdsModule } from '../scope/loads';
import { isAssignment, type Binding, type FunctionUnit, type Unit } from '../scope/types';

/** Changes the declarations that a hot inner function uses, and returns whether there were any. The body must be the one that was analysed. */
export function removeDeadZones(
  { scopes, facts }: World,
  owner: FunctionUnit,
  isHot: (user: Unit) => boolean,
): boolean {
  const { body } = owner;
  if (body.type !== 'BlockStatement') return false;
  const { bindings } = scopes.scopeOf.get(body)!;
  // In sloppy mode a `let` keeps a block's function of the same name from being hoisted, and a `var` does not.
  const blockFunctions = new Set(owner.children.map(({ binding }) => binding?.name));
  const bindingOf = ({ id }: t.VariableDeclarator): Binding | undefined =>
    id.type === 'Identifier' ? bindings.get(id.name) : undefined;
  const needsNone = (binding: Binding | undefined): boolean =>
    binding !== undefined &&
    !binding.exposed &&
    binding.name !== 'arguments' &&
    !holdsModule(scopes, binding) &&
    !blockFunctions.has(binding.name) &&
    !(binding.kind === 'const' && binding.references.some(isAssignment)) &&
    binding.references.every((reference) => facts.isInitialised(reference));
  const hasHotUser = (binding: Binding | undefined): boolean =>
    binding?.references.some(({ scope }) => scope.unit !== owner && isHot(scope.unit)) === true;
  const relaxed = body.body.filter((statement): statement is t.VariableDeclaration => {
    if (statement.type !== 'VariableDeclaration' || !/^(let|const)$/.test(statement.kind)) return false;
    const declared = statement.declarations.map(bindingOf);
    return !statement.declare && declared.some(hasHotUser) && declared.every(needsNone);
  });
  for (const declaration of relaxed) declaration.kind = 'var';
  return relaxed.length > 0;
}
