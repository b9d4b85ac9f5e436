import type { BabelFile, NodePath, traverse } from '@babel/core';
import { isScopable } from '@babel/types';
import type * as t from '@babel/types';
import { forEachKnownChild } from './survey';

/**
 * Rebuilds Babel's scope records after the tree was changed behind its back. That costs about a third of a bare Babel
 * pass, so it is done only if another plugin or the caller can still see them.
 */
export function refreshScopes(file: BabelFile, program: NodePath<t.Program>, cache: typeof traverse.cache): void {
  if (!hasOtherPlugins(file) && !file.opts.ast && file.opts.cloneInputAst !== false) return;

  // In older releases of Babel 7 a crawl adds to the records of inner scopes, and reports the new declarations as duplicates.
  const forget = (node: t.Node): void => {
    if (isScopable(node)) cache.scope.delete(node);
    forEachKnownChild(node, forget);
  };
  forEachKnownChild(program.node, forget);
  program.scope.crawl();
}

/** By now `plugins` holds those of the presets too, and `presets` only further passes. */
export function hasOtherPlugins({ opts }: BabelFile): boolean {
  return opts.plugins?.length !== 1 || Boolean(opts.presets?.length);
}
