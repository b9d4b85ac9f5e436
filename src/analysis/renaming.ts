/** Whether a property that is forwarded, copied or listed keeps its name. */
import type * as t from '@babel/types';
import { forEachChild, lastNameOf, lastPartOf, memberNameOf, propertyName, unwrap } from '../scope/syntax';
import { isAssignment, type Binding, type FileScopes, type Site } from '../scope/types';
import { destinationsOf } from '../scope/destinations';
import { functionAt, resultsOf, sourcesOf } from '../scope/flow';
import { isSettled } from './descriptors';

export type Call = t.CallExpression | t.OptionalCallExpression;

function statementOf(site: Site): t.Node {
  return !site.parent || /Statement$|Declaration$/.test(site.node.type) ? site.node : statementOf(site.parent);
}

/** Whether the two are spelled alike, and nothing in them is assigned in the code between. */
function isSameKey(scopes: FileScopes, a: t.Node, b: t.Node, isInMember = false): boolean {
  if (a.type === 'MemberExpression' && b.type === 'MemberExpression') {
    const name = memberNameOf(a);
    if (name !== memberNameOf(b) || !isSameKey(scopes, a.object, b.object, true)) return false;
    return name !== undefined || isSameKey(scopes, a.property, b.property);
  }
  const [first, second] = [a, b].map((node) => scopes.referenceOf.get(unwrap(node)));
  if (!first?.binding || first.binding !== second?.binding) return false;
  // Another statement may store to a property, or call a function that assigns the variable.
  const isApart = statementOf(first.site) !== statementOf(second.site);
  if (isApart && isInMember) return false;
  // Positions do not say when a closure runs.
  if (first.scope.unit !== second.scope.unit) return isSettled(scopes, first.node);
  const owner = first.binding.scope.unit;
  return !first.binding.references.some(
    ({ access, position, scope }) =>
      access !== 'read' &&
      (position < first.position !== position < second.position || (isApart && scope.unit !== owner)),
  );
}

/** Whether the function begins with `if (to === undefined) to = from`, and assigns neither of them again. */
function defaultsTo(fn: t.Function, to: Binding, from: Binding): boolean {
  const [write, ...others] = [to, from].flatMap(({ references }) => references.filter(isAssignment));
  if (write?.binding !== to || others.length > 0 || fn.body.type !== 'BlockStatement') return false;
  const { node: assignment, parent } = write.site.parent!;
  if (assignment.type !== 'AssignmentExpression' || assignment.operator !== '=') return false;
  // A minifier writes `void 0 === to && (to = from)`.
  const guard = parent!.node.type === 'LogicalExpression' && parent!.node.operator === '&&' ? parent!.node.left : null;
  const owner = parent!.parent!.node;
  const test = guard ?? (owner.type === 'IfStatement' && owner.consequent === parent!.node ? owner.test : null);
  const opening = fn.body.body[0];
  const isFirst =
    owner === opening ||
    (owner.type === 'SequenceExpression' && (opening as t.ExpressionStatement).expression === owner);
  if (!isFirst || test?.type !== 'BinaryExpression' || !/^===?$/.test(test.operator)) return false;
  const spell = (node: t.Node): string =>
    node.type === 'UnaryExpression' && node.operator === 'void' ? 'undefined' : (node as t.Identifier).name;
  const operands = [test.left, test.right].map(spell);
  return operands.includes(to.name) && operands.includes('undefined') && spell(assignment.right) === from.name;
}

const HELPER_NAME = /^__createBinding/;

const isHelperName = (node: t.Node): boolean => HELPER_NAME.test(lastNameOf(node) ?? '');

const callsHelper = ({ callee }: Call): boolean => isHelperName(lastPartOf(unwrap(callee)));

/** Whether the value is handed out under the helper's own name, directly or by a getter, as tslib and bundlers do. */
function isExportedAsHelper({ parent }: Site): boolean {
  const user = parent!.node;
  switch (user.type) {
    case 'ReturnStatement':
    case 'BlockStatement':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return isExportedAsHelper(parent!);
    case 'ExportSpecifier':
      return true;
    case 'ObjectProperty':
    case 'ObjectMethod':
      return HELPER_NAME.test(propertyName(user.key, user.computed) ?? '');
    case 'AssignmentExpression':
      return isHelperName(user.left);
    case 'CallExpression':
      return user.arguments[0]?.type === 'StringLiteral' && HELPER_NAME.test(user.arguments[0].value);
    default:
      return false;
  }
}

