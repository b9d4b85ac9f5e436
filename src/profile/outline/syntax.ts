/** The view of the AST that profiles take: what runs, without types, parentheses or layout. */
import * as t from '@babel/types';
import { isWrapper } from '../../scope/syntax';

const TYPE_FIELDS = new Set([
  'typeAnnotation',
  'returnType',
  'typeParameters',
  'typeArguments',
  'superTypeParameters',
  'superTypeArguments',
  'implements',
  'predicate',
  'variance',
]);

const childKeysByType = new Map<string, string[]>();

/** The fields of a node that hold code, in source order. */
export function childKeys(node: t.Node): string[] {
  let keys = childKeysByType.get(node.type);
  if (!keys) {
    keys = (t.VISITOR_KEYS[node.type] ?? []).filter((key) => !TYPE_FIELDS.has(key));
    childKeysByType.set(node.type, keys);
  }
  return keys;
}

type Field = t.Node | (t.Node | null)[] | null | undefined;

export function fieldsOf(node: t.Node): Record<string, Field> {
  return node as unknown as Record<string, Field>;
}

export function childrenOf(node: t.Node): t.Node[] {
  const children: t.Node[] = [];
  for (const key of childKeys(node)) {
    const field = fieldsOf(node)[key];
    for (const child of Array.isArray(field) ? field : [field]) if (child) children.push(child);
  }
  return children;
}

/** Looks through casts and parentheses. */
export function unwrap(node: t.Node): t.Node {
  if (node.type === 'TSParameterProperty') return node.parameter;
  return isWrapper(node) ? unwrap(node.expression) : node;
}

/** Whether the node leaves nothing behind once types and formatting are gone. */
export function isErased(node: t.Node): boolean {
  switch (node.type) {
    case 'EmptyStatement':
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSDeclareFunction':
    case 'TSDeclareMethod':
    case 'TSIndexSignature':
    case 'TypeAlias':
    case 'OpaqueType':
    case 'InterfaceDeclaration':
      return true;
    case 'Identifier':
      return node.name === 'this';
    case 'JSXText':
      return node.value.trim() === '';
    case 'JSXExpressionContainer':
      return (
        t.isJSXEmptyExpression(node.expression) || (t.isStringLiteral(node.expression) && node.expression.value === ' ')
      );
    default:
      return 'declare' in node && node.declare === true;
  }
}

/** Field initialisers and static blocks run apart from the function around them, and enums are worked out when compiled. */
export function runsApart(node: t.Node): boolean {
  return (t.isProperty(node) && !t.isObjectProperty(node)) || t.isStaticBlock(node) || t.isTSEnumDeclaration(node);
}

/** Drops the suffix with which bundlers keep the names of two modules apart. */
export function withoutBundlerSuffix(name: string): string {
  return name.replace(/(?<=.)\$[0-9a-z]$|(?<=.)\$\d\w$/, '');
}

/** The name of a property whose key is not computed, however it is quoted. */
export function keyName(key: t.Node): string | undefined {
  if (t.isIdentifier(key)) return key.name;
  if (t.isPrivateName(key)) return `#${key.id.name}`;
  return t.isStringLiteral(key) || t.isNumericLiteral(key) ? String(key.value) : undefined;
}
