/** Lowers statements, other than loops and `switch`. */
import type * as t from '@babel/types';
import { addTemporary } from '../ir/build';
import type { Block } from '../ir/types';
import { hasAnnotation, isAnnotation } from '../scope/comments';
import { isTypeOnly } from '../scope/syntax';
import type { Builder } from './builder';
import { lowerTest } from './conditions';
import { bind, inScope, lowerDeclaration, lowerTypeDeclaration } from './declarations';
import { discard, lowerEffect, lowerValue } from './expressions';
import { lowerOpaque } from './fragments';
import { lowerJump, lowerVerbatim } from './jumps';
import { lowerLoop } from './loops';
import { lowerSwitch } from './switch';
import { Unsupported } from './unsupported';

export function lowerStatements(builder: Builder, statements: readonly t.Statement[]): void {
  for (const statement of statements) lowerStatement(builder, statement);
}

export function lowerStatement(builder: Builder, node: t.Statement, labels: readonly string[] = []): void {
  if (node.type === 'FunctionDeclaration' || node.type === 'EmptyStatement' || isTypeOnly(node)) return;
  const comments = node.leadingComments?.filter((comment) => !isAnnotation(comment));
  if (comments?.length) builder.comments = [...(builder.comments ?? []), ...comments];
  const { scope } = builder;
  builder.scope = builder.context.scopes.scopeOf.get(node) ?? scope;
  builder.descend();
  dispatch(builder, node, labels);
  builder.scope = scope;
  builder.ascend();
}

/** Babel hangs the annotation of a call that stands alone on the statement. */
function withAnnotation({ context }: Builder, { expression, leadingComments }: t.ExpressionStatement): t.Expression {
  // The scope records would not know a copy of a name or a function.
  const isRecorded = context.scopes.referenceOf.has(expression) || context.scopes.unitOf.has(expression);
  return isRecorded
    ? { type: 'UnaryExpression', operator: 'void', prefix: true, argument: expression, leadingComments }
    : { ...expression, leadingComments };
}

function dispatch(builder: Builder, node: t.Statement, labels: readonly string[]): void {
  switch (node.type) {
    case 'ExpressionStatement':
      if (!hasAnnotation(node)) return lowerEffect(builder, node.expression);
      return discard(builder, lowerOpaque(builder, withAnnotation(builder, node)));
    case 'VariableDeclaration':
      return lowerDeclaration(builder, node);
    case 'ClassDeclaration':
    case 'TSEnumDeclaration':
    case 'EnumDeclaration':
      return lowerTypeDeclaration(builder, node);
    case 'BlockStatement':
      return inScope(builder, node, () => lowerStatements(builder, node.body));
    case 'IfStatement':
      return lowerIf(builder, node);
    case 'ReturnStatement':
    case 'ThrowStatement': {
      const args = node.argument ? [lowerValue(builder, node.argument)] : [];
      return builder.end({ op: node.type === 'ReturnStatement' ? 'return' : 'throw', args, targets: [], node });
    }
    case 'BreakStatement':
    case 'ContinueStatement':
      return lowerJump(builder, node);
    case 'LabeledStatement':
      return lowerLabelled(builder, node, labels);
    case 'WhileStatement':
    case 'DoWhileStatement':
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
      return lowerLoop(builder, node, labels);
    case 'SwitchStatement':
      return lowerSwitch(builder, node);
    case 'TryStatement':
      return lowerTry(builder, node);
    case 'DebuggerStatement':
      return lowerVerbatim(builder, node, []);
    default:
      throw new Unsupported(`it holds a ${node.type}, which is not supported`);
  }
}

function lowerIf(builder: Builder, first: t.IfStatement): void {
  const after = builder.newBlock();
  // An `else if` chain is walked by a loop, so that its length costs no stack.
  let node: t.Statement | null | undefined = first;
  for (; node?.type === 'IfStatement' && (node === first || !node.leadingComments); node = node.alternate) {
    const consequent = builder.newBlock(node.consequent);
    const alternate: Block = node.alternate ? builder.newBlock(node.alternate) : after;
    lowerTest(builder, node.test, consequent, alternate, node.alternate ? 'else' : 'guard');
    builder.block = consequent;
    lowerStatement(builder, node.consequent);
    builder.jumpTo(after, alternate);
  }
  if (!node) return;
  lowerStatement(builder, node);
  builder.jumpTo(after, after);
}

function lowerLabelled(builder: Builder, node: t.LabeledStatement, outerLabels: readonly string[]): void {
  const { name } = node.label;
  const after = builder.newBlock();
  builder.jumpTargets.push({
    labels: [name],
    takesBareBreak: false,
    breakTo: after,
    breakDepth: builder.regions.length,
  });
  lowerStatement(builder, node.body, [...outerLabels, name]);
  builder.jumpTargets.pop();
  builder.jumpTo(after, after);
}

function lowerTry(builder: Builder, node: t.TryStatement): void {
  const { handler, finalizer } = node;
  const after = builder.newBlock();
  const targets = [builder.newBlock()];
  if (handler) targets.push(builder.newBlock(handler));
  if (finalizer) targets.push(builder.newBlock());
  const dest = handler?.param ? addTemporary(builder.fn) : undefined;
  if (dest) dest.portable = false;
  const hasFinalizer = Boolean(finalizer);
  builder.end({ op: 'try', hasHandler: Boolean(handler), hasFinalizer, dest, targets, node }, targets[0]);
  builder.inRegion(hasFinalizer, after, () => lowerStatement(builder, node.block));
  if (handler) {
    builder.block = targets[1];
    builder.inRegion(hasFinalizer, after, () =>
      inScope(builder, handler, () => {
        const { scope } = builder;
        builder.scope = builder.context.scopes.scopeOf.get(handler)!;
        if (handler.param) bind(builder, 'let', handler.param, dest);
        lowerStatement(builder, handler.body);
        builder.scope = scope;
      }),
    );
  }
  if (finalizer) {
    const outer = builder.finalizer;
    builder.finalizer = builder.context.scopes.scopeOf.get(finalizer);
    builder.block = targets.at(-1)!;
    builder.regions.push(false);
    lowerStatement(builder, finalizer);
    builder.end({ op: 'resume', targets: [] }, after);
    builder.regions.pop();
    builder.finalizer = outer;
  }
}
