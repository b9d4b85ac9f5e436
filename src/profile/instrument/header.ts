/** Keeps a file's opening comments first, the only place where tools read pragmas such as `@jest-environment`. */
import type * as t from '@babel/types';
import { inliningHint, isAnnotation } from '../../scope/comments';

const ABOUT_NEXT_STATEMENT =
  /\b(pathwise|prettier)-ignore(?!-file)|@ts-(ignore|expect-error)|-next-line\b|\b(istanbul|[cv]8) ignore (?!file)/;

function belongsToStatement(comment: t.Comment): boolean {
  return isAnnotation(comment) || inliningHint([comment]) !== undefined || ABOUT_NEXT_STATEMENT.test(comment.value);
}

export function insertBelowHeader({ body }: t.Program, statements: t.Statement[]): void {
  const comments = body[0]?.leadingComments;
  if (comments) {
    statements[0].leadingComments = comments.filter((comment) => !belongsToStatement(comment));
    body[0].leadingComments = comments.filter(belongsToStatement);
  }
  body.unshift(...statements);
}
