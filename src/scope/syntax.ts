/** Small questions about Babel nodes that several stages ask. */
import { templateElement, traverseFast, VISITOR_KEYS } from '@babel/types';
import type * as t from '@babel/types';
import { isPlaceholderLiteral } from '../values/placeholders';
import type { Site } from './types';

const TYPE_KEYS = new Set([
  'typeAnnotation',
  'typeParameters',
  'typeArguments',
  'returnType',
  'superTypeParameters',
  'superTypeArguments',
  'implements',
  'mixins',
  'predicate',
  'variance',
]);

const runtimeKeysByType = new Map<string, readonly string[]>();

/** The keys under which a node has children that exist at run time. */
export function runtimeKeys(node: t.Node): readonly string[] {
  let keys = runtimeKeysByType.get(node.type);
  if (!keys) {
    const all = VISITOR_KEYS[node.type];
    if (!all) throw new Error(`unknown syntax ${node.type}`);
    keys = all.filter((key) => !TYPE_KEYS.has(key));
    runtimeKeysByType.set(node.type, keys);
  }
  return keys;
}

export function forEachChild(node: t.Node, visit: (child: t.Node) => void): void {
  // These are most of any file, and reading their children by name makes every walk much faster.
  switch (node.type) {
    case 'StringLiteral':
    case 'NumericLiteral':
      return;
    case 'Identifier':
      return node.decorators?.forEach((decorator) => visit(decorator));
    case 'MemberExpression':
      visit(node.object);
      return visit(node.property);
    case 'CallExpression':
      visit(node.callee);
      for (const argument of node.arguments) visit(argument);
      return;
    case 'BinaryExpression':
    case 'LogicalExpression':
    case 'AssignmentExpression':
      visit(node.left);
      return visit(node.right);
    case 'ExpressionStatement':
      return visit(node.expression);
  }
  for (const key of runtimeKeys(node)) {
    const child = (node as unknown as Record<string, t.Node | (t.Node | null)[] | null | undefined>)[key];
    if (Array.isArray(child)) {
      for (const item of child) if (item) visit(item);
    } else if (child) visit(child);
  }
}

/** Parentheses and type casts, which have no meaning at run time. */
export function isWrapper(node: t.Node): node is t.Node & { expression: t.Expression } {
  switch (node.type) {
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
    case 'TypeCastExpression':
      return true;
    default:
      return false;
  }
}

export function unwrap<T extends t.Node>(node: T): T | t.Expression {
  let inner: T | t.Expression = node;
  while (isWrapper(inner)) inner = inner.expression;
  return inner;
}

/** The `lib.f` of `(0, lib.f)`, which is how compiled imports are called. Any other node is its own last part. */
export const lastPartOf = (node: t.Node): t.Node =>
  node.type === 'SequenceExpression' ? node.expressions.at(-1)! : node;

/** What uses the value at this site: its parent, past any parentheses and casts. */
export function userOf(site: Site): t.Node {
  let user = site.parent!;
  while (isWrapper(user.node)) user = user.parent!;
  return user.node;
}

/** A TypeScript or Flow declaration that leaves nothing behind at run time. */
export function isTypeOnly(node: t.Node): boolean {
  switch (node.type) {
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSDeclareFunction':
    case 'TSDeclareMethod':
    case 'TSIndexSignature':
    case 'TSNamespaceExportDeclaration':
    case 'TypeAlias':
    case 'OpaqueType':
    case 'InterfaceDeclaration':
      return true;
    default:
      return (node as { declare?: boolean | null }).declare === true || node.type.startsWith('Declare');
  }
}

/** The name of a property that is written as a name or a literal. */
export function staticKey(key: t.Node, computed: boolean | undefined): string | undefined {
  if (isPlaceholderLiteral(key)) return undefined;
  if (key.type === 'StringLiteral' || key.type === 'NumericLiteral') return String(key.value);
  return key.type === 'Identifier' && !computed ? key.name : undefined;
}

/** Babel prints `raw`, and another plugin may have changed only that. */
export const textOfQuasi = ({ value: { raw } }: t.TemplateElement): string | undefined =>
  /[\\\r]/.test(raw) ? (templateElement({ raw }).value.cooked ?? undefined) : raw;

/** As `staticKey`, with a private name as `#name`. */
export function propertyName(key: t.Node, computed: boolean | undefined): string | undefined {
  return key.type === 'PrivateName' ? `#${key.id.name}` : staticKey(key, computed);
}

export type Member = t.MemberExpression | t.OptionalMemberExpression;

export const isMember = (node: t.Node): node is Member =>
  node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';

export const memberNameOf = (node: t.Node): string | undefined =>
  isMember(node) ? propertyName(node.property, node.computed) : undefined;

/** The `f` of `f` and of `lib.f`. */
export const lastNameOf = (node: t.Node): string | undefined =>
  node.type === 'Identifier' ? node.name : memberNameOf(node);

/** The `a` of `a.b.c`. */
export function startOfChain(chain: t.Node): t.Node {
  let start = unwrap(chain);
  while (isMember(start)) start = unwrap(start.object);
  return start;
}

/** Whether the test holds for the root or anything in it, types and inner functions included. */
export function contains(root: t.Node | undefined, test: (node: t.Node) => boolean): boolean {
  let isFound = false;
  traverseFast(root, (node) => void (isFound ||= test(node)));
  return isFound;
}

export const isLoop = (node: t.Node): node is t.Loop => /^(For\w*|While|DoWhile)Statement$/.test(node.type);

export type CallOrNew = t.CallExpression | t.OptionalCallExpression | t.NewExpression;

/** The `return`s among the statements, apart from those of inner functions. */
export function returnsIn(statements: readonly t.Node[]): t.ReturnStatement[] {
  const [pending, found] = [[...statements], [] as t.ReturnStatement[]];
  for (const node of pending) {
    if (node.type === 'ReturnStatement') found.push(node);
    else if (/Statement$|^SwitchCase$|^CatchClause$/.test(node.type))
      forEachChild(node, (child) => pending.push(child));
  }
  return found;
}

/** A function or class that takes its name from what it is assigned to. */
export function isAnonymousDefinition(node: t.Node): boolean {
  return (
    node.type === 'ArrowFunctionExpression' ||
    ((node.type === 'FunctionExpression' || node.type === 'ClassExpression') && !node.id)
  );
}

/** A decorator may replace what it is written on. One on a method's parameter is given the method's home. */
export function isDecorated(node: t.Node): boolean {
  return (
    Boolean((node as t.Class).decorators?.length) || ('params' in node && (node.params as t.Node[]).some(isDecorated))
  );
}

/** TypeScript's `this` parameter is only a type. */
export const takesArgument = (param: t.Node): boolean => param.type !== 'Identifier' || param.name !== 'this';

export const OPT_OUT_DIRECTIVE = 'use no pathwise';

export function directivesOf(body: t.Node): string[] {
  const directives = body.type === 'BlockStatement' || body.type === 'Program' ? body.directives : undefined;
  return directives?.map((directive) => directive.value.value) ?? [];
}

/** Whether `child` is assigned to by its place in `parent`. */
export function isTarget(child: t.Node, parent: t.Node, inPattern: boolean): boolean {
  switch (parent.type) {
    case 'AssignmentExpression':
    case 'AssignmentPattern':
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.left === child;
    case 'ObjectProperty':
      return inPattern && parent.value === child;
    default:
      return parent.type === 'UpdateExpression' || parent.type === 'ArrayPattern' || parent.type === 'RestElement';
  }
}
