/** Removes the copies between variables that have come to share a name, such as `x = x;`. */
import { isExpression } from '@babel/types';
import type * as t from '@babel/types';
import { forEachChild } from '../scope/syntax';
import type { EmitContext } from './context';
import { spell } from './tests';

const isEmpty = (arm: t.Statement): boolean => arm.type === 'BlockStatement' && arm.body.length === 0;

export function removeSelfCopies(context: EmitContext, body: t.BlockStatement): void {
  const registerName = (node: t.Node): string | undefined =>
    node.type === 'Identifier' && context.variableOf.get(node)?.pinned === false ? node.name : undefined;
  const isSelfCopy = (statement: t.Statement): boolean => {
    if (statement.type !== 'ExpressionStatement' || statement.leadingComments) return false;
    const { expression } = statement;
    if (expression.type !== 'AssignmentExpression' || expression.operator !== '=') return false;
    const target = registerName(expression.left);
    return target !== undefined && target === registerName(expression.right);
  };
  const visit = (node: t.Node): void => {
    if (context.nested.has(node) || isExpression(node)) return;
    forEachChild(node, visit);
    if (node.type === 'BlockStatement') node.body = node.body.filter((statement) => !isSelfCopy(statement));
    if (node.type === 'SwitchCase') node.consequent = node.consequent.filter((statement) => !isSelfCopy(statement));
    if (node.type === 'IfStatement') dropEmptyArm(node);
  };
  visit(body);
}

function dropEmptyArm(node: t.IfStatement): void {
  if (!node.alternate) return;
  if (isEmpty(node.alternate)) {
    node.alternate = null;
  } else if (isEmpty(node.consequent)) {
    node.test = spell({ kind: 'truthy', value: node.test, chance: 0 }, true);
    [node.consequent, node.alternate] = [node.alternate, null];
  }
}
