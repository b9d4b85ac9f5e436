import type { BabelFile } from '@babel/core';

/** Whether a plugin of this pass will lower a module and add no `"use strict"`, as React Native's preset has it do. */
export function lowersToSloppy({ opts }: BabelFile): boolean {
  const plugins = (opts.plugins ?? []) as { key?: string; options?: { strictMode?: unknown } }[];
  return plugins.some(({ key, options }) => key?.startsWith('transform-modules-') && options?.strictMode === false);
}
