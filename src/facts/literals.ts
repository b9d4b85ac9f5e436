/** What an object or array literal holds when it is made, and whether it is frozen before anything else can see it. */
import type * as t from '@babel/types';
import { unwrap } from '../scope/syntax';
import type { Site } from '../scope/types';
import type { Builtins } from './builtins';
import type { FileIndex } from './file-index';
import { inside, setsPrototype, wrapped, type Place } from './places';
import type { Values } from './values';

export interface Contents {
  /** The expression or method under each key that is certainly a data property. */
  entries: Map<string, Place>;
  /** For an array without a spread. */
  length: number | undefined;
  hasAccessors: boolean;
  /** Whether a mere read or write can hand the object to other code: an accessor that uses `this`, or a prototype. */
  revealsItself: boolean;
}

export function contentsOf(literal: Place, file: FileIndex, values: Values): Contents {
  const contents: Contents = { entries: new Map(), length: undefined, hasAccessors: false, revealsItself: false };
  const { entries } = contents;
  const node = literal.site.node as t.ObjectExpression | t.ArrayExpression;
  if (node.type === 'ArrayExpression') {
    for (const [index, element] of node.elements.entries()) {
      if (element?.type === 'SpreadElement') return contents;
      if (element) entries.set(String(index), inside(literal, element));
    }
    return { ...contents, length: node.elements.length };
  }
  for (const entry of node.properties) {
    if (setsPrototype(entry)) {
      contents.revealsItself ||= (entry as t.ObjectProperty).value.type !== 'NullLiteral';
      continue;
    }
    const place = inside(literal, entry);
    const key = entry.type === 'SpreadElement' ? undefined : values.keyOf(place);
    const isAccessor = entry.type === 'ObjectMethod' && entry.kind !== 'method';
    contents.hasAccessors ||= isAccessor;
    contents.revealsItself ||= isAccessor && file.scopes.unitOf.get(entry)!.usesThis;
    // An unknown key may replace any earlier one.
    if (key === undefined) entries.clear();
    else if (isAccessor) entries.delete(key);
    else entries.set(key, entry.type === 'ObjectProperty' ? inside(place, entry.value) : place);
  }
  return contents;
}

export function isBornFrozen(literal: Place, file: FileIndex, builtins: Builtins): boolean {
  const isFirstArgument = ({ node, parent }: Site, method: 'freeze' | 'defineProperty'): boolean =>
    builtins.isCallOf(method, parent!.node) && parent!.node.arguments[0] === node;
  let site = wrapped(literal.site);
  if (isFirstArgument(site, 'defineProperty')) {
    // A bundler's namespace object, tagged on its way to being frozen.
    const [, key] = (site.parent!.node as t.CallExpression).arguments;
    if (!key || !builtins.isGlobalMember(key, 'Symbol', 'toStringTag')) return false;
    site = wrapped(site.parent!);
  }
  return isFirstArgument(site, 'freeze') || isFrozenByNextStatement(site.parent!, file, builtins);
}

/** `const table = {…}; Object.freeze(table);` */
function isFrozenByNextStatement(declarator: Site, file: FileIndex, builtins: Builtins): boolean {
  if (declarator.node.type !== 'VariableDeclarator') return false;
  const binding = file.bindingAt(declarator.node.id);
  let statement = declarator.parent!;
  // `using` first reads `[Symbol.dispose]`, which may be a getter.
  if (!binding || binding.exposed || binding.kind === 'using') return false;
  if ((statement.node as t.VariableDeclaration).declarations.at(-1) !== declarator.node) return false;
  if (statement.parent!.node.type === 'ExportNamedDeclaration') statement = statement.parent!;
  const block = statement.parent!.node;
  if (block.type !== 'Program' && block.type !== 'BlockStatement') return false;
  const isFrozen = ({ site }: { site: Site }): boolean => builtins.isCallOf('freeze', site.parent!.node);
  if (!binding.references.some(isFrozen)) return false;
  const next = block.body[block.body.indexOf(statement.node as t.Statement) + 1];
  const call = next?.type === 'ExpressionStatement' ? unwrap(next.expression) : undefined;
  if (!call || !builtins.isCallOf('freeze', call)) return false;
  return call.arguments.length === 1 && file.bindingAt(call.arguments[0]) === binding;
}
