/** The functions from whose shape a bundler may tell that a `require` or `import()` is dead, or what it loads. */
import * as t from '@babel/types';
import { COMMONJS_NAMES, ES5_GLOBALS } from '../scope/definable';
import { writesOf } from '../scope/flow';
import { isLoad } from '../scope/loads';
import { forEachChild, isWrapper } from '../scope/syntax';
import type { Binding, FileScopes, Site, Unit } from '../scope/types';

const UNDER_A_CONDITION = 'it loads a module under a condition that a bundler may decide';
const BY_A_CONSTANT = 'it names a module by a constant that a bundler may evaluate';

/** Each with the reason. A load in an inner function counts for the function that holds the condition or the constant. */
export function findConditionalLoaders(scopes: FileScopes): Map<Unit, string> {
  const loaders = new Map<Unit, string>();
  const seen = new Set<Site>();
  const verdicts = new Map<Site, (child: t.Node) => boolean>();
  for (const load of scopes.calls.filter(({ node }) => isLoad(scopes, node))) {
    const { node } = load;
    const specifier = node.type === 'ImportExpression' ? node.source : (node as t.CallExpression).arguments[0];
    for (const { scope } of specifier ? constantsIn(scopes, specifier) : []) loaders.set(scope.unit, BY_A_CONSTANT);
    for (let site = load; site.parent && !seen.has(site); site = site.parent) {
      seen.add(site);
      if (!verdicts.has(site.parent)) verdicts.set(site.parent, decidedPartsOf(scopes, site.parent.node));
      if (!verdicts.get(site.parent)!(site.node)) continue;
      let owner = site.parent;
      while (owner.parent && !scopes.unitOf.has(owner.node)) owner = owner.parent;
      loaders.set(scopes.unitOf.get(owner.node) ?? scopes.program, UNDER_A_CONDITION);
    }
  }
  return loaders;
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
    // Metro puts values in for React Native's `Platform`, however it is reached.
    if (node.type === 'Identifier' && node.name === 'Platform') return true;
    const reference = referenceOf.get(node);
    if (!reference) {
      if (!unitOf.has(node)) forEachChild(node, (child) => void nodes.add(child));
      continue;
    }
    const { binding, node: identifier } = reference;
    if (binding ? binding.kind === 'import' || COMMONJS_NAMES.has(binding.name) : !ES5_GLOBALS.has(identifier.name))
      return true;
    const value = onlyValueOf(binding);
    if (value) nodes.add(value);
  }
  return false;
}

function onlyValueOf(binding: Binding | undefined): t.Node | undefined {
  const [write, another] = binding ? writesOf(binding) : [];
  const declarator = another ? undefined : write?.site.parent?.node;
  return (declarator?.type === 'VariableDeclarator' && declarator.init) || undefined;
}

/** The variables in a text that is put together from literals alone, which Metro evaluates. None if it is no such text. */
function constantsIn({ referenceOf }: FileScopes, text: t.Node): Binding[] {
  const constants: Binding[] = [];
  const parts = new Set([text]);
  for (const part of parts) {
    const binding = referenceOf.get(part)?.binding;
    const value = onlyValueOf(binding);
    if (value) {
      constants.push(binding!);
      parts.add(value);
    } else if (isWrapper(part)) parts.add(part.expression);
    else if (/Literal$|^(TemplateElement|(Binary|Unary|Logical|Conditional)Expression)$/.test(part.type))
      forEachChild(part, (child) => void parts.add(child));
    else return [];
  }
  return constants;
}
