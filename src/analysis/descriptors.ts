/** The shapes in which property descriptors are written. */
import type * as t from '@babel/types';
import { memberOn, roleOf } from '../facts/places';
import { destinationsOf, targetOf } from '../scope/destinations';
import { functionAt, isOnlyTested, resultsOf, usesOf } from '../scope/flow';
import { isInLoop } from '../scope/sites';
import { memberNameOf, propertyName, unwrap } from '../scope/syntax';
import { isAssignment, type Binding, type FileScopes, type Site } from '../scope/types';
import { possibleSourcesOf } from './possible-keys';

const DESCRIPTOR_FIELDS = new Set(['get', 'set', 'enumerable', 'configurable', 'key']);

export const fieldNameOf = (part: t.ObjectExpression['properties'][number]): string | undefined =>
  part.type === 'SpreadElement' ? undefined : propertyName(part.key, part.computed);

/** A computed key or a spread, or a prototype from which a `get` may be inherited. */
function isHiddenField(part: t.ObjectExpression['properties'][number]): boolean {
  const name = fieldNameOf(part);
  return name === undefined || (name === '__proto__' && (part as t.ObjectProperty).value?.type !== 'NullLiteral');
}

export const isSpelledOut = (node: t.Node): node is t.ObjectExpression =>
  node.type === 'ObjectExpression' && !node.properties.some(isHiddenField);

/** A minifier writes `false` as `!1`. An undefined getter does make an accessor. */
const isNoGetter = (value: t.Node): boolean =>
  value.type.endsWith('Literal') || (value.type === 'UnaryExpression' && value.operator === '!');

const isAccessorField = (part: t.ObjectExpression['properties'][number]): boolean =>
  /^[gs]et$/.test(fieldNameOf(part) ?? '') && !(part.type === 'ObjectProperty' && isNoGetter(part.value));

export const hasAccessorField = (node: t.Node): node is t.ObjectExpression =>
  node.type === 'ObjectExpression' && node.properties.some(isAccessorField);

export function isAccessorDescriptor(node: t.Node): boolean {
  if (!hasAccessorField(node)) return false;
  return node.properties.every((part) => part.type === 'SpreadElement' || DESCRIPTOR_FIELDS.has(fieldNameOf(part)!));
}

/** Babel lowers a class's accessor to `{ key: 'name', get() {} }`. */
export function ownKeyOf(descriptor: t.ObjectExpression): t.Node | undefined {
  const key = descriptor.properties.find((part) => fieldNameOf(part) === 'key');
  return key?.type === 'ObjectProperty' && isAccessorDescriptor(descriptor) ? key.value : undefined;
}

export const seenUsesOf = (scopes: FileScopes, origin: Site): Site[] =>
  usesOf(scopes, origin) ?? destinationsOf(scopes, [origin]);

/** A use such as `descriptor[kind] = fn`. */
function storesComputedField(use: Site): boolean {
  const field = memberOn(use);
  return field !== undefined && memberNameOf(field.node) === undefined && /^(store|change)$/.test(roleOf(field));
}

export const getsComputedField = (scopes: FileScopes, origin: Site): boolean =>
  seenUsesOf(scopes, origin).some(storesComputedField);

/** The arguments of `Object.assign`, which gives the first the fields of them all. */
const mergedBy = (call: t.Node): t.Node[] =>
  call.type === 'CallExpression' && memberNameOf(unwrap(call.callee)) === 'assign' ? call.arguments : [];

/** Whether the descriptor is made in a way that can give it a `get` or a `set` without spelling either. */
export function hidesFields(scopes: FileScopes, descriptor: t.Node, seen = new Set<Binding | t.Node>()): boolean {
  const node = unwrap(descriptor);
  const hides = (inner: t.Node): boolean => hidesFields(scopes, inner, seen);
  switch (node.type) {
    case 'NewExpression':
      return true;
    case 'ObjectExpression':
      return node.properties.some((part) =>
        part.type === 'SpreadElement' ? hides(part.argument) : isHiddenField(part),
      );
    case 'ConditionalExpression':
      return hides(node.consequent) || hides(node.alternate);
    case 'LogicalExpression':
      return hides(node.left) || hides(node.right);
    case 'AssignmentExpression':
      return hides(node.right);
    case 'SequenceExpression':
      return hides(node.expressions.at(-1)!);
    case 'CallExpression': {
      const callee = seen.has(node) ? undefined : functionAt(scopes, unwrap(node.callee));
      seen.add(node);
      return (callee ? resultsOf(callee) : mergedBy(node)).some(hides);
    }
    default:
  }
  const { binding, site: read } = scopes.referenceOf.get(node) ?? {};
  if (!binding || seen.has(binding)) return false;
  seen.add(binding);
  const isMergedInto = (use: Site): boolean => mergedBy(use.parent!.node)[0] === use.node && hides(use.parent!.node);
  const isFilled = (site: Site): boolean =>
    seenUsesOf(scopes, site).some((use) => storesComputedField(use) || isMergedInto(use));
  const isHidden = (given: Site): boolean =>
    hides(given.node) || (given.node.type === 'ObjectExpression' && isFilled(given));
  if (binding.kind === 'param' && possibleSourcesOf(scopes, read!).some(isHidden)) return true;
  return binding.references.some(({ access, site }) => {
    if (access === 'read') return isFilled(site);
    const user = site.parent!.node;
    const value = user.type === 'VariableDeclarator' ? user.init : 'right' in user && user.right;
    return value && targetOf(user, value) === site.node && hides(value);
  });
}

/** Whether this use of a descriptor only tests it, or touches a field in a way that cannot give it a getter or a setter. */
export function leavesFieldsAlone(use: Site): boolean {
  const { node, parent } = use.parent!;
  const name = memberNameOf(node) ?? '';
  if (/^(value|writable|enumerable|configurable)$/.test(name))
    return !('callee' in parent!.node && parent!.node.callee === node);
  return (
    isOnlyTested(use) ||
    (/^[gs]et$/.test(name) && (isOnlyTested(use.parent!) || parent!.node.type === 'LogicalExpression'))
  );
}

/** Whether a closure sees one value under this name. The turns of a loop share a `var`. */
export function isSettled(scopes: FileScopes, name: t.Node): boolean {
  const binding = scopes.referenceOf.get(name)?.binding;
  if (!binding || binding.references.some(isAssignment)) return false;
  const declarations = binding.references.filter(({ access }) => access === 'declare');
  return declarations.length < 2 && !(binding.kind === 'var' && declarations.some(({ site }) => isInLoop(site)));
}

/** The key in `{ get() { return module[key]; } }`, by which bundlers pass an export on. */
export function forwardedKeyOf(scopes: FileScopes, descriptor: t.ObjectExpression): t.Node | undefined {
  const { properties } = descriptor;
  if (!isSpelledOut(descriptor)) return undefined;
  const getter = properties.find((part) => fieldNameOf(part) === 'get');
  const code = getter?.type === 'ObjectProperty' ? getter.value : getter;
  if (!code || !('params' in code) || properties.some((part) => fieldNameOf(part) === 'set')) return undefined;
  const { body } = code as t.Function;
  const [first] = body.type === 'BlockStatement' ? body.body : [body];
  const result = first?.type === 'ReturnStatement' ? first.argument : first;
  if (result?.type !== 'MemberExpression' || !result.computed) return undefined;
  return isSettled(scopes, result.object) && isSettled(scopes, result.property) ? result.property : undefined;
}
