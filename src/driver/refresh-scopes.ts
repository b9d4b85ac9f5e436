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
  crawlKeepingNotes(program.scope);
}

/** What Babel 7 and Babel 8 keep in a scope beside its bindings. */
interface Notes {
  data: Record<string, unknown>;
  uids?: Record<string, boolean>;
  uidsSet?: Set<string>;
}

/** A crawl forgets the names that plugins have reserved, and what they have stored, such as Solid's templates. */
function crawlKeepingNotes(scope: NodePath['scope']): void {
  const notes = scope as unknown as Notes;
  const { data, uidsSet } = notes;
  const uids = uidsSet ? undefined : notes.uids;
  scope.crawl();
  // Babel's own entries are paths to declarations, which may have moved.
  for (const key of Object.keys(data)) if (!key.startsWith('declaration:')) notes.data[key] = data[key];
  if (uids) Object.assign(notes.uids!, uids);
  for (const uid of uidsSet ?? []) notes.uidsSet!.add(uid);
}

/** By now `plugins` holds those of the presets too, and `presets` only further passes. */
export function hasOtherPlugins({ opts }: BabelFile): boolean {
  return opts.plugins?.length !== 1 || Boolean(opts.presets?.length);
}
