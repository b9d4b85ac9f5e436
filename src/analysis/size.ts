/** Estimates how many bytes code takes once it is minified. */
import type * as t from '@babel/types';
import { forEachOperation, fragmentOf } from '../ir/operations';
import type { Block, FunctionIr, Operand, Operation } from '../ir/types';
import { forEachChild, isTypeOnly } from '../scope/syntax';
import { showPrimitive } from '../values/primitive';

/** Minified names are one or two characters long. */
const NAME = 1.25;

/** The keywords and punctuation of each kind of node, where they do not depend on the node. */
const OVERHEAD: Partial<Record<t.Node['type'], number>> = {
  ArrowFunctionExpression: 3,
  AwaitExpression: 6,
  BooleanLiteral: 2,
  BreakStatement: 6,
  CatchClause: 8,
  ClassDeclaration: 8,
  ClassExpression: 7,
  ConditionalExpression: 2,
  ContinueStatement: 9,
  DoWhileStatement: 10,
  EmptyStatement: 0,
  ForInStatement: 9,
  ForOfStatement: 9,
  ForStatement: 7,
  FunctionDeclaration: 11,
  FunctionExpression: 10,
  NullLiteral: 4,
  ReturnStatement: 7,
  SpreadElement: 3,
  SwitchCase: 6,
  SwitchStatement: 10,
  ThisExpression: 4,
  ThrowStatement: 6,
  TryStatement: 4,
  UpdateExpression: 2,
  VariableDeclaration: 1,
  VariableDeclarator: 2,
  WhileStatement: 7,
  YieldExpression: 6,
};

const nameLength = (key: t.Node): number => (key.type === 'Identifier' ? key.name.length - NAME : 0);

function ownSize(node: t.Node): number {
  switch (node.type) {
    case 'Identifier':
      return node.name === 'undefined' ? 6 : NAME;
    case 'StringLiteral':
      return node.value.length + 2;
    case 'NumericLiteral':
    case 'BigIntLiteral':
      return String(node.value).length;
    case 'RegExpLiteral':
      return node.pattern.length + node.flags.length + 2;
    case 'TemplateElement':
      return node.value.raw.length + 2;
    case 'JSXText':
      return node.value.trim().length;
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return node.computed ? 2 : 1 + nameLength(node.property);
    case 'ObjectProperty':
    case 'ObjectMethod':
    case 'ClassMethod':
    case 'ClassProperty':
      return 2 + (node.computed ? 2 : nameLength(node.key));
    case 'BinaryExpression':
    case 'LogicalExpression':
    case 'AssignmentExpression':
    case 'UnaryExpression':
      return node.operator.length;
    case 'CallExpression':
    case 'OptionalCallExpression':
      return 1 + Math.max(1, node.arguments.length);
    case 'NewExpression':
      return 5 + node.arguments.length;
    case 'ArrayExpression':
      return 2 + node.elements.length;
    case 'SequenceExpression':
      return 1 + node.expressions.length;
    case 'IfStatement':
      return node.alternate ? 7 : 4;
    default:
      return OVERHEAD[node.type] ?? 1;
  }
}

/** The size of a tree, without the subtrees that `isLeftOut`. */
export function sizeOfTree(root: t.Node, isLeftOut?: (node: t.Node) => boolean): number {
  let size = 0;
  const pending = [root];
  const push = (child: t.Node): void => void pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isLeftOut?.(node) || (node.type.length > 12 && isTypeOnly(node))) continue;
    size += ownSize(node);
    forEachChild(node, push);
  }
  return size;
}

const copySizes = new WeakMap<t.Node, number>();

function holdsFunction(root: t.Node): boolean {
  let found = false;
  forEachChild(root, (child) => void (found ||= 'params' in child || holdsFunction(child)));
  return found;
}

/**
 * Infinite for syntax that must not be copied: each tagged template site has its own strings object, and a function
 * that holds others may yet be given variables for them.
 */
function sizeOfCopy(root: t.Node): number {
  let size = copySizes.get(root);
  if (size === undefined) {
    let unique = false;
    size = sizeOfTree(
      root,
      (node) => (unique ||= node.type === 'TaggedTemplateExpression' || ('params' in node && holdsFunction(node))),
    );
    copySizes.set(root, (size = unique ? Infinity : size));
  }
  return size;
}

function sizeOfOperand(operand: Operand): number {
  if (operand.kind === 'constant') return typeof operand.value === 'boolean' ? 2 : showPrimitive(operand.value).length;
  if (operand.role === 'temporary') return 0;
  return operand.name === 'this' ? 4 : NAME;
}

function sizeOfSyntax(operation: Operation): number {
  switch (operation.op) {
    case 'copy':
    case 'jump':
    case 'convert':
      return 0;
    case 'unary':
    case 'binary':
    case 'modify':
      return operation.operator.length;
    case 'load':
      return operation.style === 'computed' ? 2 : -1;
    case 'store':
    case 'update-property':
      return operation.style === 'computed' ? 4 : 1;
    case 'read':
      return operation.cell.binding ? NAME : operation.cell.name.length;
    case 'step':
      return 0;
    case 'call':
    case 'array':
      return 2 + operation.args.length;
    case 'object':
      return operation.parts.reduce(
        (size, part) =>
          size + (part.kind === 'method' ? sizeOfCopy(part.node) : 2 + (part.kind === 'value' ? part.key.length : 2)),
        2,
      );
    case 'template':
      return operation.quasis.reduce((size, quasi) => size + quasi.value.raw.length + 3, 0);
    case 'closure':
    case 'function':
      return sizeOfCopy(operation.unit.node);
    case 'branch':
      return operation.style === 'else' ? 8 : 5;
    case 'switch':
      return operation.values.reduce<number>((size, value) => size + showPrimitive(value).length + 9, 10);
    case 'try':
    case 'each':
      return 16;
    case 'return':
    case 'throw':
    case 'construct':
    case 'suspend':
      return 7;
    default: {
      const fragment = fragmentOf(operation);
      return fragment ? sizeOfCopy(fragment.node) : 3;
    }
  }
}

/** What one more copy of the operation adds to the output. */
export function sizeOfOperation(operation: Operation): number {
  let size = sizeOfSyntax(operation);
  for (const arg of operation.args) size += sizeOfOperand(arg);
  return operation.dest && operation.dest.role !== 'temporary' ? size + NAME + 2 : size;
}

export function sizeOfBlock(block: Block): number {
  let size = sizeOfOperation(block.terminator);
  for (const instruction of block.instructions) size += sizeOfOperation(instruction);
  return size;
}

/** Without the syntax that cannot be copied. */
export function sizeOfFunction(fn: FunctionIr): number {
  let total = 0;
  forEachOperation(fn, (operation) => {
    const size = sizeOfOperation(operation);
    if (size < Infinity) total += size;
  });
  return total;
}
