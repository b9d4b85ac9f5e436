/** Text in, optimised tree out, for the entry points that run without Babel's configuration. */
import type * as t from '@babel/types';
import { Compilation, type CompilationInput, type Compiled, type Tuning } from './compilation';
import { isTypeScript, parseSource, type SourceKind } from './parse';

export interface TextJob extends Omit<CompilationInput, 'ast' | 'isCommonJs' | 'keepsTypeScript' | 'cwd'> {
  filename: string;
  kind: SourceKind;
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
export function transformText({ kind, tuning, lower, ...input }: TextJob): Transformed {
  const { ast, isCommonJs } = parseSource(input.code, input.filename, kind);
  const keepsTypeScript = isTypeScript(input.filename) && !lower;
  const compilation = new Compilation({ ast, isCommonJs, keepsTypeScript, cwd: process.cwd(), ...input });
  lower?.(ast);
  const { report, changed } = compilation.finish(ast.program, lower !== undefined, tuning);
  const nodes = compilation.inputs.map(({ node }) => node);
  return { ast, nodes, report, changed: changed || compilation.instrumented || lower !== undefined };
}
