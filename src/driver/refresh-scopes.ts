import type { BabelFile, NodePath, traverse } from '@babel/core';
import { isScopable } from '@babel/types';
import type * as t from '@babel/types';
import { forEachKnownChild } from './survey';

/**
 * Rebuilds Babel's scope records after the tree was changed behind its back. That costs about a third of a bare Babel
 * pass, so it is done only if another plugin or the caller can still see them.
 */
export function refreshScopes(file: BabelFile, program: NodePath<t.Program>, cache: typeof traverse.cache): void {
  const { plugins, presets, ast, cloneInputAst } = file.opts;
  if (plugins?.length === 1 && !presets?.length && !ast && cloneInputAst !== false) return;

  // In older releases of Babel 7 a crawl adds to the records of inner scopes, and reports the new declarations as duplicates.
  const forget = (node: t.Node): void => {
    if (isScopable(node)) cache.scope.delete(node);
    forEachKnownChild(node, forget);
  };
  forEachKnownChild(program.node, forget);
  program.scope.crawl();
}
