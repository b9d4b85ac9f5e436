/** Whether Babel parses a file's types and leaves removing them to a later tool. */
import type { BabelFile } from '@babel/core';

function keeps({ opts }: BabelFile, language: string, remover: string): boolean {
  const syntax = opts.parserOpts?.plugins ?? [];
  const isParsed = syntax.some((plugin) => (Array.isArray(plugin) ? plugin[0] : plugin) === language);
  return isParsed && !opts.plugins?.some((plugin) => (plugin as { key?: string }).key === remover);
}

export const keepsTypeScript = (file: BabelFile): boolean => keeps(file, 'typescript', 'transform-typescript');

export const keepsTypes = (file: BabelFile): boolean =>
  keepsTypeScript(file) || keeps(file, 'flow', 'transform-flow-strip-types');
