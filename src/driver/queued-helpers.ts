/** Babel shows its plugins a helper, or whatever else they add at the top level, only after they have left the program. */
import type { NodePath, Visitor } from '@babel/core';
import type * as t from '@babel/types';

/** Babel's published types leave out the queue. */
interface Traversal {
  queue: NodePath[] | null;
  opts: Visitor<unknown>;
  state: unknown;
}

/** Lets them lower it now: a copy that is inlined elsewhere would miss its polyfills, and keep its `typeof` and its syntax. */
export function lowerQueuedHelpers(program: NodePath<t.Program>): void {
  const { queue, opts, state } = program.context as unknown as Traversal;
  // The queue grows meanwhile, since lowering one helper can add another.
  for (const path of queue ?? []) {
    if (path.isFunctionDeclaration() || path.isVariableDeclaration()) path.traverse(opts, state);
  }
}
