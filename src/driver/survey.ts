/** The one walk over a file as parsed, which lists its functions and finds those that must stay as written. */
import { VISITOR_KEYS } from '@babel/types';
import type * as t from '@babel/types';
import { exportingFunctionsOf, hasModuleSyntax, HOLDS_AN_EXPORT } from '../scope/commonjs-exports';
import { forEachChild, isWrapper } from '../scope/syntax';
import { nameOfFunction } from './function-name';
import { createHoistedMockTest } from './hoisted-mocks';
import { FunctionFinder, NameScope } from './named-values';
import { functionOptOut, nodeOptOut } from './opt-out';
import { createStringifierTest, type Stringified } from './stringifiers';

export interface InputFunction {
  node: t.Function;
  name: string;
  /** These two are noted now, because other plugins may change the node. */
  body: t.Node;
  loc: t.SourceLocation | undefined;
  /** Why it is to be left as written. */
  optOut: string | undefined;
}

/** Lists the functions in source order. */
export function surveyFunctions(program: t.Program, stringifiedBy: readonly string[]): InputFunction[] {
  const functions = new Map<t.Node, InputFunction>();
  const assignments: { name: string; value: t.Node; scope: NameScope }[] = [];
  const stringified: { use: Stringified; scope: NameScope }[] = [];
  const stringifiedOperands = createStringifierTest(stringifiedBy);
  const hoistedMockName = createHoistedMockTest(program);
  const mocks: { call: t.CallExpression; name: string; owners: InputFunction[] }[] = [];
  const exporting: t.Node[] = [];
  const enclosing: InputFunction[] = [];

  function visit(node: t.Node, holder: t.Node, outer: NameScope, inherited: string | undefined): void {
    // Half of a file's nodes are these, which hold nothing.
    if (node.type === 'Identifier' ? !node.decorators : node.type === 'NumericLiteral') return;
    let optOut = inherited ?? nodeOptOut(node);
    const scope = declareNames(node, outer);
    const depth = enclosing.length;
    if (isFunctionNode(node)) {
      optOut ??= functionOptOut(node);
      const name = nameOfFunction(node, holder);
      const input = { node, name, body: node.body, loc: node.loc ?? undefined, optOut };
      functions.set(node, input);
      enclosing.push(input);
    } else if (node.type === 'CallExpression') {
      exporting.push(...exportingFunctionsOf(node));
      const name = hoistedMockName(node);
      if (name) mocks.push({ call: node, name, owners: [...enclosing] });
    } else if (node.type === 'AssignmentExpression' && node.left.type === 'Identifier') {
      assignments.push({ name: node.left.name, value: node.right, scope });
    }
    // A tag receives the values themselves: styled-components calls the functions in its templates.
    if (holder.type !== 'TaggedTemplateExpression' || node !== holder.quasi) {
      for (const use of stringifiedOperands(node)) stringified.push({ use, scope });
    }
    const nextHolder = isWrapper(node) || node.type === 'JSXExpressionContainer' ? holder : node;
    forEachKnownChild(node, (child) => visit(child, nextHolder, scope, optOut));
    if (enclosing.length > depth) enclosing.pop();
  }

  function leaveAlone(node: t.Node, reason: string): void {
    const found = functions.get(node);
    if (found?.optOut) return;
    if (found) found.optOut = reason;
    forEachKnownChild(node, (child) => leaveAlone(child, reason));
  }

  visit(program, program, new NameScope(undefined, true), undefined);
  for (const { name, value, scope } of assignments) scope.assign(name, value);
  const finder = new FunctionFinder();
  for (const { use, scope } of stringified) {
    for (const node of finder.find(use.value, scope, use.deep)) leaveAlone(node, use.reason);
  }
  if (!hasModuleSyntax(program)) for (const node of exporting) leaveAlone(node, HOLDS_AN_EXPORT);
  // A factory moves with its call, and so may run before the variables that it reads are set.
  for (const { call, name } of mocks) {
    for (const argument of call.arguments) leaveAlone(argument, `it is passed to \`${name}\`, which is hoisted`);
  }
  // Last, since `leaveAlone` takes a function with a reason to have passed it on to those inside.
  // Outer functions count, since rewriting one may copy the inner one, and Jest does not know the copy of a call.
  for (const { name, owners } of mocks) {
    for (const owner of owners) owner.optOut ??= `it holds a call of \`${name}\`, which is hoisted`;
  }
  return [...functions.values()].sort((a, b) => (a.node.start ?? 0) - (b.node.start ?? 0));
}

/** Records what the node declares, and returns the scope of its children. */
function declareNames(node: t.Node, scope: NameScope): NameScope {
  if (isFunctionNode(node)) {
    const inner = new NameScope(scope, true);
    // Hoisted, since sloppy mode makes a block's function visible outside the block.
    if (node.type === 'FunctionDeclaration' && node.id) scope.declare(node.id, node, true);
    if (node.type === 'FunctionExpression' && node.id) inner.declare(node.id, node, false);
    for (const parameter of node.params) inner.declare(parameter, undefined, false);
    return inner;
  }
  switch (node.type) {
    case 'VariableDeclaration':
      for (const { id, init } of node.declarations) scope.declare(id, init, node.kind === 'var');
      return scope;
    case 'ClassDeclaration':
      if (node.id) scope.declare(node.id, node, false);
      return scope;
    case 'CatchClause': {
      const inner = new NameScope(scope, false);
      if (node.param) inner.declare(node.param, undefined, false);
      return inner;
    }
    case 'BlockStatement':
    case 'SwitchStatement':
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
      return new NameScope(scope, false);
    case 'StaticBlock':
    case 'TSModuleBlock':
      return new NameScope(scope, true);
    default:
      return scope;
  }
}

/** `t.isFunction`, without its cost for each of a large file's million nodes. */
export function isFunctionNode(node: t.Node): node is t.Function {
  switch (node.type) {
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
    case 'ObjectMethod':
    case 'ClassMethod':
    case 'ClassPrivateMethod':
      return true;
    default:
      return false;
  }
}

/** Syntax that a newer Babel or another parser adds must not fail the build. */
export function forEachKnownChild(node: t.Node, visit: (child: t.Node) => void): void {
  if (VISITOR_KEYS[node.type]) forEachChild(node, visit);
}
