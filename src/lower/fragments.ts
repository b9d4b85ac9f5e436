/** Syntax that is kept as written: which it is, and what it needs of the variables that it mentions. */
import { getBindingIdentifiers } from '@babel/types';
import type * as t from '@babel/types';
import type { Fragment, Operand, Variable } from '../ir/types';
import { hasAnnotation } from '../scope/comments';
import {
  forEachChild,
  isAnonymousDefinition,
  isDecorated,
  memberNameOf,
  staticKey,
  unwrap,
  userOf,
} from '../scope/syntax';
import { lookUp, type Reference } from '../scope/types';
import { isPlaceholderLiteral } from '../values/placeholders';
import type { Builder } from './builder';
import { variableOf } from './names';

const isNamed = (node: t.Node, name: string): boolean => node.type === 'Identifier' && node.name === name;

/** Whether later tools look for this very syntax: `require('x')`, `process.env.X`, annotated calls, placeholders. */
export function isMatchedByTools(node: t.Node): boolean {
  if (node.leadingComments && hasAnnotation(node)) return true;
  switch (node.type) {
    case 'CallExpression':
      if (loadsScript(node.callee)) return true;
      return node.callee.type === 'Import' || isNamed(rootOf(node.callee), 'require') || isMatchedByTools(node.callee);
    case 'NewExpression':
      if (isNamed(node.callee, 'Worker') || isNamed(node.callee, 'SharedWorker')) return true;
      return (isNamed(node.callee, 'URL') && node.arguments.length === 2) || node.arguments.some(isWorkerUrl);
    case 'MemberExpression':
    case 'OptionalMemberExpression': {
      const root = rootOf(node);
      if (root.type === 'MetaProperty') return root.meta.name === 'import';
      return (
        isNamed(root, 'process') ||
        (isNamed(root, 'module') && [node, node.object].some((link) => memberNameOf(link) === 'hot'))
      );
    }
    default:
      return isPlaceholderLiteral(node);
  }
}

/** Parcel rejects a string literal in these, as in `new Worker`, so no constant may take a variable's place. */
function loadsScript(callee: t.Node): boolean {
  const method = memberNameOf(callee);
  if (method === undefined) return isNamed(callee, 'importScripts');
  const owner = memberNameOf((callee as t.MemberExpression).object);
  return (method === 'register' && owner === 'serviceWorker') || (method === 'addModule' && owner === 'paintWorklet');
}

const isWorkerUrl = (node: t.Node): boolean => node.type === 'NewExpression' && isMatchedByTools(node);

/** The start of a short chain of property accesses. */
function rootOf(node: t.Node): t.Node {
  let root = node;
  for (let links = 0; links < 3; links++) {
    if (root.type === 'MemberExpression' || root.type === 'OptionalMemberExpression') root = root.object;
  }
  return root;
}

export function isPlainObjectLiteral(node: t.ObjectExpression): boolean {
  return node.properties.every((part) => {
    if (part.type === 'SpreadElement') return true;
    const key = staticKey(part.key, part.computed);
    if (part.type === 'ObjectProperty' && unwrap(part.value).type === 'ClassExpression') return false;
    return key !== undefined && key !== '__proto__' && !isDecorated(part);
  });
}

/** Whether the name is the target that an anonymous function takes its own name from. */
function namesFunction({ site }: Reference): boolean {
  const node = userOf(site);
  const isAssigning = node.type === 'AssignmentExpression' || node.type === 'AssignmentPattern';
  return isAssigning && isAnonymousDefinition(unwrap(node.right));
}

/** A `var` takes its names for the whole function, even with no reference to them: it may be bare, or in a `catch` of that name. */
function pinHoisted({ fn, demands, variables }: Builder, declaration: t.VariableDeclaration): void {
  const home = fn.unit.scopes.findLast(({ kind }) => kind === 'function' || kind === 'body');
  for (const name of Object.keys(getBindingIdentifiers(declaration))) {
    const binding = lookUp(name, home);
    if (binding && variables.owns(binding)) demands.pin(variables.of(binding));
  }
}

/**
 * Records the names in `node`, and returns it with the registers that it reads.
 * With `byName`, the function's own variables in it keep their names, since it may declare others.
 */
export function keep(builder: Builder, node: t.Node, byName = false): { fragment: Fragment; args: Operand[] } {
  const { context, demands, fn } = builder;
  const fragment: Fragment = { node, names: new Map() };
  const registers = new Set<Variable>();
  const note = (reference: Reference): void => {
    const variable = variableOf(builder, reference);
    fragment.names.set(reference.node, variable);
    if (reference.access !== 'read') demands.cell(variable);
    const needsName =
      reference.node.type === 'JSXIdentifier' || (reference.access !== 'read' && namesFunction(reference));
    if (byName || needsName) demands.pin(variable);
    if (variable.storage === 'register') registers.add(variable);
  };
  const tags = new Set<t.Node>();
  const visit = (child: t.Node): void => {
    if (child.type.startsWith('JSXOpening')) tags.add(child);
    const reference = context.scopes.referenceOf.get(child);
    if (reference?.scope.unit === fn.unit) note(reference);
    if (child.type === 'VariableDeclaration' && child.kind === 'var') pinHoisted(builder, child);
    // What a nested function mentions is captured, and so pinned already. A method's key and decorators are ours.
    if (child.type === 'ObjectMethod') {
      for (const part of [...(child.decorators ?? []), child.key]) {
        const head = keep(builder, part, true);
        for (const arg of head.args) registers.add(arg as Variable);
        head.fragment.names.forEach((variable, name) => fragment.names.set(name, variable));
      }
    } else if (context.scopes.unitOf.get(child)?.kind !== 'function') forEachChild(child, visit);
  };
  visit(node);
  // A tag also mentions the factories that a later tool will call.
  for (const reference of tags.size > 0 ? fn.unit.references : []) {
    if (reference.node.type === 'JSXIdentifier' && tags.has(reference.site.parent!.node)) note(reference);
  }
  return { fragment, args: [...registers] };
}

export function lowerOpaque(builder: Builder, node: t.Node, name?: string): Operand {
  return builder.value({ op: 'opaque', ...keep(builder, node), name, node });
}
