/** Printing for the entry points that run without Babel's configuration. */
import generate, { type GeneratorOptions, type GeneratorResult } from '@babel/generator';
import type * as t from '@babel/types';

export function printFile(ast: t.File, options: GeneratorOptions = {}, source?: string): GeneratorResult {
  // Left to itself, Babel would warn of an `assert`, and print the `with` that older engines cannot parse.
  const asserts = ast.program.body.some(({ extra }) => extra?.deprecatedAssertSyntax);
  return generate(ast, { compact: false, importAttributesKeyword: asserts ? 'assert' : 'with', ...options }, source);
}
