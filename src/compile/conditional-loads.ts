/** The functions in which a bundler may find that a `require` or `import()` is dead, which it tells by their shape. */
import * as t from '@babel/types';
import { forEachSite } from '../scope/sites';
import { forEachChild, unwrap } from '../scope/syntax';
import type { FileScopes, Site, Unit } from '../scope/types';

/** Every engine has had these since ES5, so no build defines them. */
const LANGUAGE_GLOBALS = new Set(
  `undefined NaN Infinity Array Boolean Date Error Function JSON Math Number Object RegExp String
  isFinite isNaN parseFloat parseInt`.split(/\s+/),
);
/** Free in the source, even where we analyse it inside a CommonJS wrapper. */
const COMMONJS_NAMES = new Set(['require', 'module', 'exports', '__filename', '__dirname']);

/** A load in an inner function counts for the function that holds the condition. */
export function findConditionalLoaders(scopes: FileScopes): Set<Unit> {
  const loaders = new Set<Unit>();
  const seen = new Set<Site>();
  const verdicts = new Map<Site, (child: t.Node) => boolean>();
  for (const load of findLoads(scopes)) {
    for (let site = load; site.parent && !seen.has(site); site = site.parent) {
      seen.add(site);
      if (!verdicts.has(site.parent)) verdicts.set(site.parent, decidedPartsOf(scopes, site.parent.node));
      if (!verdicts.get(site.parent)!(site.node)) continue;
      let owner = site.parent;
      while (owner.parent && !scopes.unitOf.has(owner.node)) owner = owner.parent;
      loaders.add(scopes.unitOf.get(owner.node) ?? scopes.program);
    }
  }
  return loaders;
}

function findLoads(scopes: FileScopes): Site[] {
  const loads: Site[] = [];
  forEachSite(scopes, (site) => void (isLoad(site.node) && loads.push(site)));
  return loads;
}

function isLoad(node: t.Node): boolean {
  if (node.type !== 'CallExpression' && node.type !== 'OptionalCallExpression') return node.type === 'ImportExpression';
  let callee = unwrap(node.callee);
  if (callee.type === 'MemberExpression' || callee.type === 'OptionalMemberExpression') callee = unwrap(callee.object);
  return callee.type === 'Import' || (callee.type === 'Identifier' && callee.name === 'require');
}

/** Tells the children of `node` of which the build may decide that they never run. */
function decidedPartsOf(scopes: FileScopes, node: t.Node): (child: t.Node) => boolean {
  if (node.type === 'BlockStatement' || node.type === 'SwitchCase') {
    const statements: t.Node[] = node.type === 'BlockStatement' ? node.body : node.consequent;
    const exit = statements.findIndex((statement) => dependsOnBuild(scopes, exitConditionsOf(statement)));
    const later = new Set(exit < 0 ? [] : statements.slice(exit + 1));
    return (child) => later.has(child);
  }
  const conditions = conditionsOf(node);
  const isDecided = dependsOnBuild(scopes, conditions);
  return (child) => isDecided && child !== conditions[0];
}

/** The tests of the `if`s under which the statement jumps away, and so skips those after it. */
function exitConditionsOf(statement: t.Node): t.Node[] {
  const tests: t.Node[] = [];
  const jumps = (node: t.Node | null | undefined): boolean => {
    if (node?.type === 'BlockStatement') return node.body.filter(jumps).length > 0;
    if (node?.type !== 'IfStatement') return t.isCompletionStatement(node);
    const doesJump = [node.consequent, node.alternate].filter(jumps).length > 0;
    if (doesJump) tests.push(node.test);
    return doesJump;
  };
  jumps(statement);
  return tests;
}

/** The first of them always runs. */
function conditionsOf(node: t.Node): t.Node[] {
  if (node.type === 'SwitchStatement') return [node.discriminant, ...node.cases.flatMap(({ test }) => test ?? [])];
  if (node.type === 'LogicalExpression') return [node.left];
  return node.type === 'IfStatement' || node.type === 'ConditionalExpression' ? [node.test] : [];
}

/** Whether they mention what a bundler can define, directly or through a constant such as `isBrowser`. */
function dependsOnBuild({ referenceOf, unitOf }: FileScopes, conditions: readonly t.Node[]): boolean {
  const nodes = new Set(conditions);
  for (const node of nodes) {
    if (node.type === 'MetaProperty' && node.meta.name === 'import') return true;
    const reference = referenceOf.get(node);
    if (!reference) {
      if (!unitOf.has(node)) forEachChild(node, (child) => void nodes.add(child));
      continue;
    }
    const { binding, node: identifier } = reference;
    if (binding ? COMMONJS_NAMES.has(binding.name) : !LANGUAGE_GLOBALS.has(identifier.name)) return true;
    const [write, another] = binding?.references.filter(({ access }) => access !== 'read') ?? [];
    const declarator = another ? undefined : write?.site.parent?.node;
    if (declarator?.type === 'VariableDeclarator' && declarator.init) nodes.add(declarator.init);
  }
  return false;
}
