/**
 * The helper with which esbuild fills a namespace object. It keeps the functions as getters, and calls none of them:
 *
 *   var __defProp = Object.defineProperty;
 *   var __export = (target, all) => {
 *     for (var name in all) __defProp(target, name, { get: all[name], enumerable: true });
 *   };
 */
import type * as t from '@babel/types';
import { staticKey, unwrap } from '../scope/syntax';
import type { Binding } from '../scope/types';
import type { Builtins } from './builtins';
import type { FileIndex } from './file-index';
import { stepOf } from './places';

export function isExportHelper(binding: Binding, file: FileIndex, builtins: Builtins): boolean {
  const helper = soleSource(binding, file);
  if (helper?.type !== 'ArrowFunctionExpression' || helper.async || helper.params.length !== 2) return false;
  const loop = soleStatement(helper.body);
  if (loop?.type !== 'ForInStatement' || loop.left.type !== 'VariableDeclaration') return false;
  const statement = soleStatement(loop.body);
  const call = statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (call?.type !== 'CallExpression' || call.arguments.length !== 3) return false;

  const [target, all] = helper.params;
  const [{ id: name, init }] = loop.left.declarations;
  const names = [target, all, name].map((node) => file.bindingAt(node));
  if (init || new Set(names).size !== 3 || names.includes(undefined)) return false;
  const isSame = (a: t.Node, b: t.Node): boolean => file.bindingAt(a) === file.bindingAt(b);
  const [object, key, descriptor] = call.arguments;
  if (!isSame(loop.right, all) || !isSame(object, target) || !isSame(key, name)) return false;

  const define = soleSource(file.bindingAt(call.callee), file);
  if (!define || !builtins.isOriginal('defineProperty', define) || descriptor.type !== 'ObjectExpression') return false;
  return descriptor.properties.every((field) => {
    if (field.type !== 'ObjectProperty') return false;
    const { value } = field;
    const fieldName = staticKey(field.key, field.computed);
    if (fieldName === 'enumerable') return isFlag(value);
    return (
      fieldName === 'get' &&
      value.type === 'MemberExpression' &&
      value.computed &&
      isSame(value.object, all) &&
      isSame(value.property, name)
    );
  });
}

/** The expression that gives a variable the only value that it can have, but for `undefined`. */
function soleSource(binding: Binding | undefined, file: FileIndex): t.Node | undefined {
  if (!binding || binding.exposed || !(binding.kind === 'const' || file.startsUndefined(binding))) return undefined;
  const writes = file.writesOf(binding);
  const source = writes.length === 1 ? file.sourceOf(stepOf(writes[0])) : undefined;
  return source && unwrap(source.site.node);
}

/** `true`, or a minifier's `!0`. */
function isFlag(node: t.Node): boolean {
  return node.type === 'BooleanLiteral' || (node.type === 'UnaryExpression' && node.argument.type === 'NumericLiteral');
}

function soleStatement(body: t.Node): t.Node | undefined {
  if (body.type !== 'BlockStatement') return body;
  return body.body.length === 1 ? body.body[0] : undefined;
}
