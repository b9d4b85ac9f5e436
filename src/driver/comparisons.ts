/** Babel prints `f(a < b, c > (d | 0))` with no more parentheses, and TypeScript or Flow reads that as a generic call of `a`. */
import type * as t from '@babel/types';
import { parenthesize } from './parentheses';
import { forEachKnownChild } from './survey';

/** Puts parentheses around each `<` that a `>` follows in the same expression. */
export function shieldComparisons(program: t.Program): void {
  function visit(node: t.Node, parent: t.Node, open: [t.Expression, t.Node][]): void {
    if (node.type !== 'BinaryExpression') {
      const separates = /(Statement|Declaration|Program|SwitchCase|ClassBody)$/.test(node.type);
      return forEachKnownChild(node, (child) => visit(child, node, separates ? [] : open));
    }
    visit(node.left, node, open);
    if (node.operator === '<' && parent.type !== 'ParenthesizedExpression') open.push([node, parent]);
    else if (node.operator.startsWith('>'))
      for (const [comparison, user] of open.splice(0)) parenthesize(comparison, user);
    visit(node.right, node, open);
  }
  visit(program, program, []);
}
