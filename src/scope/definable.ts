/**
 * Globals that a build may define, as in `define: { 'CONFIG.step': 2 }`. It finds such a value only where the whole
 * path is spelled, and so does TypeScript the member of a `const enum`.
 */
import type * as t from '@babel/types';
import { memberNameOf, unwrap, userOf } from './syntax';
import type { FileScopes } from './types';

/** Every engine has had these since ES5, so no build defines them. */
export const ES5_GLOBALS = new Set(
  `undefined NaN Infinity Array Boolean Date Error Function JSON Math Number Object RegExp String
  isFinite isNaN parseFloat parseInt`.split(/\s+/),
);
const LATER_GLOBALS =
  /^(Symbol|Reflect|BigInt|Promise|Map|Set|Atomics|Intl|ArrayBuffer|\w+(8|16|32|64)(Clamped)?Array)$/;

/** Free in the source, even where we analyse it inside a CommonJS wrapper. */
export const COMMONJS_NAMES = new Set(['exports', 'require', 'module', '__filename', '__dirname']);

/** Whether the expression is such a global, an enum or a namespace, or a path of names from one. */
export function isDefinable({ referenceOf }: FileScopes, expression: t.Node): boolean {
  let root = unwrap(expression);
  while (memberNameOf(root) !== undefined) root = unwrap((root as t.MemberExpression).object);
  if (root.type === 'MetaProperty') return root.meta.name === 'import';
  const reference = root.type === 'Identifier' && referenceOf.get(root);
  if (!reference) return false;
  if (reference.binding) return reference.binding.kind === 'enum';
  return !ES5_GLOBALS.has(reference.node.name) && !LATER_GLOBALS.test(reference.node.name);
}

/** Whether a tool would miss this mention of a name if a variable stood in for it. */
export function mustBeSpelled(scopes: FileScopes, name: t.Node | undefined): boolean {
  const reference = name && scopes.referenceOf.get(name);
  if (!reference || !isDefinable(scopes, name)) return false;
  const node = userOf(reference.site);
  const target = node.type === 'VariableDeclarator' ? node.id : node.type === 'AssignmentExpression' ? node.left : null;
  // AMD's `define` is matched wherever it stands.
  return reference.node.name === 'define' || memberNameOf(node) !== undefined || target?.type === 'ObjectPattern';
}
