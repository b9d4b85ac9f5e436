/**
 * In a loop, swc replaces a captured `const q = x` with `x` even where that is a `var`, so that all the closures share it.
 * We make such `var`s, so the copy is written as `const q = x || x`.
 */
import type * as t from '@babel/types';
import type { Variable } from '../ir/types';
import { isInLoop } from '../scope/sites';
import { forEachChild } from '../scope/syntax';
import type { EmitContext } from './context';
import { sameValue } from './nodes';

const isCapturedEachTurn = ({ pinned, binding }: Variable): boolean =>
  pinned &&
  binding!.kind !== 'var' &&
  binding!.references.some(({ access, site }) => access === 'declare' && isInLoop(site)) &&
  binding!.references.some(({ scope }) => scope.unit !== binding!.scope.unit);

export function shieldCapturedCopies({ fn, variableOf, nested }: EmitContext, body: t.Node): void {
  const captured = new Set<Variable | undefined>([...fn.own.values()].filter(isCapturedEachTurn));
  if (captured.size === 0) return;
  const nodes = [body];
  for (const node of nodes) if (!nested.has(node)) forEachChild(node, (child) => nodes.push(child));
  // swc does see that a counter changes.
  const counters = new Set(
    nodes.flatMap((node) => (node.type === 'UpdateExpression' ? [variableOf.get(node.argument)] : [])),
  );
  function shielded(target: t.Node, value: t.Expression): t.Expression {
    const source = captured.has(variableOf.get(target)) ? variableOf.get(value) : undefined;
    const mayBeVar = source && !source.pinned && source.role !== 'outer' && source.role !== 'parameter';
    return mayBeVar && !counters.has(source) ? sameValue(value as t.Identifier) : value;
  }
  for (const node of nodes) {
    if (node.type === 'VariableDeclarator' && node.init) node.init = shielded(node.id, node.init);
    if (node.type === 'AssignmentExpression' && node.operator === '=') node.right = shielded(node.left, node.right);
  }
}
