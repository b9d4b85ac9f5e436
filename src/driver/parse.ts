/** Parsing for the entry points that run without Babel's configuration: the command line and the bundler plugin. */
import { parse, type ParserPlugin } from '@babel/parser';
import type * as t from '@babel/types';

/** `detect` goes by the file's name and, failing that, its content. */
export type SourceKind = 'module' | 'commonjs' | 'script' | 'detect';

export const isTypeScript = (filename: string): boolean => /\.([cm]?ts|tsx)$/i.test(filename);

export function parseSource(code: string, filename: string, given: SourceKind): { ast: t.File; isCommonJs: boolean } {
  const kind = given === 'detect' ? kindByName(filename) : given;
  const ast = parse(code, {
    sourceType: kind === 'detect' ? 'unambiguous' : kind === 'module' ? 'module' : 'script',
    allowReturnOutsideFunction: kind === 'commonjs' || kind === 'detect',
    plugins: syntaxOf(filename),
  });
  const { sourceType, body } = ast.program;
  const isCommonJs = kind === 'commonjs' || (kind === 'detect' && sourceType === 'script' && body.some(needsCommonJs));
  return { ast, isCommonJs };
}

function kindByName(filename: string): SourceKind {
  if (/\.m[jt]s$/i.test(filename)) return 'module';
  return /\.cjs$/i.test(filename) ? 'commonjs' : 'detect';
}

function syntaxOf(filename: string): ParserPlugin[] {
  const common: ParserPlugin[] = ['decoratorAutoAccessors', 'deprecatedImportAssert'];
  if (!isTypeScript(filename)) return [...common, 'decorators', 'jsx'];
  // Outside .tsx files, `<T>value` is a cast.
  const jsx: ParserPlugin[] = /x$/i.test(filename) ? ['jsx'] : [];
  return [...common, 'decorators-legacy', 'typescript', ...jsx];
}

/** An unguarded `module.exports = …`, which would throw in a plain script. */
function needsCommonJs(statement: t.Statement): boolean {
  if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'AssignmentExpression') return false;
  const { left } = statement.expression;
  return left.type === 'MemberExpression' && isName(left.object, 'module') && isName(left.property, 'exports');
}

const isName = (node: t.Node, name: string): boolean => node.type === 'Identifier' && node.name === name;
