/** Names that tell functions of the same structure apart, and that edits elsewhere leave alone. */
import * as t from '@babel/types';
import { keyName, unwrap, withoutBundlerSuffix } from './syntax';

const LONGEST_HINT = 40;

function spell(wrapped: t.Node): string {
  const node = unwrap(wrapped);
  if (t.isIdentifier(node)) return withoutBundlerSuffix(node.name);
  if (t.isThisExpression(node)) return 'this';
  if (t.isAssignmentPattern(node)) return spell(node.left);
  if (t.isMemberExpression(node) || t.isOptionalMemberExpression(node)) {
    return join(spell(node.object), keyName(node.property) ?? spell(node.property));
  }
  return '';
}

function join(owner: string, name: string): string {
  return owner && name ? `${owner}.${name}` : owner || name;
}

/** The name that a child takes from its place in `parent`, whose own place is called `parentPlace`. */
export function placeOf(child: t.Node, parent: t.Node, parentPlace: string): string {
  switch (parent.type) {
    case 'VariableDeclarator':
      return spell(parent.id);
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return spell(parent.left) || parentPlace;
    case 'ClassDeclaration':
    case 'ClassExpression':
      return parent.id ? spell(parent.id) : parentPlace;
    case 'ObjectProperty':
    case 'ClassProperty':
    case 'ClassPrivateProperty':
    case 'ClassAccessorProperty':
      return join(parentPlace, keyName(parent.key) ?? spell(parent.key));
    case 'JSXAttribute':
      return t.isJSXIdentifier(parent.name) ? join(parentPlace, parent.name.name) : parentPlace;
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression': {
      if (child === parent.callee) return parentPlace;
      const [first] = parent.arguments;
      // Only plain words are quoted: a path or an address in the source has no place in a profile.
      const hint = t.isStringLiteral(first) && /^[\p{L}\p{N} _-]*$/u.test(first.value) ? first.value : '';
      return join(parentPlace, `${spell(parent.callee).split('.').pop()}(${hint.slice(0, LONGEST_HINT)})`);
    }
    default:
      return parentPlace;
  }
}

export function nameOf(node: t.Function, place: string): string {
  if (t.isMethod(node)) {
    const key = keyName(node.key) ?? spell(node.key);
    return join(place, node.kind === 'get' || node.kind === 'set' ? `${node.kind} ${key}` : key);
  }
  if (t.isFunctionDeclaration(node)) return node.id ? spell(node.id) : 'default';
  return t.isFunctionExpression(node) && node.id ? join(place, spell(node.id)) : place;
}

/** The last word of a name: the part on which engines, coverage tools and we agree. Empty for a callback. */
export function shortNameOf(name: string): string {
  const words = name.replace(/\.constructor$/, '').split(/[.\s/]/);
  const last = words[words.length - 1];
  return /[()<>]/.test(last) ? '' : withoutBundlerSuffix(last);
}
