/**
 * In a loop, swc replaces a captured `const q = x` with `x` even where that is a `var`, so that all the closures share it.
 * We make such `var`s, so the copy is written as `const q = x || x`, and so is the argument of `((q) => () => q)(x)`.
 */
import type * as t from '@babel/types';
import type { Variable } from '../ir/types';
import { isInLoop } from '../scope/sites';
import { userOf } from '../scope/syntax';
import type { Unit } from '../scope/types';
import type { EmitContext } from './context';
import { sameValue } from './nodes';
import { nodesIn } from './walk';

export const isCapturedEachTurn = ({ pinned, binding }: Variable): boolean =>
  pinned &&
  binding!.kind !== 'var' &&
  binding!.references.some(({ access, site }) => access === 'declare' && isInLoop(site)) &&
  binding!.references.some(({ scope }) => scope.unit !== binding!.scope.unit);

export function shieldCapturedCopies({ fn, variableOf, nested }: EmitContext, body: t.Node): void {
  const captured = new Set<Variable | undefined>([...fn.own.values()].filter(isCapturedEachTurn));
  const isCalledEachTurn = ({ site, children }: Unit): boolean =>
    children.length > 0 && (userOf(site) as t.CallExpression).callee === site.node && isInLoop(site.parent!);
  const makesClosures = fn.unit.children.some(isCalledEachTurn);
  if (captured.size === 0 && !makesClosures) return;
  const nodes = nodesIn([body], nested);
  // swc does see that a counter changes.
  const counters = new Set(
    nodes.flatMap((node) => (node.type === 'UpdateExpression' ? [variableOf.get(node.argument)] : [])),
  );
  function shielded<Value extends t.Node>(value: Value): Value | t.Expression {
    const source = variableOf.get(value);
    const mayBeVar = source && !source.pinned && source.role !== 'outer' && source.role !== 'parameter';
    return mayBeVar && !counters.has(source) ? sameValue(value as t.Identifier) : value;
  }
  for (const node of nodes) {
    if (node.type === 'VariableDeclarator' && node.init && captured.has(variableOf.get(node.id)))
      node.init = shielded(node.init);
    if (node.type === 'AssignmentExpression' && node.operator === '=' && captured.has(variableOf.get(node.left)))
      node.right = shielded(node.right);
    if (node.type === 'CallExpression' && node.callee.type === 'ArrowFunctionExpression' && makesClosures)
      node.arguments = node.arguments.map(shielded);
  }
}
