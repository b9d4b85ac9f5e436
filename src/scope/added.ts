/** Top-level bindings that other plugins have added, such as Babel's helpers. Those plugins may yet add uses. */
import type * as t from '@babel/types';
import { unwrap } from './syntax';
import type { Binding, FileScopes, Reference } from './types';

export interface TopLevel {
  /** The program, or the body of the wrapper that stands for it. */
  node: t.Node;
  /** What it declared before any plugin ran. */
  parsedNames: ReadonlySet<string>;
}

/** A function can only gain calls, so it can still be inlined. Any other variable may be assigned or changed too. */
export function markAddedBindings(scopes: FileScopes, { node, parsedNames }: TopLevel): void {
  for (const binding of scopes.scopeOf.get(node)!.bindings.values()) {
    if (parsedNames.has(binding.name) || binding.kind === 'import' || holdsSourceValue(binding)) continue;
    binding.exported = true;
    if (!holdsFunction(binding)) binding.exposed = true;
  }
}

/** Lowering renames the source's variables, and keeps its values in temporaries. Neither gains uses afterwards. */
function holdsSourceValue({ references }: Binding): boolean {
  const declarator = references.find(({ access }) => access === 'declare')?.site.parent!.node;
  return (
    declarator?.type === 'VariableDeclarator' &&
    Boolean(declarator.init?.loc) &&
    /^(Object|Array)Expression$|Literal$/.test(declarator.init!.type)
  );
}

export function holdsFunction({ kind, references }: Binding): boolean {
  return kind === 'function' || references.some(isDeclaredAsFunction);
}

function isDeclaredAsFunction({ access, site }: Reference): boolean {
  const declarator = site.parent!.node;
  if (access !== 'declare' || declarator.type !== 'VariableDeclarator' || !declarator.init) return false;
  const { type } = unwrap(declarator.init);
  return type === 'FunctionExpression' || type === 'ArrowFunctionExpression';
}
