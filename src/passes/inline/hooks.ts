/** Methods that look made to be replaced. About half of them are, by another file: see docs/architecture.md. */
import * as t from '@babel/types';
import { unwrap } from '../../scope/syntax';
import type { FunctionUnit } from '../../scope/types';

function isStandIn(result: t.Node, { node }: FunctionUnit): boolean {
  const value = unwrap(result);
  switch (value.type) {
    case 'Identifier':
      return value.name === 'undefined' || node.params.some((param) => t.isIdentifier(param, { name: value.name }));
    case 'UnaryExpression':
      return t.isLiteral(value.argument);
    case 'ArrayExpression':
      return value.elements.length === 0;
    case 'ObjectExpression':
      return value.properties.length === 0;
    case 'TemplateLiteral':
      return value.expressions.length === 0;
    default:
      return t.isLiteral(value) || t.isThisExpression(value);
  }
}

function doesNothing(unit: FunctionUnit): boolean {
  const { body } = unit;
  if (body.type !== 'BlockStatement') return isStandIn(body, unit);
  const [first] = body.body;
  if (first?.type === 'ReturnStatement') return !first.argument || isStandIn(first.argument, unit);
  return !first || first.type === 'ThrowStatement';
}

function ignoresParameter({ scopes }: FunctionUnit): boolean {
  const bindings = scopes.flatMap((scope) => (scope.kind === 'function' ? [...scope.bindings.values()] : []));
  return bindings.some(({ kind, references }) => kind === 'param' && references.length === 1);
}

export const looksLikeHook = (unit: FunctionUnit): boolean => doesNothing(unit) || ignoresParameter(unit);
