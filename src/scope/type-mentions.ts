/** In output that is still TypeScript, a function that a type or an overload names must stay, even if nothing calls it. */
import { traverseFast } from '@babel/types';
import { holdsFunction } from './added';
import type { FileScopes } from './types';

export function markTypeMentions({ program }: FileScopes): void {
  traverseFast(program.node, (node) => {
    let named = node.type === 'TSTypeQuery' ? node.exprName : node.type === 'TSDeclareFunction' ? node.id : undefined;
    while (named?.type === 'TSQualifiedName') named = named.left;
    const binding = named?.type === 'Identifier' && program.scopes[0].bindings.get(named.name);
    if (binding && holdsFunction(binding)) binding.exported = true;
  });
}