/** The file's calls of the function, or undefined if it may have others. */
function callsOf(scopes: FileScopes, origins: Site[], calls: readonly Call[]): Call[] | undefined {
  const found = new Set(calls.filter(callsHelper));
  for (const site of destinationsOf(scopes, origins)) {
    const user = site.parent!.node;
    if (user.type === 'CallExpression' && user.callee === site.node) found.add(user);
    // tslib exports TypeScript's helper, so its calls are known by their name.
    else if (user.type !== 'ExpressionStatement' && !isExportedAsHelper(site)) return undefined;
  }
  return [...found];
}

/** The keys that give a new name to the property `from`, when it is defined again as `to`. */
export function renamingKeys(scopes: FileScopes, from: t.Node, to: t.Node, calls: readonly Call[]): t.Node[] {
  if (isSameKey(scopes, from, to)) return [];
  // TypeScript's `__createBinding(target, module, from, to)` renames only if it is given its last argument.
  const [source, target] = [from, to].map((node) => scopes.referenceOf.get(node)?.binding);
  if (source?.kind !== 'param' || target?.kind !== 'param' || source.scope !== target.scope) return [to];
  const { unit } = target.scope;
  const fn = unit.node as t.Function;
  const index = fn.params.findIndex((param) => param.type === 'Identifier' && param.name === target.name);
  if (index < 0 || !defaultsTo(fn, target, source)) return [to];
  const origins = unit.binding ? unit.binding.references.map(({ site }) => site) : [unit.site];
  const lists = callsOf(scopes, origins, calls)?.map((call) => call.arguments);
  if (!lists || lists.flat().some(({ type }) => type === 'SpreadElement')) return [to];
  return lists.flatMap((args) => args.slice(index, index + 1));
}

/** The `__decorate` of TypeScript and esbuild defines the very key whose descriptor it has read. */
export function isInDecoratorHelper(start: Site): boolean {
  for (let site: Site | undefined = start; site; site = site.parent) {
    const { id } = site.node as { id?: t.Node | null };
    if (id?.type === 'Identifier' && /^__decorate/.test(id.name)) return true;
  }
  return false;
}

function holds(root: t.Node, isWanted: (node: t.Node) => boolean): boolean {
  const pending = [root];
  for (const node of pending) forEachChild(node, (child) => pending.push(child));
  return pending.some(isWanted);
}

const isText = (node: t.Node, text: string): boolean => node.type === 'StringLiteral' && node.value === text;

/** The `x` of `String(x)` and of `x + ''`. */
function stringifiedIn(node: t.Node): t.Node | undefined {
  if (node.type === 'CallExpression') return lastNameOf(node.callee) === 'String' ? node.arguments[0] : undefined;
  return node.type === 'BinaryExpression' && node.operator === '+' && isText(node.right, '') ? node.left : undefined;
}

/** `typeof x === 'symbol' ? x : String(x)`, with which Babel's `toPropertyKey` ends. */
function keepsSymbolOrString(expression: t.Node): boolean {
  const node = lastPartOf(unwrap(expression));
  if (node.type !== 'ConditionalExpression' || !holds(node.test, (part) => isText(part, 'symbol'))) return false;
  const [kept, converted] = [node.consequent, stringifiedIn(node.alternate)];
  return kept.type === 'Identifier' && converted?.type === 'Identifier' && kept.name === converted.name;
}

/** `String(key)`, or Babel's `toPropertyKey(key)`, which a minifier may have renamed or inlined. */
function convertsToKey(scopes: FileScopes, node: t.Node, isKey: (node: t.Node) => boolean): boolean {
  if (keepsSymbolOrString(node)) return holds(node, isKey);
  if (node.type !== 'CallExpression' || node.arguments.length !== 1 || !isKey(node.arguments[0])) return false;
  const helper = functionAt(scopes, unwrap(node.callee));
  const isNamedSo = (part: t.Node): boolean => part.type === 'Identifier' && /^String$|toPropertyKey/.test(part.name);
  return holds(node.callee, isNamedSo) || (helper !== undefined && resultsOf(helper).every(keepsSymbolOrString));
}

/** Whether `key` is the name that the descriptor has where it is kept: `descriptor.key`, or `k` for `table[k]`. */
export function keepsName(scopes: FileScopes, key: t.Node, descriptor: t.Node): boolean {
  const isOwnKey = (node: t.Node): boolean =>
    node.type === 'MemberExpression' && memberNameOf(node) === 'key' && isSameKey(scopes, node.object, descriptor);
  if (isOwnKey(key) || convertsToKey(scopes, key, isOwnKey)) return true;
  const site = scopes.referenceOf.get(descriptor)?.site;
  return (site ? sourcesOf(scopes, site).map(({ node }) => node) : [descriptor]).every(
    (source) => source.type === 'MemberExpression' && source.computed && isSameKey(scopes, source.property, key),
  );
}
