/** Lowers assignments, updates and destructuring. */
import type * as t from '@babel/types';
import { addTemporary, constant, copy, UNDEFINED } from '../ir/build';
import type { Instruction, Operand } from '../ir/types';
import { isDefinable } from '../scope/definable';
import { staticKey, unwrap } from '../scope/syntax';
import type { BinaryOperator } from '../values/primitive';
import type { Builder } from './builder';
import { lowerAccess } from './calls';
import { shortCircuit, styleFor } from './conditions';
import { discard, lowerValue } from './expressions';
import { isMatchedByTools, keep, lowerOpaque } from './fragments';
import { isChecked, readName, referenceOf, variableOf, writeName } from './names';
import { hold } from './operands';

const isLogical = (operator: string): boolean => operator === '&&' || operator === '||' || operator === '??';

function isOrdinaryMember(node: t.Node): node is t.MemberExpression {
  return node.type === 'MemberExpression' && node.object.type !== 'Super' && !isMatchedByTools(node);
}

/** `a[k] += v` as a load and a store converts `k` twice. That lets the load be reused, if `a` and `k` have names. */
function mayBeTakenApart(builder: Builder, node: t.Node, target: t.MemberExpression): boolean {
  const { assume } = builder.context;
  const isRegister = (part: t.Node): boolean =>
    part.type === 'Identifier' && variableOf(builder, referenceOf(builder, part)).storage === 'register';
  const isTrusted = assume.has('pureCoercion') && assume.has('plainProperties') && builder.trusts(node);
  return isTrusted && builder.trusts(target) && isRegister(target.object) && isRegister(target.property);
}

function finish(builder: Builder, instruction: Instruction, wanted: boolean): Operand {
  if (wanted) return builder.value(instruction);
  builder.emit(instruction);
  return UNDEFINED;
}

function keepWhole(builder: Builder, node: t.Node, wanted: boolean): Operand {
  const value = lowerOpaque(builder, node);
  if (!wanted) discard(builder, value);
  return value;
}

/** The name that an anonymous function gets from being assigned to `target`. Parentheses around it take that away. */
function inferredName(target: t.Node): string | undefined {
  return target.type === 'Identifier' && !target.extra?.parenthesized ? target.name : undefined;
}

export function lowerAssignment(builder: Builder, node: t.AssignmentExpression, wanted: boolean): Operand {
  const target = unwrap(node.left);
  const operator = node.operator.slice(0, -1);
  if (target.type === 'Identifier') {
    // Whether a global exists is settled before the right side runs, and only the original syntax keeps that order.
    const { binding, dynamic } = referenceOf(builder, target);
    if (!binding || dynamic || inferredName(node.left) === undefined) return keepWhole(builder, node, wanted);
    const write = (value: Operand): Operand => writeName(builder, target, value, wanted);
    if (operator === '') return write(lowerValue(builder, node.right, target.name));
    return combine(builder, node, hold(builder, readName(builder, target), [node.right]), write, wanted);
  }
  if (isOrdinaryMember(target)) {
    const hasPureKey =
      target.computed && operator !== '' && !isLogical(operator) && mayBeTakenApart(builder, node, target);
    if (target.computed && operator !== '' && !hasPureKey) {
      if (isLogical(operator)) return keepWhole(builder, node, wanted);
      const reference = builder.value({ op: 'load', ...lowerAccess(builder, target), opens: true });
      const args = [reference, lowerValue(builder, node.right)];
      return finish(builder, { op: 'modify', operator: operator as BinaryOperator, args, node }, wanted);
    }
    const access = lowerAccess(builder, target, node.right);
    const write = (value: Operand): Operand =>
      finish(builder, { op: 'store', ...access, hasPureKey, args: [...access.args, value] }, wanted);
    if (operator === '') return write(lowerValue(builder, node.right));
    return combine(builder, node, builder.value({ op: 'load', ...access, args: [...access.args] }), write, wanted);
  }
  if (wanted || !target.type.endsWith('Pattern')) return keepWhole(builder, node, wanted);
  lowerBinding(builder, target, lowerValue(builder, node.right));
  return UNDEFINED;
}

/** Finishes a compound or logical assignment whose target holds `current`. */
function combine(
  builder: Builder,
  node: t.AssignmentExpression,
  current: Operand,
  write: (value: Operand) => Operand,
  wanted: boolean,
): Operand {
  const operator = node.operator.slice(0, -1);
  if (!isLogical(operator)) {
    const args = [current, lowerValue(builder, node.right)];
    return write(builder.value({ op: 'binary', operator: operator as BinaryOperator, args, node }));
  }
  const result = addTemporary(builder.fn);
  const [right, skip, after] = [builder.newBlock(), builder.newBlock(), builder.newBlock()];
  shortCircuit(builder, operator, current, right, skip, node);
  const written = write(lowerValue(builder, node.right, inferredName(node.left)));
  if (wanted) builder.move(result, written);
  builder.jumpTo(after, skip);
  if (wanted) builder.emit(copy(result, current));
  builder.jumpTo(after, after);
  return result;
}

