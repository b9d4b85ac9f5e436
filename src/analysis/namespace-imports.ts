/** The namespace objects that a file imports with `import * as`. */
import type * as t from '@babel/types';
import { destinationsOf, targetOf } from '../scope/destinations';
import type { FileScopes } from '../scope/types';

function findLoads(scopes: FileScopes): Set<t.Node | undefined> {
  const namespaces = [...scopes.program.scopes[0].bindings.values()].filter(({ isNamespace }) => isNamespace);
  const mentions = namespaces.flatMap(({ references }) => references.map(({ site }) => site));
  const loads = new Set<t.Node | undefined>();
  for (const { node, parent } of destinationsOf(scopes, mentions)) {
    const user = parent!.node;
    if ('object' in user && user.object === node) loads.add(user);
    const target = targetOf(user, node);
    if (target?.type === 'ObjectPattern') for (const part of target.properties) loads.add(part);
  }
  return loads;
}

const known = new WeakMap<FileScopes, Set<t.Node | undefined>>();

/** Whether the member expression or part of a pattern is seen to read an export, which may be in its dead zone. */
export function loadsFromNamespace(scopes: FileScopes, node: t.Node | undefined): boolean {
  let loads = known.get(scopes);
  if (!loads) known.set(scopes, (loads = findLoads(scopes)));
  return loads.has(node);
}
