/** Declares and fills the variables that hold methods and tables, once every function has been written. */
import type * as t from '@babel/types';
import type { Constant, Table } from '../ir/types';
import { keyOfMember, type Capture } from '../scope/methods';
import { forEachChild, runtimeKeys } from '../scope/syntax';
import type { Binding, Scope } from '../scope/types';
import { member } from './instructions';
import { assign, binary, block, declaration, literal, name, sequence, statement } from './nodes';

/** It holds a method, a constant, or the last value of another variable; or else what calls a function with a given `this`. */
export interface Holder {
  name: string;
  capture?: Capture;
  /** Whether the method is defined before any check for it can run. */
  isSetInTime?: boolean;
  value?: t.Expression;
  original?: Binding;
}

/** What their first values may mention. They are added last, so no rewritten function gives a variable such a name. */
export const GLOBALS_OF_HOLDERS: readonly string[] = ['NaN', 'Array', 'Math', 'Object', 'String'];

export function tableOf(table: Table): t.Expression {
  if (table.op === 'opaque') {
    const { pattern, flags, loc } = table.fragment.node as t.RegExpLiteral;
    return { type: 'RegExpLiteral', pattern, flags, loc };
  }
  const values = table.args.map((arg) => literal((arg as Constant).value, () => false));
  if (table.op === 'array') return { type: 'ArrayExpression', elements: values };
  const properties = table.parts.map((part, index): t.ObjectProperty => {
    const { key, computed } = (part as Extract<typeof part, { kind: 'value' }>).node;
    return { type: 'ObjectProperty', key: { ...key }, value: values[index], computed, shorthand: false };
  });
  return { type: 'ObjectExpression', properties };
}

const get = (object: t.Expression, key: string): t.Expression =>
  member(object, { type: 'StringLiteral', value: key }, /^[a-z_$][\w$]*$/i.test(key) ? 'name' : 'computed');

export const lookupOf = ([global, ...keys]: readonly string[]): t.Expression => keys.reduce(get, name(global));

/** `function () {}.call.bind(function () {}.call)`, which needs no global. */
function invoker(): t.Expression {
  const call = (): t.Expression =>
    get({ type: 'FunctionExpression', params: [], body: block([]), generator: false, async: false }, 'call');
  return { type: 'CallExpression', callee: get(call(), 'bind'), arguments: [call()] };
}

function notANumber(scope: Scope): t.Expression {
  let outer: Scope | undefined = scope;
  while (outer && !outer.dynamic && !outer.bindings.has('NaN')) outer = outer.parent;
  return outer ? binary('/', { type: 'NumericLiteral', value: 0 }, { type: 'NumericLiteral', value: 0 }) : name('NaN');
}

/** The class that a statement ends by defining, and the variable that then holds it. */
function classDefinedBy(node: t.Node): { definition: t.Node; variable: string } | undefined {
  const named = (target?: t.Node | null, definition?: t.Node | null): ReturnType<typeof classDefinedBy> =>
    target?.type === 'Identifier' && definition ? { definition, variable: target.name } : undefined;
  switch (node.type) {
    case 'ClassDeclaration':
      return named(node.id, node);
    case 'VariableDeclaration':
      return named(node.declarations.at(-1)!.id, node.declarations.at(-1)!.init);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return node.declaration ? classDefinedBy(node.declaration) : undefined;
    default:
      return undefined;
  }
}

class Filler {
  /** The variables that hold an object literal while its methods are read. */
  readonly extraNames = new Set<string>();
  private readonly byNode = new Map<t.Node, Holder[]>();

  constructor(holders: readonly Holder[]) {
    for (const holder of holders) {
      const node = holder.capture?.node;
      if (node) this.byNode.set(node, [...(this.byNode.get(node) ?? []), holder]);
    }
  }

  /** Edits the node's children, and returns what takes its place. */
  visit(node: t.Node): t.Node {
    if (node.type === 'FunctionExpression' && node.id) return this.store(node, node);
    // Assigned directly, an anonymous function would take the variable's name.
    const isStore = node.type === 'AssignmentExpression' && node.operator === '=';
    if (isStore && this.byNode.get(node.right)?.[0].capture!.kind === 'value') {
      node.left = this.visit(node.left) as t.LVal;
      return this.store(node.right, node);
    }
    if ('body' in node && 'params' in node) return node;
    const children = node as unknown as Record<string, t.Node | (t.Node | null)[] | null | undefined>;
    for (const key of runtimeKeys(node)) {
      const child = children[key];
      if (Array.isArray(child))
        children[key] = child.flatMap((item) =>
          item ? [this.visit(item), ...(key === 'body' ? this.readFromClass(item) : [])] : [item],
        );
      else if (child) children[key] = this.visit(child);
    }
    return node.type === 'ObjectExpression' ? this.readFromLiteral(node) : node;
  }

