/** The shapes in which property descriptors are written. */
import type * as t from '@babel/types';
import { propertyName } from '../scope/syntax';
import { isAssignment, type FileScopes, type Site } from '../scope/types';

const DESCRIPTOR_FIELDS = new Set(['get', 'set', 'enumerable', 'configurable', 'key']);

export const fieldNameOf = (part: t.ObjectExpression['properties'][number]): string | undefined =>
  part.type === 'SpreadElement' ? undefined : propertyName(part.key, part.computed);

export const isSpelledOut = (node: t.Node): node is t.ObjectExpression =>
  node.type === 'ObjectExpression' && node.properties.every((part) => fieldNameOf(part) !== undefined);

const isAccessorField = (part: t.ObjectExpression['properties'][number]): boolean =>
  /^[gs]et$/.test(fieldNameOf(part) ?? '') && !(part.type === 'ObjectProperty' && part.value.type.endsWith('Literal'));

export const hasAccessorField = (node: t.Node): node is t.ObjectExpression =>
  node.type === 'ObjectExpression' && node.properties.some(isAccessorField);

export function isAccessorDescriptor(node: t.Node): boolean {
  if (!hasAccessorField(node)) return false;
  return node.properties.every((part) => part.type === 'SpreadElement' || DESCRIPTOR_FIELDS.has(fieldNameOf(part)!));
}

function isInLoop({ node, parent }: Site): boolean {
  if (/^(For\w*|While|DoWhile)Statement$/.test(node.type)) return true;
  return parent !== undefined && !('params' in node) && isInLoop(parent);
}

/** Whether a closure sees one value under this name. The turns of a loop share a `var`. */
export function isSettled(scopes: FileScopes, name: t.Node): boolean {
  const binding = scopes.referenceOf.get(name)?.binding;
  if (!binding || binding.references.some(isAssignment)) return false;
  const declarations = binding.references.filter(({ access }) => access === 'declare');
  return declarations.length < 2 && !(binding.kind === 'var' && declarations.some(({ site }) => isInLoop(site)));
}

/** The key in `{ get() { return module[key]; } }`, by which bundlers pass an export on. */
export function forwardedKeyOf(scopes: FileScopes, { properties }: t.ObjectExpression): t.Node | undefined {
  const getter = properties.find((part) => fieldNameOf(part) === 'get');
  const code = getter?.type === 'ObjectProperty' ? getter.value : getter;
  if (!code || !('params' in code) || properties.some((part) => fieldNameOf(part) === 'set')) return undefined;
  const { body } = code as t.Function;
  const [first] = body.type === 'BlockStatement' ? body.body : [body];
  const result = first?.type === 'ReturnStatement' ? first.argument : first;
  if (result?.type !== 'MemberExpression' || !result.computed) return undefined;
  return isSettled(scopes, result.object) && isSettled(scopes, result.property) ? result.property : undefined;
}
