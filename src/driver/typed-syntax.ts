/** Parentheses that Babel would not print, and without which TypeScript or Flow reads the output in another way. */
import type * as t from '@babel/types';
import { parenthesize } from './parentheses';
import { forEachKnownChild } from './survey';

function isHeadOf(node: t.Node, parent: t.Node): boolean {
  const { object, callee, tag } = parent as Partial<Record<'object' | 'callee' | 'tag', t.Node>>;
  return node === (object ?? callee ?? tag);
}

/**
 * They go around each `<` that a `>` follows in the same expression, as `f(a < b, c > (d | 0))` would be a generic call of
 * `a`, and around the element in `<i />.props`, which TypeScript does not parse.
 */
export function shieldTypedSyntax(program: t.Program): void {
  function visit(node: t.Node, parent: t.Node, open: [t.Expression, t.Node][]): void {
    if ((node.type === 'JSXElement' || node.type === 'JSXFragment') && isHeadOf(node, parent))
      parenthesize(node, parent);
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
