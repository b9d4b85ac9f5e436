import type * as t from '@babel/types';
import { staticKey } from '../scope/syntax';

const ANONYMOUS = '(anonymous)';

/** The name that a reader would call the function by. `holder` is its parent, parentheses and casts aside. */
export function nameOfFunction(node: t.Function, holder: t.Node): string {
  if ('key' in node) return nameOfKey(node.key, node.computed);
  if ('id' in node && node.id) return node.id.name;
  switch (holder.type) {
    case 'VariableDeclarator':
      return nameOfTarget(holder.id);
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return nameOfTarget(holder.left);
    case 'ObjectProperty':
    case 'ClassProperty':
    case 'ClassAccessorProperty':
      return nameOfKey(holder.key, holder.computed);
    case 'ClassPrivateProperty':
      return nameOfKey(holder.key, false);
    case 'JSXAttribute':
      return holder.name.type === 'JSXIdentifier' ? holder.name.name : ANONYMOUS;
    case 'ExportDefaultDeclaration':
      return 'default';
    default:
      return ANONYMOUS;
  }
}

function nameOfTarget(target: t.Node): string {
  if (target.type === 'Identifier') return target.name;
  return target.type === 'MemberExpression' ? nameOfKey(target.property, target.computed) : ANONYMOUS;
}

function nameOfKey(key: t.Node, computed: boolean | undefined): string {
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  return staticKey(key, computed) ?? `[${dottedName(key) ?? 'computed'}]`;
}

function dottedName(node: t.Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression') return undefined;
  const object = dottedName(node.object);
  const property = staticKey(node.property, node.computed);
  return object && property && `${object}.${property}`;
}
