/** TypeScript works an enum's members out from the `const`s that they name, and from those that these name in turn. */
import { traverseFast } from '@babel/types';
import type * as t from '@babel/types';
import type { Binding, FileScopes } from './types';

/** Each such constant, with its initialiser. */
export function constantsOfEnums({ unitOf, referenceOf }: FileScopes): Map<Binding, t.Node> {
  const constants = new Map<Binding, t.Node>();
  const pending = [...unitOf.keys()].filter(({ type }) => type === 'TSEnumDeclaration');
  for (const code of pending) {
    traverseFast(code, (node) => {
      const binding = referenceOf.get(node)?.binding;
      if (binding?.kind !== 'const' || constants.has(binding)) return;
      const declarator = binding.references.find(({ access }) => access === 'declare')?.site.parent!.node;
      if (declarator?.type !== 'VariableDeclarator' || !declarator.init || 'params' in declarator.init) return;
      constants.set(binding, declarator.init);
      pending.push(declarator.init);
    });
  }
  return constants;
}

export function keepConstantsOfEnums(scopes: FileScopes): void {
  for (const binding of constantsOfEnums(scopes).keys()) {
    binding.exposed = true;
    binding.scope.unit.obstacle ??= 'an enum is worked out from one of its constants';
  }
}
