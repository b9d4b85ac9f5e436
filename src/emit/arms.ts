/**
 * Finds the innermost arm of an `if` that holds every mention of each variable. Metro deletes the arm of a decided `if`,
 * such as `if (__DEV__)`, with its `var`s, so a variable must not be declared in a deeper one.
 */
import type * as t from '@babel/types';
import type { Variable } from '../ir/types';
import { forEachChild } from '../scope/syntax';
import type { EmitContext } from './context';

interface Arm {
  node: t.Node;
  parent: Arm | undefined;
  depth: number;
}

function around(first: Arm, second: Arm): Arm {
  let [a, b] = [first, second];
  while (a !== b) [a, b] = a.depth > b.depth ? [a.parent!, b] : [a, b.parent!];
  return a;
}

/** The function's body counts as the outermost arm. Pinned variables belong to it, since closures may mention them. */
export function findArms(context: EmitContext, body: t.Node): (variable: Variable) => t.Node {
  const arms = new Map<Variable, Arm>();
  let arm: Arm = { node: body, parent: undefined, depth: 0 };
  const visitArm = (node: t.Node): void => {
    arm = { node, parent: arm, depth: arm.depth + 1 };
    visit(node);
    arm = arm.parent!;
  };
  const visit = (node: t.Node): void => {
    const variable = context.variableOf.get(node);
    if (variable && !variable.pinned) arms.set(variable, around(arms.get(variable) ?? arm, arm));
    if (context.nested.has(node)) return;
    if (node.type !== 'IfStatement') return forEachChild(node, visit);
    visit(node.test);
    visitArm(node.consequent);
    if (node.alternate) visitArm(node.alternate);
  };
  visit(body);
  return (variable) => arms.get(variable)?.node ?? body;
}
