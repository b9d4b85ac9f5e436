/** Parsing for the entry points that run without Babel's configuration: the command line and the bundler plugin. */
import { parse, type ParserOptions, type ParserPlugin } from '@babel/parser';
import type * as t from '@babel/types';
import { contains } from '../scope/syntax';
import type { Wrapper } from './commonjs';

/**
 * `detect` goes by the file's name and, failing that, its content. So does `bundled`, but it is never a script. With no
 * module syntax it is strict in some output formats only, and what is made of it as sloppy code is right in all.
 */
export type SourceKind = 'module' | 'commonjs' | 'script' | 'detect' | 'bundled';

export const isTypeScript = (filename: string): boolean => /\.([cm]?ts|tsx)$/i.test(filename);

export interface Parsed {
  ast: t.File;
  wrapper?: Wrapper;
  /** Whether the text is also TypeScript, with another meaning. */
  isAmbiguous?: boolean;
}

export function parseSource(
  code: string,
  filename: string,
  given: SourceKind,
  asTypeScript = isTypeScript(filename),
): Parsed {
  const kind = given === 'detect' || given === 'bundled' ? kindByName(filename, given) : given;
  const isOpen = kind === 'detect' || kind === 'bundled';
  const plugins = syntaxOf(filename, asTypeScript);
  const ast = parseAnyDecorators(code, {
    sourceType: isOpen ? 'unambiguous' : kind === 'module' ? 'module' : 'script',
    allowReturnOutsideFunction: kind === 'commonjs' || isOpen,
    plugins,
  });
  const { sourceType, body } = ast.program;
  if (sourceType === 'module') return { ast };
  if (kind === 'bundled') {
    const module = code.includes('await')
      ? unlessInvalid(() => parseAnyDecorators(code, { sourceType: 'module', plugins }))
      : undefined;
    // As a script, `await (x)` would be a call.
    return module?.program.extra?.topLevelAwait ? { ast: module } : { ast, wrapper: 'bare' };
  }
  return kind === 'commonjs' || (kind === 'detect' && body.some(needsCommonJs))
    ? { ast, wrapper: 'commonjs' }
    : { ast };
}

/** TypeScript has both kinds of decorator. Only the legacy ones go on parameters, and only the standard ones after `export`. */
function parseAnyDecorators(code: string, options: ParserOptions & { plugins: ParserPlugin[] }): t.File {
  try {
    return parse(code, options);
  } catch (error) {
    if (code[(error as { pos: number }).pos] !== '@' || !options.plugins.includes('decorators-legacy')) throw error;
    const plugins = options.plugins.map((plugin) => (plugin === 'decorators-legacy' ? 'decorators' : plugin));
    return parse(code, { ...options, plugins });
  }
}

function unlessInvalid<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if ((error as Error).name === 'SyntaxError') return undefined;
    throw error;
  }
}

/** In a bundler, a module keeps its TypeScript name after it has been compiled. */
export function parseMaybeCompiled(code: string, filename: string, kind: SourceKind): Parsed {
  if (!isTypeScript(filename)) return parseSource(code, filename, kind);
  const attempt = (asTypeScript: boolean): Parsed | undefined =>
    unlessInvalid(() => parseSource(code, filename, kind, asTypeScript));
  const plain = attempt(false);
  if (!plain) return parseSource(code, filename, kind);
  // `f<T>(x)` is a call in one language and two comparisons in the other, and nothing says which was meant.
  const isAmbiguous = contains(attempt(true)?.ast, ({ type }) => type.startsWith('TS'));
  return { ...plain, isAmbiguous };
}

function kindByName(filename: string, given: SourceKind): SourceKind {
  if (/\.m[jt]s$/i.test(filename)) return 'module';
  // Rollup's CommonJS plugin has made a module of such a file by now.
  return /\.cjs$/i.test(filename) && given !== 'bundled' ? 'commonjs' : given;
}

function syntaxOf(filename: string, asTypeScript: boolean): ParserPlugin[] {
  const common: ParserPlugin[] = ['decoratorAutoAccessors', 'deprecatedImportAssert'];
  if (!asTypeScript) return [...common, 'decorators', 'jsx'];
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
