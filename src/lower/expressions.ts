/** Lowers expressions, for their value or for their effects alone. */
import type * as t from '@babel/types';
import { constant, UNDEFINED } from '../ir/build';
import type { ObjectPart, Operand } from '../ir/types';
import { isLoad } from '../scope/loads';
import { isAnonymousDefinition, isWrapper, staticKey, textOfQuasi, unwrap } from '../scope/syntax';
import type { FunctionUnit } from '../scope/types';
import { foldBinary, foldUnary, isBinaryOperator } from '../values/primitive';
import { lowerAssignment, lowerUpdate } from './assignments';
import type { Builder } from './builder';
import { lowerCall, lowerMember, lowerOptionalChain } from './calls';
import { lowerChoice, lowerConditional, lowerLogical, lowerLogicalEffect } from './conditions';
import { isMatchedByTools, isPlainObjectLiteral, lowerOpaque } from './fragments';
import { readName, readThis, referenceOf } from './names';
import { hold, lowerList } from './operands';

/** `name` is what an anonymous function or class at this place would be called. */
export function lowerValue(builder: Builder, node: t.Node, name?: string): Operand {
  const { place } = builder;
  builder.place = 'embedded';
  builder.descend();
  const isKept = isMatchedByTools(node) || isLoad(builder.context.scopes, node);
  const value = isKept ? lowerOpaque(builder, node, name) : dispatch(builder, node, name);
  builder.ascend();
  builder.place = place;
  return value;
}

export function lowerEffect(builder: Builder, expression: t.Node): void {
  const node = unwrap(expression);
  builder.descend();
  if (node.type === 'AssignmentExpression') lowerAssignment(builder, node, false);
  else if (node.type === 'UpdateExpression') lowerUpdate(builder, node, false);
  else if (node.type === 'SequenceExpression') for (const part of node.expressions) lowerEffect(builder, part);
  else if (node.type === 'LogicalExpression') lowerLogicalEffect(builder, node);
  else if (node.type === 'ConditionalExpression') lowerChoice(builder, node, (arm) => lowerEffect(builder, arm));
  else discard(builder, lowerValue(builder, node));
  builder.ascend();
}

/** Notes that the last instruction stands alone, since its value is not used. */
export function discard(builder: Builder, value: Operand): void {
  const last = builder.block.instructions.at(-1);
  if (last?.dest !== value || value.role !== 'temporary') return;
  last.dest = undefined;
  last.place = builder.place;
}

function dispatch(builder: Builder, node: t.Node, name: string | undefined): Operand {
  if (isWrapper(node)) return lowerValue(builder, node.expression, name);
  switch (node.type) {
    case 'Identifier':
      return readName(builder, node);
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return constant(node.value);
    case 'NullLiteral':
      return constant(null);
    case 'BigIntLiteral':
      return constant(BigInt(node.value));
    case 'ThisExpression':
      return readThis(builder, node);
    case 'UnaryExpression':
      return lowerUnary(builder, node);
    case 'BinaryExpression':
      return lowerBinary(builder, node);
    case 'LogicalExpression':
      return lowerLogical(builder, node);
    case 'ConditionalExpression':
      return lowerConditional(builder, node);
    case 'AssignmentExpression':
      return lowerAssignment(builder, node, true);
    case 'UpdateExpression':
      return lowerUpdate(builder, node, true);
    case 'SequenceExpression':
      for (const part of node.expressions.slice(0, -1)) lowerEffect(builder, part);
      return lowerValue(builder, node.expressions.at(-1)!);
    case 'MemberExpression':
      return lowerMember(builder, node);
    case 'CallExpression':
    case 'NewExpression':
      return lowerCall(builder, node);
    case 'OptionalMemberExpression':
    case 'OptionalCallExpression':
      return lowerOptionalChain(builder, node);
    case 'ArrayExpression':
      return lowerArray(builder, node);
    case 'ObjectExpression':
      return isPlainObjectLiteral(node) ? lowerObject(builder, node) : lowerOpaque(builder, node);
    case 'TemplateLiteral':
      return lowerTemplate(builder, node);
    case 'FunctionExpression':
    case 'ArrowFunctionExpression': {
      const unit = builder.context.scopes.unitOf.get(node) as FunctionUnit;
      builder.fn.closures.add(unit);
      return builder.value({ op: 'closure', unit, name, args: [], node });
    }
    case 'AwaitExpression':
    case 'YieldExpression': {
      const args = node.argument ? [lowerValue(builder, node.argument)] : [];
      const how = node.type === 'AwaitExpression' ? 'await' : node.delegate ? 'yield*' : 'yield';
      return builder.value({ op: 'suspend', how, args, node });
    }
    default:
      return lowerOpaque(builder, node, name);
  }
}

