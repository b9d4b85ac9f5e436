/** The functions in which a bundler may find that a `require` or `import()` is dead, which it tells by their shape. */
import type * as t from '@babel/types';
import { forEachSite } from '../scope/sites';
import { forEachChild, unwrap } from '../scope/syntax';
import type { FileScopes, Site, Unit } from '../scope/types';

const LANGUAGE_CONSTANTS = new Set(['undefined', 'NaN', 'Infinity']);
/** Free in the source, even where we analyse it inside a CommonJS wrapper. */
const COMMONJS_NAMES = new Set(['require', 'module', 'exports', '__filename', '__dirname']);

/** A load in an inner function counts for the function that holds the condition. */
export function findConditionalLoaders(scopes: FileScopes): Set<Unit> {
  const loaders = new Set<Unit>();
  const seen = new Set<Site>();
  const judged = new Set<Site>();
  for (const load of findLoads(scopes.program.site)) {
    for (let site = load; site.parent && !seen.has(site); site = site.parent) {
      seen.add(site);
      if (judged.has(site.parent) || !isConditional(site.node, site.parent.node)) continue;
      judged.add(site.parent);
      if (!dependsOnBuild(scopes, conditionsOf(site.parent.node))) continue;
      let owner = site.parent;
      while (owner.parent && !scopes.unitOf.has(owner.node)) owner = owner.parent;
      loaders.add(scopes.unitOf.get(owner.node) ?? scopes.program);
    }
  }
  return loaders;
}

function findLoads(root: Site): Site[] {
  const loads: Site[] = [];
  forEachSite(root, (site) => void (isLoad(site.node) && loads.push(site)));
  return loads;
}

function isLoad(node: t.Node): boolean {
  if (node.type !== 'CallExpression' && node.type !== 'OptionalCallExpression') return node.type === 'ImportExpression';
  let callee = unwrap(node.callee);
  if (callee.type === 'MemberExpression' || callee.type === 'OptionalMemberExpression') callee = unwrap(callee.object);
  return callee.type === 'Import' || (callee.type === 'Identifier' && callee.name === 'require');
}

/** Whether `parent` decides whether `child` runs. */
function isConditional(child: t.Node, parent: t.Node): boolean {
  return parent.type === 'SwitchStatement'
    ? child !== parent.discriminant
    : conditionsOf(parent).some((test) => test !== child);
}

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
    if (binding ? COMMONJS_NAMES.has(binding.name) : !LANGUAGE_CONSTANTS.has(identifier.name)) return true;
    const [write, another] = binding?.references.filter(({ access }) => access !== 'read') ?? [];
    const declarator = another ? undefined : write?.site.parent?.node;
    if (declarator?.type === 'VariableDeclarator' && declarator.init) nodes.add(declarator.init);
  }
  return false;
}
