/**
 * Everything that a value can come from, and every place that it can go, through variables and the parameters of the
 * file's own functions. Unlike `destinationsOf`, these say when they have lost sight of it.
 */
import type * as t from '@babel/types';
import { passesOn, targetOf } from './destinations';
import { isWrapper, returnsIn, unwrap } from './syntax';
import { certainBindingOf, type Binding, type FileScopes, type FunctionUnit, type Reference, type Site } from './types';

export const within = (parent: Site, node: t.Node): Site => ({ node, parent });

/** Whether each value that the variable gets is given by one of its references. */
const isPlain = ({ kind, exposed, functions, scope, name }: Binding): boolean =>
  /^(var|let|const|param)$/.test(kind) &&
  !exposed &&
  functions.length === 0 &&
  // A body's `var` starts as a copy of the parameter of that name.
  scope.unit.scopes.filter((other) => /^(function|body)$/.test(other.kind) && other.bindings.has(name)).length < 2;

/** The variable that the node certainly names, if the file shows all that is stored in it. */
function plainBindingAt(scopes: FileScopes, node: t.Node): Binding | undefined {
  const binding = certainBindingOf(scopes.referenceOf.get(node));
  return binding && isPlain(binding) ? binding : undefined;
}

export const writesOf = ({ references }: Binding): Reference[] => references.filter(({ access }) => access !== 'read');

/** The expression that a declarator or a plain `=` gives to the name. */
export function valueOf({ node, site: { parent } }: Reference): Site | undefined {
  const user = parent!.node;
  if (user.type === 'VariableDeclarator')
    return user.init && parent!.parent!.parent!.node.type !== 'ForInStatement' ? within(parent!, user.init) : undefined;
  return user.type === 'AssignmentExpression' && user.operator === '=' && user.left === node
    ? within(parent!, user.right)
    : undefined;
}

/**
 * The expressions whose value this one may have, apart from the `undefined` of a variable that is not set yet.
 * A name is among them if `valuesOf` does not know what one of its writes gives.
 */
export function sourcesOf(
  scopes: FileScopes,
  start: Site,
  valuesOf = (write: Reference): (Site | undefined)[] => [valueOf(write)],
): Site[] {
  const [pending, sources, seen] = [[start], [] as Site[], new Set<Binding>()];
  for (const site of pending) {
    const { node } = site;
    const binding = plainBindingAt(scopes, node);
    if (isWrapper(node)) pending.push(within(site, node.expression));
    else if (node.type === 'ConditionalExpression')
      pending.push(within(site, node.consequent), within(site, node.alternate));
    else if (!binding) sources.push(site);
    else if (!seen.has(binding)) {
      const writes = writesOf(binding);
      const values = writes.flatMap(valuesOf);
      if (values.includes(undefined) || writes.length === 0) sources.push(site);
      else for (const value of values) pending.push(value!);
      seen.add(binding);
    }
  }
  return sources;
}

/** The one function that the callee can be. */
export function functionAt(scopes: FileScopes, callee: t.Node): FunctionUnit | undefined {
  const binding = certainBindingOf(scopes.referenceOf.get(callee));
  if (!binding) return 'params' in callee ? (scopes.unitOf.get(callee) as FunctionUnit) : undefined;
  const writes = writesOf(binding);
  if (binding.exposed || writes.length + binding.functions.length !== 1) return undefined;
  if (writes.length === 0) return binding.functions[0];
  const value = isPlain(binding) && valueOf(writes[0]);
  const node = value && unwrap(value.node);
  return node && 'params' in node ? (scopes.unitOf.get(node) as FunctionUnit) : undefined;
}

/** The expressions that the function returns. */
export function resultsOf({ body }: FunctionUnit): t.Node[] {
  return body.type === 'BlockStatement' ? returnsIn(body.body).flatMap(({ argument }) => argument ?? []) : [body];
}

/** Whether its arguments reach it by their parameters alone, each by the one in its place. */
export function takesArgumentsInOrder({ node, scopes, containsEval }: FunctionUnit): boolean {
  const isSimple = (node.params as t.Node[]).every((param) => param.type === 'Identifier' && param.name !== 'this');
  return isSimple && !containsEval && !scopes.some(({ bindings }) => bindings.has('arguments'));
}

/** The parameter that receives the argument. */
function parameterFor(scopes: FileScopes, call: t.Node, argument: t.Node): t.Node | undefined {
  if (call.type !== 'CallExpression' || call.arguments.some(({ type }) => type === 'SpreadElement')) return undefined;
  const callee = functionAt(scopes, unwrap(call.callee));
  const index = (call.arguments as t.Node[]).indexOf(argument);
  return callee && takesArgumentsInOrder(callee) ? callee.node.params[index] : undefined;
}

/** The expressions that may have the value and whose parents do more than hand it on, or undefined if other files may see it. */
export function usesOf(scopes: FileScopes, origin: Site): Site[] | undefined {
  const [reached, uses] = [new Set([origin]), [] as Site[]];
  for (const site of reached) {
    const parent = site.parent!;
    const target = targetOf(parent.node, site.node) ?? parameterFor(scopes, parent.node, site.node);
    if (passesOn(parent.node, site.node)) reached.add(parent);
    else if (target?.type !== 'Identifier') uses.push(site);
    else {
      const binding = plainBindingAt(scopes, target);
      if (!binding || binding.exported) return undefined;
      for (const reference of binding.references)
        if (reference.access !== 'declare' && reference.access !== 'write') reached.add(reference.site);
    }
    if (target && parent.node.type === 'AssignmentExpression') reached.add(parent);
  }
  return uses;
}

/** Every call of the function, or undefined if it may have others. */
export function callsOf(scopes: FileScopes, unit: FunctionUnit): Site[] | undefined {
  const own = unit.scopes[0].kind === 'name' ? [...unit.scopes[0].bindings.values()] : [];
  const { binding, outerScope, node } = unit;
  // Sloppy mode copies a block's function to a variable outside the block.
  if (node.type === 'FunctionDeclaration' && (!binding || !/^(body|program)$/.test(outerScope!.kind))) return undefined;
  const names = binding ? [binding] : own;
  if (names.some(({ exposed, exported }) => exposed || exported) || 'key' in node) return undefined;
  const origins = names.flatMap(({ references }) => references.map(({ site }) => site));
  const uses = (binding ? origins : [unit.site, ...origins]).flatMap((origin) => usesOf(scopes, origin));
  const isCalled = (use: Site | undefined): use is Site =>
    use?.parent!.node.type === 'CallExpression' && use.parent!.node.callee === use.node;
  return uses.every(isCalled) ? uses.map(({ parent }) => parent!) : undefined;
}

/** Whether the parent only tests, compares or drops the value, or lists its keys. */
export function isOnlyTested({ node, parent }: Site): boolean {
  const user = parent!.node;
  if (user.type === 'BinaryExpression') return /^([=!]==?|in)$/.test(user.operator);
  if (user.type === 'UnaryExpression') return /^(!|typeof|void)$/.test(user.operator);
  if (user.type === 'ForInStatement') return user.right === node;
  if (user.type === 'SequenceExpression') return user.expressions.at(-1) !== node;
  return user.type === 'ExpressionStatement' || ('test' in user && user.test === node);
}