  private store(definition: t.Node, value: t.Expression): t.Expression {
    const [holder] = this.byNode.get(definition) ?? [];
    return holder?.capture!.kind === 'value' ? assign(name(holder.name), value) : value;
  }

  private readFromClass(node: t.Node): t.Statement[] {
    const found = classDefinedBy(node);
    return (this.byNode.get(found?.definition as t.Node) ?? []).flatMap(({ name: holder, capture }) => {
      if (capture!.kind !== 'class') return [];
      const method = capture!.member as t.ClassMethod;
      const home = method.static ? name(found!.variable) : get(name(found!.variable), 'prototype');
      return statement(assign(name(holder), get(home, keyOfMember(method)!)));
    });
  }

  private readFromLiteral(node: t.ObjectExpression): t.Expression {
    const holders = node.properties.flatMap((part) => this.byNode.get(part) ?? []);
    if (holders.length === 0) return node;
    const home = `${holders[0].name}$of`;
    this.extraNames.add(home);
    const reads = holders.map(({ name: holder, capture }) =>
      assign(name(holder), get(name(home), keyOfMember(capture!.node as t.ObjectMethod)!)),
    );
    return sequence([assign(name(home), node), ...reads, name(home)]);
  }
}

function namesMentioned(root: t.Node, isUntouched: (node: t.Node) => boolean): Set<string> {
  const names = new Set<string>();
  const pending = [root];
  const push = (child: t.Node): void => void pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === 'Identifier') names.add(node.name);
    else if (!isUntouched(node)) forEachChild(node, push);
  }
  return names;
}

const bodyOf = ({ unit: { node } }: Scope): t.BlockStatement =>
  (node.type === 'Program' ? node : (node as t.Function).body) as t.BlockStatement;

function storeAtEnd(holder: string, original: Binding): void {
  const { body } = bodyOf(original.scope);
  const end = body.at(-1)!.type === 'ReturnStatement' ? body.length - 1 : body.length;
  body.splice(end, 0, statement(assign(name(holder), name(original.name))));
}

/**
 * Makes the store of a method its variable's only declaration, and returns the names for which it did. A JIT takes such
 * a variable for a constant, and drops the check.
 */
function declareAtStores({ body }: t.BlockStatement, holders: readonly Holder[]): Set<string> {
  const timely = new Set(holders.filter(({ isSetInTime }) => isSetInTime).map((holder) => holder.name));
  const declared = new Set<string>();
  for (const [index, node] of body.entries()) {
    if (node.type !== 'ExpressionStatement') continue;
    const { expression: store, ...trappings } = node;
    if (store.type !== 'AssignmentExpression' || store.left.type !== 'Identifier' || !timely.has(store.left.name))
      continue;
    declared.add(store.left.name);
    body[index] = { ...trappings, ...declaration('var', [store.left, store.right]) };
  }
  return declared;
}

/** Adds those of `candidates` that the code in `scope` has come to mention. */
export function addHolders(scope: Scope, candidates: readonly Holder[], isUntouched: (node: t.Node) => boolean): void {
  const body = bodyOf(scope);
  const mentioned = namesMentioned(body, isUntouched);
  const holders = candidates.filter((holder) => mentioned.has(holder.name));
  if (holders.length === 0) return;
  const filler = new Filler(holders);
  for (const definer of new Set(holders.flatMap(({ capture }) => capture?.scope ?? []))) filler.visit(bodyOf(definer));
  for (const holder of holders) if (holder.original) storeAtEnd(holder.name, holder.original);
  const declared = declareAtStores(body, holders);
  const others = holders.filter((holder) => !declared.has(holder.name));
  if (others.length === 0) return;
  const variables = declaration(
    'var',
    ...others.map(({ name: text, capture, value, original }): [t.Node, t.Expression?] =>
      original ? [name(text)] : [name(text), value ?? (capture ? notANumber(scope) : invoker())],
    ),
    ...[...filler.extraNames].map((text): [t.Node] => [name(text)]),
  );
  const firstCode = body.body.findIndex(({ type }) => type !== 'ImportDeclaration');
  body.body.splice(firstCode, 0, variables);
}
