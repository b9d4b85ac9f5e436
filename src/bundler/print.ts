/** Prints an optimised tree for the bundler. */
import { identifier } from '@babel/types';
import type * as t from '@babel/types';
import { printFile } from '../driver/print';
import type { SourceMapInput } from 'rollup';

export interface Emitted {
  code: string;
  map: SourceMapInput;
}

export function print(ast: t.File, name: string, withMap: boolean): Emitted {
  // Vite counts on the parentheses that Rollup puts around a wrapper.
  const { code, map } = printFile(ast, {
    retainFunctionParens: true,
    sourceMaps: withMap,
    sourceFileName: name,
  });
  return { code, map: map ?? { mappings: '' } };
}

/**
 * Vite finds the wrapper of an `iife` or `umd` chunk by the text `function(`, to put styles into it, and Babel would print
 * a space there. A name that is cut out afterwards marks each outermost function, and moves only its parameters in
 * the source map. `functions` are in source order.
 */
export function keepingWrapperHead(source: string, functions: readonly t.Function[], run: () => Emitted): Emitted {
  let mark = '$wrapper$';
  while (source.includes(mark)) mark += '$';
  let end = 0;
  for (const node of functions) {
    if (node.start! < end) continue;
    end = node.end!;
    if (node.type === 'FunctionExpression' && source.startsWith('function(', node.start!)) node.id = identifier(mark);
  }
  const { code, map } = run();
  return { code: code.replaceAll(`function ${mark}(`, 'function('), map };
}
