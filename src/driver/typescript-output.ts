import type { BabelFile } from '@babel/core';

/** Whether Babel parses the file as TypeScript and leaves compiling it to a later tool. */
export function keepsTypeScript({ opts }: BabelFile): boolean {
  const syntax = opts.parserOpts?.plugins ?? [];
  const isParsed = syntax.some((plugin) => (Array.isArray(plugin) ? plugin[0] : plugin) === 'typescript');
  return isParsed && !opts.plugins?.some((plugin) => (plugin as { key?: string }).key === 'transform-typescript');
}
