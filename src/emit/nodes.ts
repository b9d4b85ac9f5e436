/** Babel nodes, built directly: the builders of @babel/types validate each one, at many times the cost. */
import type * as t from '@babel/types';
import type { Primitive } from '../values/primitive';

type Expression = t.Expression;

export const name = (text: string): t.Identifier => ({ type: 'Identifier', name: text });

const numeral = (value: number): Expression => ({ type: 'NumericLiteral', value });

export const unary = (operator: t.UnaryExpression['operator'], argument: Expression): Expression => ({
  type: 'UnaryExpression',
  operator,
  prefix: true,
  argument,
});

export const binary = (operator: t.BinaryExpression['operator'], left: Expression, right: Expression): Expression => ({
  type: 'BinaryExpression',
  operator,
  left,
  right,
});

export function logical(operator: t.LogicalExpression['operator'], left: Expression, right: Expression): Expression {
  // `a && (b && c)` is `a && b && c`.
  const rest: Expression[] = [];
  let first = right;
  for (; first.type === 'LogicalExpression' && first.operator === operator; first = first.left) rest.push(first.right);
  return [first, ...rest.reverse()].reduce(
    (chain, next) => ({ type: 'LogicalExpression', operator, left: chain, right: next }),
    left,
  );
}

export const assign = (left: t.Node, right: Expression, operator = '='): t.AssignmentExpression => ({
  type: 'AssignmentExpression',
  operator,
  left: left as t.Identifier,
  right,
});

export const update = (operator: '++' | '--', prefix: boolean, argument: Expression): Expression => ({
  type: 'UpdateExpression',
  operator,
  prefix,
  argument,
});

export function sequence(parts: Expression[]): Expression {
  if (parts.length === 1) return parts[0];
  const expressions = parts.flatMap((part) => (part.type === 'SequenceExpression' ? part.expressions : part));
  return { type: 'SequenceExpression', expressions };
}

/** `(0, x)`: the value of `x` with none of the meaning that its spelling has. */
export const bareValue = (expression: Expression): Expression => ({
  type: 'SequenceExpression',
  expressions: [numeral(0), expression],
});

/** `x || x`, which bundlers and minifiers do not see through, as some do `(0, x)`. */
export const sameValue = (variable: t.Identifier): Expression => logical('||', variable, { ...variable });

export const statement = (expression: Expression): t.Statement => ({
  type: 'ExpressionStatement',
  expression,
  loc: expression.loc,
});

export const block = (body: t.Statement[]): t.BlockStatement => ({ type: 'BlockStatement', body, directives: [] });

/** The body of an `if` or a loop. A block that is all of the body serves as it. */
export function bodyOf(statements: t.Statement[]): t.BlockStatement {
  const [only] = statements;
  return statements.length === 1 && only.type === 'BlockStatement' ? only : block(statements);
}

export function declaration(
  kind: t.VariableDeclaration['kind'],
  ...pairs: [t.Node, Expression?][]
): t.VariableDeclaration {
  const declarations = pairs.map(([id, init]): t.VariableDeclarator => ({
    type: 'VariableDeclarator',
    id: id as t.Identifier,
    init,
  }));
  return { type: 'VariableDeclaration', kind, declarations };
}

/** `NaN` and `Infinity` are only names, so they are used only where `seesGlobal` allows. */
export function literal(value: Primitive, seesGlobal: (global: string) => boolean): Expression {
  switch (typeof value) {
    case 'undefined':
      // Some interpreters look `undefined` up like any other global.
      return unary('void', numeral(0));
    case 'boolean':
      return { type: 'BooleanLiteral', value };
    case 'string':
      return { type: 'StringLiteral', value };
    case 'bigint':
      return value < 0n ? unary('-', literal(-value, seesGlobal)) : { type: 'BigIntLiteral', value: String(value) };
    case 'number':
      if (value < 0 || Object.is(value, -0)) return unary('-', literal(-value, seesGlobal));
      if (Number.isFinite(value)) return numeral(value);
      return seesGlobal(String(value)) ? name(String(value)) : binary('/', numeral(value > 0 ? 1 : 0), numeral(0));
    default:
      return { type: 'NullLiteral' };
  }
}

export function isUndefined(node: t.Node): boolean {
  return node.type === 'UnaryExpression' && node.operator === 'void' && node.argument.type === 'NumericLiteral';
}
