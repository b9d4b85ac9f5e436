/** Methods: the functions that the file stores under a property name, and where each one can be got hold of. */
import type * as t from '@babel/types';
import { forEachChild, isDecorated, propertyName, staticKey, unwrap } from './syntax';
import type { FunctionUnit, Scope, Site, Unit } from './types';

export interface Method {
  name: string;
  unit: FunctionUnit;
  /** The same for the methods of one class, object literal or prototype. */
  family: unknown;
  /** Whether it is seen to be put on a prototype. */
  isInherited: boolean;
}

export const keyOfMember = ({ key, computed }: { key: t.Node; computed?: boolean }): string | undefined =>
  propertyName(key, computed);

function pathOf(node: t.Node): string {
  if (node.type === 'MemberExpression') return `${pathOf(node.object)}.${staticKey(node.property, node.computed)}`;
  return node.type === 'Identifier' ? node.name : node.type;
}

const isPrototype = (node: t.Node): boolean => /proto/i.test(pathOf(node));

/** The name in `{ key: 'next', value: function next() {} }`, which is how Babel lowers a method. */
function describedName(descriptor: t.ObjectExpression): string | undefined {
  const [first] = descriptor.properties;
  const isKey = first.type === 'ObjectProperty' && keyOfMember(first) === 'key';
  return isKey && first.value.type === 'StringLiteral' ? first.value.value : undefined;
}

function storesOf(unit: FunctionUnit, { node, parent }: Site): Method[] {
  const holder = parent!.node;
  if (holder.type === 'AssignmentExpression' && holder.operator === '=' && holder.right === node) {
    const { left } = holder;
    const name = left.type === 'MemberExpression' && staticKey(left.property, left.computed);
    if (!name) return [];
    const family = `${unit.parent!.start} ${pathOf(left.object)}`;
    return [{ name, unit, family, isInherited: isPrototype(left.object) }, ...storesOf(unit, parent!)];
  }
  const name = holder.type === 'ObjectProperty' && holder.value === node && keyOfMember(holder);
  const literal = parent!.parent;
  if (!name || literal?.node.type !== 'ObjectExpression') return [];
  const described = name === 'value' && describedName(literal.node);
  const user = literal.parent!.node;
  if (described) return [{ name: described, unit, family: user, isInherited: true }];
  return [{ name, unit, family: literal.node, isInherited: false }];
}

const known = new WeakMap<FunctionUnit, Method[]>();

export function methodsOf(unit: FunctionUnit): Method[] {
  let methods = known.get(unit);
  if (!methods) known.set(unit, (methods = findMethods(unit)));
  return methods;
}

function findMethods(unit: FunctionUnit): Method[] {
  const { node, site, binding } = unit;
  if (binding) return binding.references.flatMap((reference) => storesOf(unit, reference.site));
  if (!('key' in node)) return storesOf(unit, site);
  const name = node.kind === 'method' && keyOfMember(node);
  return name ? [{ name, unit, family: site.parent!.node, isInherited: node.type !== 'ObjectMethod' }] : [];
}

/** The body of the class whose private names the function sees first. */
export function classAround({ site }: FunctionUnit): t.ClassBody | undefined {
  let outer = site.parent;
  while (outer && outer.node.type !== 'ClassBody') outer = outer.parent;
  return outer?.node as t.ClassBody | undefined;
}

/** TypeScript may move the initialiser of a field into the constructor, and renames none of that one's variables. */
export function mayBeHiddenByConstructor(name: string, user: Unit): boolean {
  const declaresIt = ({ node, scopes }: Unit): boolean =>
    (node as t.ClassMethod).kind === 'constructor' && scopes.slice(0, 2).some(({ bindings }) => bindings.has(name));
  for (let unit = user; unit.parent; unit = unit.parent) {
    const isField = unit.kind === 'initializer' && 'key' in unit.node && !(unit.node as t.ClassProperty).static;
    if (isField && unit.parent.children.some(declaresIt)) return true;
  }
  return false;
}

/** What is known of a computed key. */
export type KeyFinder = (key: t.Node) => string | symbol | undefined;

/** Whether the member is certainly what a read of its key gives, at the moment that its class or literal is complete. */
function isFinal(member: t.Node, members: readonly t.Node[], computedKeyOf: KeyFinder): boolean {
  const keyOf = (other: t.Node): ReturnType<KeyFinder> =>
    'key' in other ? (keyOfMember(other as t.ClassMethod) ?? computedKeyOf(other.key)) : undefined;
  const isStatic = (other: t.Node): boolean => (other as t.ClassMethod).static === true;
  // A class's static members are not on its prototype.
  const keys = members.filter((other) => isStatic(other) === isStatic(member)).map(keyOf);
  return !keys.includes(undefined) && keys.filter((key) => key === keyOf(member)).length === 1;
}