export function lowerUpdate(builder: Builder, node: t.UpdateExpression, wanted: boolean): Operand {
  const { operator, prefix } = node;
  const target = unwrap(node.argument);
  if (isOrdinaryMember(target)) {
    const access = { ...lowerAccess(builder, target), distrusted: builder.hasFailed(node) };
    return finish(builder, { op: 'update-property', operator, prefix, ...access }, wanted);
  }
  if (target.type !== 'Identifier') return keepWhole(builder, node, wanted);
  const reference = referenceOf(builder, target);
  const variable = variableOf(builder, reference);
  if (variable.storage === 'cell') {
    const checked = isChecked(builder, reference);
    return finish(builder, { op: 'update-cell', cell: variable, checked, operator, prefix, args: [], node }, wanted);
  }
  builder.willAssign(variable);
  const old = wanted && !prefix ? builder.value({ op: 'convert', to: 'numeric', args: [variable], node }) : variable;
  builder.emit({ op: 'step', operator, prefix, dest: variable, args: [old], node });
  return old;
}

/** Whether a pattern is no more than property reads with fixed keys, at least one of them, into names. */
export function isSimplePattern(node: t.Node): boolean {
  if (node.type === 'AssignmentPattern') return isSimplePattern(node.left);
  if (node.type !== 'ObjectPattern') return node.type === 'Identifier';
  return (
    node.properties.length > 0 &&
    node.properties.every(
      (part) =>
        part.type === 'ObjectProperty' &&
        staticKey(part.key, part.computed) !== undefined &&
        isSimplePattern(part.value),
    )
  );
}

function assignsOnlyDeclared(builder: Builder, node: t.Node): boolean {
  if (node.type === 'AssignmentPattern') return assignsOnlyDeclared(builder, node.left);
  if (node.type === 'ObjectPattern') {
    return node.properties.every((part) => assignsOnlyDeclared(builder, (part as t.ObjectProperty).value));
  }
  const { binding, dynamic } = referenceOf(builder, node);
  return binding !== undefined && !dynamic && inferredName(node) !== undefined;
}

/** webpack reads `{ A, B } = process.env` as a whole. */
function picksFromDefinable({ block, context }: Builder, target: t.Node, value: Operand): boolean {
  const source = block.instructions.at(-1);
  if (target.type !== 'ObjectPattern' || source?.dest !== value) return false;
  return source.node !== undefined && isDefinable(context.scopes, source.node);
}

/** Gives `value` to a name, a pattern or any other target. */
export function lowerBinding(builder: Builder, target: t.Node, value: Operand): void {
  if (isSimplePattern(target) && assignsOnlyDeclared(builder, target) && !picksFromDefinable(builder, target, value))
    return lowerSimplePattern(builder, target, value);
  if (target.type === 'AssignmentPattern')
    return lowerBinding(builder, target.left, withDefault(builder, target, value));
  const { fragment, args } = keep(builder, target);
  builder.emit({ op: 'unpack', pattern: fragment, args: [...args, value], node: target });
}

function lowerSimplePattern(builder: Builder, target: t.Node, value: Operand): void {
  if (target.type === 'Identifier') return void writeName(builder, target, value, false);
  if (target.type === 'AssignmentPattern')
    return lowerSimplePattern(builder, target.left, withDefault(builder, target, value));
  const source = hold(builder, value, [target]);
  const distrusted = builder.context.profile?.vouchesForPattern(target as t.ObjectPattern) === false;
  for (const node of (target as t.ObjectPattern).properties as t.ObjectProperty[]) {
    const style = node.key.type === 'Identifier' ? 'name' : 'computed';
    const key = constant(node.key.type === 'NumericLiteral' ? node.key.value : staticKey(node.key, node.computed));
    lowerSimplePattern(
      builder,
      node.value,
      builder.value({ op: 'load', style, args: [source, key], node, distrusted }),
    );
  }
}

function withDefault(builder: Builder, node: t.AssignmentPattern, value: Operand): Operand {
  const result = addTemporary(builder.fn);
  builder.move(result, value);
  const missing = builder.value({ op: 'binary', operator: '===', args: [result, UNDEFINED], node });
  const targets = [builder.newBlock(), builder.newBlock()];
  const style = styleFor(builder, 'guard');
  builder.end({ op: 'branch', test: 'truthy', style, falseFirst: false, args: [missing], targets, node }, targets[0]);
  builder.move(result, lowerValue(builder, node.right, inferredName(node.left)));
  builder.jumpTo(targets[1], targets[1]);
  return result;
}
