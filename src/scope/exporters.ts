/** The functions of a CommonJS file in whose text Node finds a named export, as in `exports.parse = parse`. */
import * as t from '@babel/types';
import { hasModuleSyntax } from './commonjs-exports';
import { staticKey } from './syntax';
import type { FileScopes, Reference, Site, Unit } from './types';

/** Stands for the names of `module.exports = { … }`, or of a re-export. */
const MANY = Symbol('many');

const isAssigned = ({ node, parent }: Site): boolean => t.isAssignmentExpression(parent!.node, { left: node });

function propertyOf({ node, parent }: Site): string | undefined {
  const user = parent!.node;
  return t.isMemberExpression(user, { object: node }) ? staticKey(user.property, user.computed) : undefined;
}

const mayExport = ({ node, site }: Reference): boolean =>
  node.name === 'exports' || (node.name === 'module' && propertyOf(site) === 'exports');

function nameExportedAt({ node, site }: Reference): string | typeof MANY | undefined {
  const isModule = node.name === 'module';
  const object = isModule ? site.parent! : site;
  const user = object.parent!.node;
  if (t.isCallExpression(user)) {
    const [target, key] = user.arguments;
    if (target !== object.node)
      return t.isCallExpression(target) && t.isIdentifier(target.callee, { name: 'require' }) ? MANY : undefined;
    return t.matchesPattern(user.callee, 'Object.defineProperty') && t.isStringLiteral(key) ? key.value : undefined;
  }
  if (!t.isAssignmentExpression(user, { left: object.node }))
    return t.isMemberExpression(user) && isAssigned(object.parent!) ? propertyOf(object) : undefined;
  return isModule && (t.isObjectExpression(user.right) || t.isCallExpression(user.right)) ? MANY : undefined;
}

/** Node goes by text, whatever the names are bound to. One place for each export is enough, so the first is taken, outer before inner. */
export function findExporters({ program, functions }: FileScopes): Set<Unit> {
  const exporters = new Set<Unit>();
  if (hasModuleSyntax(program.node as t.Program)) return exporters;
  const found = new Set<string | typeof MANY>();
  for (const unit of [program, ...functions]) {
    const names = unit.references.filter(mayExport).flatMap((reference) => nameExportedAt(reference) ?? []);
    if (names.some((name) => name === MANY || !found.has(name))) exporters.add(unit);
    for (const name of names) found.add(name);
  }
  return exporters;
}
