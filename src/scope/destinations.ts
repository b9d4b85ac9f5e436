/** Follows a value forward through the file's variables, whatever the order in which the code runs. */
import type * as t from '@babel/types';
import { isWrapper } from './syntax';
import type { FileScopes, Site } from './types';

/** Whether `outer` can give the value of its part. */
export function passesOn(outer: t.Node, part: t.Node): boolean {
  if (outer.type === 'ConditionalExpression') return outer.test !== part;
  if (outer.type === 'SequenceExpression') return outer.expressions.at(-1) === part;
  return outer.type === 'LogicalExpression' || isWrapper(outer);
}

/** The name or pattern to which `outer` gives the value of its part. */
export function targetOf(outer: t.Node, part: t.Node): t.Node | undefined {
  if (outer.type === 'VariableDeclarator') return outer.init === part ? outer.id : undefined;
  const assigns = outer.type === 'AssignmentExpression' || outer.type === 'AssignmentPattern';
  return assigns && outer.right === part ? outer.left : undefined;
}

/** The expressions that may have the value of one of `origins`, and whose parents do more than hand it on. */
export function destinationsOf(scopes: FileScopes, origins: Iterable<Site>): Site[] {
  const destinations: Site[] = [];
  const reached = new Set(origins);
  for (const site of reached) {
    const parent = site.parent!;
    const target = targetOf(parent.node, site.node);
    const variable = target && scopes.referenceOf.get(target)?.binding;
    if (passesOn(parent.node, site.node)) reached.add(parent);
    else if (!variable) destinations.push(site);
    else for (const reference of variable.references) if (reference.access === 'read') reached.add(reference.site);
    if (target && parent.node.type === 'AssignmentExpression') reached.add(parent);
  }
  return destinations;
}
