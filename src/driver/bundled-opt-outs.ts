/**
 * Carries the opt-outs of a module's functions into its bundle. Bundling may hide their cause: it renames the import
 * that a function is passed to, wraps an export in other code, and drops or moves a comment.
 */
import type * as t from '@babel/types';
import { outlineProgram, type Outline } from '../profile/outline';
import { surveyFunctions, type InputFunction } from './survey';

export interface ModuleOptOuts {
  /** Where the module lies in the bundle. */
  start: number;
  end: number;
  /** By the structure of the function. */
  reasons: ReadonlyMap<string, string>;
}

export function optOutsByStructure(program: t.Program, stringifiedBy: readonly string[]): Map<string, string> {
  const optedOut = surveyFunctions(program, stringifiedBy).filter(({ optOut }) => optOut);
  if (optedOut.length === 0) return new Map();
  const structures = new Map(outlineProgram(program).map(({ node, structure }) => [node, structure]));
  return new Map(optedOut.map(({ node, optOut }) => [structures.get(node)!, optOut!]));
}

export function restoreOptOuts(
  bundle: t.Program,
  inputs: readonly InputFunction[],
  modules: readonly ModuleOptOuts[],
): void {
  const reasonOf = ({ node, structure }: Outline): string | undefined =>
    modules
      .find(({ start, end, reasons }) => start <= node.start! && node.end! <= end && reasons.has(structure))
      ?.reasons.get(structure);
  const restored = new Map<t.Node | undefined, string | undefined>();
  for (const outline of outlineProgram(bundle)) {
    restored.set(outline.node, restored.get(outline.parent?.node) ?? reasonOf(outline));
  }
  for (const input of inputs) input.optOut ??= restored.get(input.node);
}