function lowerUnary(builder: Builder, node: t.UnaryExpression): Operand {
  const { operator } = node;
  const argument = unwrap(node.argument);
  if (operator === 'delete' || operator === 'throw') return lowerOpaque(builder, node);
  if (operator === 'void') {
    lowerEffect(builder, argument);
    return UNDEFINED;
  }
  // Only `typeof` applied directly to an undeclared name does not throw.
  if (operator === 'typeof' && argument.type === 'Identifier') {
    const { binding, dynamic } = referenceOf(builder, argument);
    if (!binding || dynamic || (binding.exposed && !builder.variables.owns(binding))) return lowerOpaque(builder, node);
  }
  const operand = lowerValue(builder, argument);
  // `-1` and `!0` are how constants are spelled.
  const folded =
    argument.type === 'NumericLiteral' && operand.kind === 'constant' && foldUnary(operator, operand.value);
  return folded ? constant(folded.value) : builder.value({ op: 'unary', operator, args: [operand], node });
}

function lowerBinary(builder: Builder, node: t.BinaryExpression): Operand {
  const { operator } = node;
  if (node.left.type === 'PrivateName' || !isBinaryOperator(operator)) return lowerOpaque(builder, node);
  const left = hold(builder, lowerValue(builder, node.left), [node.right]);
  const right = lowerValue(builder, node.right);
  if (builder.context.foldOuterConstants && left.kind === 'constant' && right.kind === 'constant') {
    // Engines fold these too. Doing it here lets `case A | B:` become a literal case.
    const folded = foldBinary(operator, left.value, right.value);
    if (folded && Number.isInteger(folded.value)) return constant(folded.value);
  }
  return builder.value({ op: 'binary', operator, args: [left, right], node });
}

function lowerArray(builder: Builder, node: t.ArrayExpression): Operand {
  if (node.elements.includes(null)) return lowerOpaque(builder, node);
  const args: Operand[] = [];
  const spread = lowerList(builder, node.elements as t.Node[], args);
  return builder.value({ op: 'array', spread, args, node });
}

function lowerObject(builder: Builder, node: t.ObjectExpression): Operand {
  const args: Operand[] = [];
  const parts = node.properties.map((part, index): ObjectPart => {
    if (part.type === 'SpreadElement') {
      args.push(builder.value({ op: 'convert', to: 'fields', args: [lowerValue(builder, part.argument)], node: part }));
      return { kind: 'spread' };
    }
    if (part.type === 'ObjectMethod' || isAnonymousDefinition(unwrap(part.value)))
      return { kind: 'method', node: part };
    args.push(hold(builder, lowerValue(builder, part.value), node.properties, index + 1));
    return { kind: 'value', key: staticKey(part.key, part.computed)!, node: part };
  });
  return builder.value({ op: 'object', parts, args, node });
}

function lowerTemplate(builder: Builder, node: t.TemplateLiteral): Operand {
  const text = node.expressions.length === 0 ? textOfQuasi(node.quasis[0]) : undefined;
  if (text !== undefined) return constant(text);
  const distrusted = builder.hasFailed(node);
  const args = node.expressions.map((part) =>
    builder.value({ op: 'convert', to: 'string', args: [lowerValue(builder, part)], node: part, distrusted }),
  );
  return builder.value({ op: 'template', quasis: node.quasis, args, node });
}
