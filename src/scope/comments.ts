/** Comments that mean something to other tools. */
import type * as t from '@babel/types';

const ANNOTATION = /[@#]__(PURE|NO_SIDE_EFFECTS|KEY|MANGLE_PROP)__/;
const LEGAL = /^!|@license|@preserve|@copyright/i;

export const isAnnotation = (comment: t.Comment): boolean => ANNOTATION.test(comment.value);

export const isLegalComment = (comment: t.Comment): boolean => LEGAL.test(comment.value);

export function hasAnnotation(node: t.Node): boolean {
  return node.leadingComments?.some(isAnnotation) ?? false;
}

export function inliningHint(comments: readonly t.Comment[] | null | undefined): 'inline' | 'noinline' | undefined {
  for (const { value } of comments ?? []) {
    if (/[@#]__NOINLINE__/.test(value)) return 'noinline';
    if (/[@#]__INLINE__/.test(value)) return 'inline';
  }
  return undefined;
}
