/** Comments that mean something to other tools. */
import type * as t from '@babel/types';
import type { Site } from './types';

const ANNOTATION = /[@#]__(PURE|NO_SIDE_EFFECTS|KEY|MANGLE_PROP)__/;
const LEGAL = /^!|@license|@preserve|@copyright/i;
const PRAGMA = /@(jsx\w*|flow|ts-nocheck)\b/;
const JSX_FACTORY = /@jsx(?:Frag)?\s+([\w$]+)/g;

export const isAnnotation = (comment: t.Comment): boolean => ANNOTATION.test(comment.value);

export const isLegalComment = (comment: t.Comment): boolean => LEGAL.test(comment.value);

/** It speaks of the whole file, whichever statement it stands before. */
export const isPragma = (comment: t.Comment): boolean => PRAGMA.test(comment.value);

/** The names that the file's pragmas give to the functions of JSX. */
export function declaredJsxFactories({ directives, body }: t.Program): string[] {
  const comments = [...directives, ...body].flatMap(({ leadingComments }) => leadingComments ?? []);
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
