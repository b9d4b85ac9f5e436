/** Lowers `&&`, `||`, `??`, `?:` and `!` to edges. */
import type * as t from '@babel/types';
import { addTemporary, copy } from '../ir/build';
import type { Block, Operand, TerminatorOf } from '../ir/types';
import { unwrap } from '../scope/syntax';
import type { Builder } from './builder';
import { discard, lowerEffect, lowerValue } from './expressions';

export type BranchStyle = TerminatorOf<'branch'>['style'];

/** The style of a branch that an expression makes: one that stands as a statement can be written as an `if`. */
export function styleFor(builder: Builder, asStatement: BranchStyle): BranchStyle {
  return builder.place ? 'expression' : asStatement;
}

/** Ends the current block with jumps to `yes` or `no`. */
export function lowerTest(
  builder: Builder,
  expression: t.Node,
  yes: Block,
  no: Block,
  style: BranchStyle,
  falseFirst = false,
): void {
  const node = unwrap(expression);
  builder.descend();
  if (node.type === 'UnaryExpression' && node.operator === '!') {
    lowerTest(builder, node.argument, no, yes, style, !falseFirst);
  } else if (node.type === 'LogicalExpression' && node.operator !== '??') {
    const right = builder.newBlock(node.right);
    if (node.operator === '&&') lowerTest(builder, node.left, right, no, style, falseFirst);
    else lowerTest(builder, node.left, yes, right, style, falseFirst);
    builder.block = right;
    lowerTest(builder, node.right, yes, no, style, falseFirst);
  } else {
    const value = lowerValue(builder, node);
    if (value.kind === 'constant' && node.type.endsWith('Literal')) builder.jumpTo(value.value ? yes : no);
    else {
      const free = isOptionalChain(node);
      builder.end({ op: 'branch', test: 'truthy', style, falseFirst, free, args: [value], targets: [yes, no], node });
    }
  }
  builder.ascend();
}

const isOptionalChain = (node: t.Node): boolean => node.type.startsWith('Optional');

export function lowerChoice(builder: Builder, node: t.ConditionalExpression, lowerArm: (arm: t.Node) => void): void {
  const arms = [node.consequent, node.alternate];
  const blocks = arms.map((arm) => builder.newBlock(arm));
  const after = builder.newBlock();
  lowerTest(builder, node.test, blocks[0], blocks[1], styleFor(builder, 'else'));
  arms.forEach((arm, index) => {
    builder.block = blocks[index];
    lowerArm(arm);
    builder.jumpTo(after, after);
  });
}

export function lowerConditional(builder: Builder, node: t.ConditionalExpression): Operand {
  const result = addTemporary(builder.fn);
  lowerChoice(builder, node, (arm) => builder.move(result, lowerValue(builder, arm), arm));
  return result;
}

/** Goes on in `right` if `operator` evaluates its right side for this left one, and jumps to `skip` otherwise. */
export function shortCircuit(
  builder: Builder,
  operator: string,
  left: Operand,
  right: Block,
  skip: Block,
  node: t.Node,
): void {
  const falseFirst = operator === '||';
  const test = operator === '??' ? 'nullish' : 'truthy';
  const free = node.type === 'LogicalExpression' || isOptionalChain(node);
  const targets = falseFirst ? [skip, right] : [right, skip];
  builder.end(
    { op: 'branch', test, style: styleFor(builder, 'guard'), falseFirst, free, args: [left], targets, node },
    right,
  );
}

export function lowerLogical(builder: Builder, node: t.LogicalExpression): Operand {
  // `(a && b) && c` is taken as `a && (b && c)`, which tests no value twice.
  const operands: t.Node[] = [node.right];
  let first: t.Node = unwrap(node.left);
  for (; first.type === 'LogicalExpression' && first.operator === node.operator; first = unwrap(first.left)) {
    operands.push(first.right);
  }
  const result = addTemporary(builder.fn);
  const after = builder.newBlock();
  let current: t.Node = first;
  for (const next of operands.reverse()) {
    const value = lowerValue(builder, current);
    const [right, skip] = [builder.newBlock(next), builder.newBlock()];
    shortCircuit(builder, node.operator, value, right, skip, current);
    builder.block = skip;
    builder.emit(copy(result, value));
    builder.jumpTo(after, right);
    current = next;
  }
  builder.move(result, lowerValue(builder, current), current);
  builder.jumpTo(after, after);
  return result;
}

export function lowerLogicalEffect(builder: Builder, node: t.LogicalExpression): void {
  if (node.operator === '??') return discard(builder, lowerValue(builder, node));
  const right = builder.newBlock(node.right);
  const after = builder.newBlock();
  const style = styleFor(builder, 'guard');
  if (node.operator === '&&') lowerTest(builder, node.left, right, after, style);
  else lowerTest(builder, node.left, after, right, style, true);
  builder.block = right;
  lowerEffect(builder, node.right);
  builder.jumpTo(after, after);
}
