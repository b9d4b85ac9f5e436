/** The names that a file declares outside its functions, by which those that other plugins add are told later. */
import { getOuterBindingIdentifiers } from '@babel/types';
import type * as t from '@babel/types';
import { forEachKnownChild, isFunctionNode } from './survey';

/** Those of blocks count too, since lowering may turn them into `var`s. */
export function topLevelNames(program: t.Program): Set<string> {
  const names = new Set<string>();
  const visit = (node: t.Node): void => {
    if (node.type === 'VariableDeclarator' || node.type.endsWith('Declaration')) {
      const { id } = node as { id?: t.Node | null };
      // A name with no location comes from a plugin that ran before this one.
      for (const { name, loc } of id ? Object.values(getOuterBindingIdentifiers(id)) : []) if (loc) names.add(name);
    }
    if (!isFunctionNode(node) && !node.type.endsWith('Expression')) forEachKnownChild(node, visit);
  };
  visit(program);
  return names;
}
