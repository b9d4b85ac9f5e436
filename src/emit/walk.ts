/** Visits the children of written syntax in the order in which they run. */
import type * as t from '@babel/types';
import { forEachChild } from '../scope/syntax';

export function inRunningOrder(node: t.Node, visit: (child: t.Node) => void): void {
  const each = (...children: (t.Node | null | undefined)[]): void => {
    for (const child of children) if (child) visit(child);
  };
  switch (node.type) {
    case 'AssignmentExpression':
      return node.operator === '=' && node.left.type !== 'MemberExpression'
        ? each(node.right, node.left)
        : each(node.left, node.right);
    case 'VariableDeclarator':
      return each(node.init, node.id);
    case 'ForStatement':
      return each(node.init, node.test, node.body, node.update);
    case 'DoWhileStatement':
      return each(node.body, node.test);
    case 'ForInStatement':
    case 'ForOfStatement':
      return each(node.right, node.left, node.body);
    case 'SwitchStatement':
      visit(node.discriminant);
      for (const { test } of node.cases) each(test);
      for (const { consequent } of node.cases) for (const statement of consequent) visit(statement);
      return;
    default:
      return forEachChild(node, visit);
  }
}

/** The nodes of the function's own code, and the inner functions without their contents. */
export function nodesIn(roots: readonly t.Node[], nested: { has(node: t.Node): boolean }): t.Node[] {
  const nodes = [...roots];
  for (const node of nodes) if (!nested.has(node)) forEachChild(node, (child) => nodes.push(child));
  return nodes;
}
