/** The syntax in which Node looks for the named exports of a CommonJS file, without running it. */
import * as t from '@babel/types';
import { contains, unwrap } from './syntax';

export const HOLDS_AN_EXPORT = 'Node finds a CommonJS export by its text';

export const hasModuleSyntax = ({ body }: t.Program): boolean =>
  body.some((node) => t.isImportOrExportDeclaration(node));

function isExportsObject(wrapped: t.Node | undefined): boolean {
  const node = wrapped && unwrap(wrapped);
  return t.isIdentifier(node, { name: 'exports' }) || t.matchesPattern(node, 'module.exports');
}

const definesExport = (node: t.CallExpression): boolean =>
  t.matchesPattern(node.callee, 'Object.defineProperty') && isExportsObject(node.arguments[0]);

/** `exports.x`, `module.exports`, `module.exports.x`, or the callee of `Object.defineProperty(exports, …)`. */
export function isExportSyntax(member: t.Node, parent: t.Node | undefined): boolean {
  if (!t.isMemberExpression(member)) return false;
  return (
    isExportsObject(member) ||
    isExportsObject(member.object) ||
    (t.isCallExpression(parent) && parent.callee === member && definesExport(parent))
  );
}

/** The functions of a call that Node matches token by token: an export's getter, or the callback of an `export *`. */
export function exportingFunctionsOf(node: t.CallExpression): t.Node[] {
  if (definesExport(node)) {
    const descriptor = node.arguments[2];
    return (t.isObjectExpression(descriptor) ? descriptor.properties : [])
      .filter((property) => 'key' in property && t.isIdentifier(property.key, { name: 'get' }))
      .map((getter) => (t.isObjectProperty(getter) ? getter.value : getter))
      .filter(onlyReturnsName);
  }
  return copiesExports(node) ? node.arguments : [];
}

/** Those of the top-level statements, which is where a plugin that lowers modules puts them. */
export function findExportingFunctions(program: t.Program): t.Function[] {
  if (hasModuleSyntax(program)) return [];
  return program.body
    .flatMap((node) =>
      t.isExpressionStatement(node) && t.isCallExpression(node.expression) ? exportingFunctionsOf(node.expression) : [],
    )
    .filter((node) => t.isFunction(node));
}

function onlyReturnsName(getter: t.Node): boolean {
  const [first] = t.isFunction(getter) && t.isBlockStatement(getter.body) ? getter.body.body : [];
  return t.isReturnStatement(first) && (t.isIdentifier(first.argument) || t.isMemberExpression(first.argument));
}

/** `Object.keys(other).forEach(function (key) { … exports … })` */
function copiesExports(node: t.CallExpression): boolean {
  if (!t.isMemberExpression(node.callee)) return false;
  const { object, property } = node.callee;
  const isOverKeys = t.isCallExpression(object) && t.matchesPattern(object.callee, 'Object.keys');
  return isOverKeys && t.isIdentifier(property, { name: 'forEach' }) && node.arguments.some(mentionsExports);
}

function mentionsExports(root: t.Node): boolean {
  return contains(root, (node) => t.isIdentifier(node, { name: 'exports' }));
}
