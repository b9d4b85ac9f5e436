/** Comments that mean something to other tools. */
import { traverseFast } from '@babel/types';
import type * as t from '@babel/types';
import type { Site } from './types';

const ANNOTATION = /[@#]__(PURE|NO_SIDE_EFFECTS|KEY|MANGLE_PROP)__/;
const LEGAL = /^!|@license|@preserve|@copyright/i;
const PRAGMA = /@(jsx\w*|flow|ts-nocheck)\b/;
const JSX_FACTORY = /@jsx(?:Frag)?\s+([^\s.*]+)/g;

export const isAnnotation = (comment: t.Comment): boolean => ANNOTATION.test(comment.value);

export const isLegalComment = (comment: t.Comment): boolean => LEGAL.test(comment.value);

/** One that outlasts the code around it. A pragma speaks of the whole file, wherever it stands. */
export const isLasting = (comment: t.Comment): boolean => isLegalComment(comment) || PRAGMA.test(comment.value);

export const commentsOn = (node: t.Node): t.Comment[] =>
  [node.leadingComments, node.innerComments, node.trailingComments].flatMap((comments) => comments ?? []);

/** The names that the file's pragmas give to the functions of JSX. */
export function declaredJsxFactories(program: t.Program): string[] {
  const comments: t.Comment[] = [];
  traverseFast(program, (node) => {
    if (node.leadingComments || node.innerComments || node.trailingComments) comments.push(...commentsOn(node));
  });
  return comments.flatMap(({ value }) => [...value.matchAll(JSX_FACTORY)].map(([, name]) => name));
}

export function hasAnnotation(node: t.Node): boolean {
  return node.leadingComments?.some(isAnnotation) ?? false;
}

/** Whether a comment such as `@__PURE__` or `@class`, on this or on what holds it, lets a later tool drop a call whose result is unused. */
export function isMarkedAsPure({ node, parent }: Site): boolean {
  if (node.leadingComments?.some(({ value }) => /[@#](__PURE__|__NO_SIDE_EFFECTS__|class\b)/.test(value))) return true;
  return parent !== undefined && !/Statement$|Declaration$/.test(node.type) && isMarkedAsPure(parent);
}

export function inliningHint(comments: readonly t.Comment[] | null | undefined): 'inline' | 'noinline' | undefined {
  for (const { value } of comments ?? []) {
    if (/[@#]__NOINLINE__/.test(value)) return 'noinline';
    if (/[@#]__INLINE__/.test(value)) return 'inline';
  }
  return undefined;
}
