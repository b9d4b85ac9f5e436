/** The namespace objects that a file imports with `import * as`. */
import type * as t from '@babel/types';
import type { Binding } from '../scope/types';

export function isNamespaceImport({ kind, name, scope }: Binding): boolean {
  if (kind !== 'import' || scope.node.type !== 'Program') return false;
  const declares = ({ type, local }: t.ImportDeclaration['specifiers'][number]): boolean =>
    type === 'ImportNamespaceSpecifier' && local.name === name;
  return scope.node.body.some((node) => node.type === 'ImportDeclaration' && node.specifiers.some(declares));
}
