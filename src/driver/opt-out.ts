/** The comments and the directive by which users keep code as written. */
import type * as t from '@babel/types';
import { directivesOf, OPT_OUT_DIRECTIVE } from '../scope/syntax';

const NODE_COMMENT = /^[\s*!@]*pathwise-ignore(?![\w-])/;
const FILE_COMMENT = /^[\s*!@]*pathwise-ignore-file(?![\w-])/;

const FILE_COMMENT_REASON = 'the file is opted out by a pathwise-ignore-file comment';
const FILE_DIRECTIVE_REASON = `the file is opted out by the "${OPT_OUT_DIRECTIVE}" directive`;

/** Why the functions in this node are to be left alone, if it says that they are. */
export function nodeOptOut(node: t.Node): string | undefined {
  if (node.leadingComments?.some(({ value }) => NODE_COMMENT.test(value))) {
    return 'it is opted out by a pathwise-ignore comment';
  }
  return undefined;
}

export function functionOptOut(node: t.Function): string | undefined {
  return directivesOf(node.body).includes(OPT_OUT_DIRECTIVE)
    ? `it is opted out by the "${OPT_OUT_DIRECTIVE}" directive`
    : undefined;
}

export function fileOptOut(file: t.File): string | undefined {
  if (directivesOf(file.program).includes(OPT_OUT_DIRECTIVE)) return FILE_DIRECTIVE_REASON;
  return file.comments?.some(({ value }) => FILE_COMMENT.test(value)) ? FILE_COMMENT_REASON : undefined;
}

/** As `fileOptOut`, for text in any dialect that has not been parsed. */
export function textOptOut(code: string): string | undefined {
  if (!code.includes('pathwise')) return undefined;
  if (/(\/\/|\/\*)[\s*!@]*pathwise-ignore-file(?![\w-])/.test(code)) return FILE_COMMENT_REASON;
  const prologue = /[\s;]+|#!.*|\/\/.*|\/\*[^]*?\*\/|(['"])(.*?)\1/gy;
  for (const token of code.matchAll(prologue)) if (token[2] === OPT_OUT_DIRECTIVE) return FILE_DIRECTIVE_REASON;
  return undefined;
}
