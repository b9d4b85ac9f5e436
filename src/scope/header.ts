/** Keeps a file's opening comments first: a banner, a licence, or a pragma such as `@jest-environment` that is read only there. */
import type * as t from '@babel/types';
import { inliningHint, isAnnotation, isLasting } from './comments';

const ABOUT_NEXT_STATEMENT =
  /\b(pathwise|prettier)-ignore(?!-file)|@ts-(ignore|expect-error)|-next-line\b|\b(istanbul|[cv]8|node:coverage) ignore (?!file|start)|\bbiome-ignore\s/;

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

const ABOUT_THE_FILE = /@(jest-|vitest-|ts-check|file|overview|module|format|prettier|generated)|copyright|\(c\)|©/i;

/** One that touches the statement is its own if it has a tag such as `@internal`, or is the documentation of one that stays. */
function describes(comment: t.Comment, statement: t.Statement, stays: boolean): boolean {
  const touches = comment.loc && statement.loc && comment.loc.end.line >= statement.loc.start.line - 1;
  if (!touches || isLasting(comment) || ABOUT_THE_FILE.test(comment.value)) return false;
  return /(^|[\s*])@[a-z]/i.test(comment.value) || (stays && comment.value.startsWith('*'));
}

/** For `work` that may remove the first statement, or put another before it. */
export function keepingHeader<T>(program: t.Program, work: () => T): T {
  const [first] = program.body;
  const comments = first?.leadingComments?.filter((comment) => !belongsToStatement(comment));
  const result = work();
  const [next] = program.body;
  if (!comments?.length || next === first) return result;
  const stays = program.body.includes(first);
  const header = comments.filter((comment) => !describes(comment, first, stays));
  first.leadingComments = first.leadingComments?.filter((comment) => !header.includes(comment));
  if (next) next.leadingComments = [...header, ...(next.leadingComments ?? [])];
  else program.innerComments = header;
  return result;
}
