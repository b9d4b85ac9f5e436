/** Text in, optimised tree out, for the entry points that run without Babel's configuration. */
import type * as t from '@babel/types';
import { Compilation, type CompilationInput, type Compiled, type Tuning } from './compilation';
import { isTypeScript, parseMaybeCompiled, parseSource, type SourceKind } from './parse';
import { shieldTypedSyntax } from './typed-syntax';

export interface TextJob extends Omit<CompilationInput, 'ast' | 'wrapper' | 'keepsTypeScript' | 'cwd'> {
  filename: string;
  kind: SourceKind;
  /** Whether another tool may have made JavaScript of the text, whatever its name says. */
  mayBeCompiled?: boolean;
  tuning?: Tuning;
  /** Changes the tree in place before it is optimised, as other plugins do under Babel. */
  lower?(ast: t.File): void;
}

export interface Transformed extends Compiled {
  ast: t.File;
  /** The node of each entry of the report. */
  nodes: t.Function[];
}

/** This builds none of Babel's paths and scopes, which take most of the time of a bare Babel pass. */
export function transformText({ kind, mayBeCompiled, tuning, lower, ...input }: TextJob): Transformed {
  const parse = mayBeCompiled ? parseMaybeCompiled : parseSource;
  const { ast, wrapper, isAmbiguous } = parse(input.code, input.filename, kind);
  // Text that parsed as JavaScript may still be on its way to a TypeScript compiler.
  const keepsTypeScript = isTypeScript(input.filename) && !lower;
  const optOut = isAmbiguous ? 'its module means one thing as JavaScript and another as TypeScript' : input.optOut;
  const compilation = new Compilation({ ...input, ast, wrapper, keepsTypeScript, optOut, cwd: process.cwd() });
  lower?.(ast);
  const { report, changed } = compilation.finish(ast.program, lower !== undefined, tuning);
  if (keepsTypeScript) shieldTypedSyntax(ast.program);
  const nodes = compilation.inputs.map(({ node }) => node);
  return { ast, nodes, report, changed: changed || compilation.instrumented || lower !== undefined };
}