/** Whether the expression, and any function in it that a getter or a conversion might run, cannot get hold of the class. */
function isInert(node: t.Node, className: string | undefined): boolean {
  if (/^(Decorator|StaticBlock|ThisExpression|Super|JSXElement|JSXFragment)$/.test(node.type)) return false;
  if (node.type === 'Identifier') return node.name !== className;
  if (/^(Call|OptionalCall|New|Assignment|Update|TaggedTemplate)Expression$|^SpreadElement$/.test(node.type))
    return false;
  let inert = true;
  forEachChild(node, (child) => void (inert &&= isInert(child, className)));
  return inert;
}

/** Whether a computed key, or a part of the `extends` clause, could hand out a closure over the class, for a static initialiser to set off. */
function mayLeak(node: t.Node, className: string | undefined): boolean {
  if (node.type === 'Identifier' || node.type === 'JSXIdentifier') return node.name === className;
  if (node.type === 'MemberExpression' && !node.computed) return mayLeak(node.object, className);
  let leaks = false;
  forEachChild(node, (child) => void (leaks ||= mayLeak(child, className)));
  return leaks;
}

/** Whether defining the member runs no code that could change its class. */
function leavesClassAlone(member: t.ClassBody['body'][number], className: string | undefined): boolean {
  if (member.type === 'StaticBlock' || isDecorated(member)) return false;
  if ('computed' in member && member.computed && mayLeak(member.key, className)) return false;
  const value = 'value' in member && member.static ? member.value : undefined;
  return !value || 'params' in value || isInert(value, className);
}

export interface Capture {
  /** `value`: an expression that gives the function. Otherwise the function is read back from its class or literal. */
  kind: 'declaration' | 'value' | 'literal' | 'class';
  node: t.Node;
  /** The method itself, where `node` is its class. */
  member?: t.Node;
  /** The class or the assignment that defines it, if it is one of those. */
  definition?: Site;
  /** The top scope of the function or module in which the method is defined. */
  scope: Scope;
}

function captureIn({ node, site, binding }: FunctionUnit, keyOf: KeyFinder): Omit<Capture, 'scope'> | undefined {
  if (binding) {
    const isFixed = binding.kind === 'function' && binding.functions.length === 1 && !binding.exposed;
    return isFixed && binding.references.every(({ access }) => access === 'read')
      ? { kind: 'declaration', node }
      : undefined;
  }
  const parent = site.parent!;
  if (parent.node.type === 'ClassBody') {
    const definition = parent.parent!.node as t.Class;
    const members = parent.node.body;
    const isPlain =
      !definition.decorators?.length &&
      !(definition.superClass && mayLeak(definition.superClass, definition.id?.name)) &&
      members.every((member) => leavesClassAlone(member, definition.id?.name)) &&
      isFinal(node, members, keyOf);
    const holder = parent.parent!.parent!.node;
    const hasVariable = definition.type === 'ClassDeclaration' ? definition.id : holder.type === 'VariableDeclarator';
    return isPlain && hasVariable && node.type === 'ClassMethod'
      ? { kind: 'class', node: definition, member: node, definition: parent.parent }
      : undefined;
  }
  if (parent.node.type === 'AssignmentExpression') return { kind: 'value', node, definition: parent };
  if (node.type === 'FunctionExpression' && node.id) return { kind: 'value', node };
  const member = node.type === 'ObjectMethod' ? site : parent;
  const literal = member.parent!;
  if (literal.node.type !== 'ObjectExpression' || !isFinal(member.node, literal.node.properties, keyOf))
    return undefined;
  if (literal.node.properties.some(isDecorated)) return undefined;
  // Tools find a CommonJS module's exports by the shape of this very assignment.
  const user = literal.parent!.node;
  const isExports = user.type === 'AssignmentExpression' && pathOf(unwrap(user.left)) === 'module.exports';
  return isExports ? undefined : { kind: 'literal', node: member.node };
}

/** Whether a `var` can be added to the scope, unseen by other scripts and by `eval`. */
export function takesVariables({ kind, unit }: Scope): boolean {
  if (unit.containsEval) return false;
  if (kind === 'program') return unit.node.type === 'Program' && unit.node.sourceType === 'module';
  return kind === 'body' && unit.kind === 'function';
}

export const topScopeOf = ({ scopes }: Unit): Scope | undefined =>
  scopes.find(({ kind }) => kind === 'body' || kind === 'program');

/** Whether no loop or `with` lies between the two. Whoever sees a variable of `scope` then sees the very scopes that `unit` closes over. */
export function isMadeOnceIn(unit: FunctionUnit, scope: Scope): boolean {
  for (let site = unit.site; site.node !== scope.node; site = site.parent!) {
    if (site.node === scope.unit.node || /^(For\w*|While|DoWhile|With)Statement$|^TSModule/.test(site.node.type))
      return false;
  }
  return true;
}

/** How a variable can be given the function. */
export function captureOf(unit: FunctionUnit, keyOf: KeyFinder): Capture | undefined {
  const scope = topScopeOf(unit.parent!.kind === 'class' ? unit.parent!.parent! : unit.parent!);
  const capture = scope && takesVariables(scope) && isMadeOnceIn(unit, scope) ? captureIn(unit, keyOf) : undefined;
  return capture && { ...capture, scope: scope! };
}
