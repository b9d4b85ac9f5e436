/** The syntax by which a bundler finds the modules that a file loads, and what it takes from them. */
import type * as t from '@babel/types';
import { isMember, lastNameOf, memberNameOf, unwrap } from './syntax';
import type { Binding, FileScopes } from './types';

/** The value of the declarator that declares the binding, by itself or in a pattern. */
function initialiserOf({ references }: Binding): t.Node | undefined {
  let site = references.find(({ access }) => access === 'declare')?.site.parent;
  while (site && /Pattern$|^(ObjectProperty|RestElement)$/.test(site.node.type)) site = site.parent;
  return site?.node.type === 'VariableDeclarator' && site.node.init ? unwrap(site.node.init) : undefined;
}

/** `require`, `module.require` or `createRequire(…)`. */
function isRequire(node: t.Node): boolean {
  if (node.type === 'Identifier') return node.name === 'require';
  if (isMember(node))
    return memberNameOf(node) === 'require' && (unwrap(node.object) as t.Identifier).name === 'module';
  if (node.type !== 'CallExpression') return false;
  const callee = unwrap(node.callee);
  return lastNameOf(callee) === 'createRequire';
}

const aliases = new WeakMap<Binding, boolean>();

function isLoader({ referenceOf }: FileScopes, node: t.Node): boolean {
  if (node.type === 'Import' || isRequire(node)) return true;
  const binding = node.type === 'Identifier' ? referenceOf.get(node)?.binding : undefined;
  if (!binding || binding.kind === 'function' || binding.kind === 'param') return false;
  if (!aliases.has(binding)) aliases.set(binding, isRequire(initialiserOf(binding) ?? node));
  return aliases.get(binding)!;
}

/** Whether it is `import(…)`, or a call of a `require` or of one of its methods. */
export function isLoad(scopes: FileScopes, node: t.Node): boolean {
  if (node.type !== 'CallExpression' && node.type !== 'OptionalCallExpression') return node.type === 'ImportExpression';
  const callee = unwrap(node.callee);
  return isLoader(scopes, callee) || (isMember(callee) && isLoader(scopes, unwrap(callee.object)));
}

/** Whether it is declared as a `require`, a module or a part of one. Bundlers follow such a variable by its declaration. */
export function holdsModule(scopes: FileScopes, binding: Binding): boolean {
  let value = initialiserOf(binding);
  if (value && isRequire(value)) return true;
  while (value && (isMember(value) || value.type === 'AwaitExpression'))
    value = unwrap(isMember(value) ? value.object : value.argument);
  return value !== undefined && isLoad(scopes, value);
}

/** Whether it is an import, also one that a compiler has lowered to `interop(require(…))`. */
export function seemsImported(scopes: FileScopes, binding: Binding): boolean {
  if (binding.kind === 'import' || holdsModule(scopes, binding)) return true;
  const value = initialiserOf(binding);
  return value?.type === 'CallExpression' && value.arguments.some((argument) => isLoad(scopes, argument));
}
