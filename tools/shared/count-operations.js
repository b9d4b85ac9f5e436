/**
 * Counts the operations that a program executes.
 *
 *   '*'      multiplications            'load'   property reads, method lookups excluded
 *   'call'   calls, `new` excluded      'store'  property writes
 *   'branch' tests evaluated: each leaf of a condition, and each switch dispatch
 *
 * An operation is counted once its operands are evaluated, so how expressions are nested makes no difference.
 */
const t = require('@babel/types');
const { transform } = require('./compile');

const tick = (kind, value) => t.callExpression(t.identifier('__tick'), [t.stringLiteral(kind), value]);
const isMember = (node) => t.isMemberExpression(node) || t.isOptionalMemberExpression(node);
const isCall = (node) => t.isCallExpression(node) || t.isOptionalCallExpression(node);

/** Puts the counter in the key, which keeps a member a reference and an optional chain unbroken. */
function tickKey(kind, node, field) {
  const key = node[field];
  if (t.isPrivateName(key)) {
    if (t.isMemberExpression(node)) node.object = tick(kind, node.object);
    return;
  }
  node[field] = tick(kind, !node.computed && t.isIdentifier(key) ? t.stringLiteral(key.name) : key);
  node.computed = true;
  if (node.shorthand) node.shorthand = false;
}

function tickArguments(kind, call) {
  call.arguments.push(t.spreadElement(tick(kind, t.arrayExpression())));
}

/** Counts the leaves of a condition that its own `&&`, `||` and `?:` operators have not counted already. */
function tickCondition(node) {
  if (t.isLiteral(node)) return node;
  if (t.isUnaryExpression(node, { operator: '!' })) node.argument = tickCondition(node.argument);
  else if (t.isLogicalExpression(node) && node.operator !== '??') node.right = tickCondition(node.right);
  else if (t.isSequenceExpression(node)) node.expressions.push(tickCondition(node.expressions.pop()));
  else if (t.isConditionalExpression(node)) {
    node.consequent = tickCondition(node.consequent);
    node.alternate = tickCondition(node.alternate);
  } else return tick('branch', node);
  return node;
}

function tickOptionalLink(node, field) {
  if (isMember(node[field])) tickKey('branch', node[field], 'property');
  else if (t.isOptionalCallExpression(node[field])) tickArguments('branch', node[field]);
  else node[field] = tick('branch', node[field]);
}

function accessesOf({ key, parent, parentPath }) {
  if ((key === 'callee' && isCall(parent)) || key === 'tag') return [];
  if (t.isUnaryExpression(parent, { operator: 'delete' })) return [];
  if (t.isUpdateExpression(parent)) return ['load', 'store'];
  if (key === 'left' && t.isAssignmentExpression(parent) && parent.operator !== '=') return ['load', 'store'];
  const assigned =
    (key === 'left' && (t.isAssignmentExpression(parent) || t.isAssignmentPattern(parent) || t.isFor(parent))) ||
    (key === 'value' && t.isObjectPattern(parentPath.parent)) ||
    t.isArrayPattern(parent) ||
    t.isRestElement(parent);
  return [assigned ? 'store' : 'load'];
}

// Every change is made on the way out and in place, so that no counter is itself visited.
function count(path) {
  const { node } = path;
  if (isMember(node)) {
    const kinds = accessesOf(path);
    for (const kind of kinds) tickKey(kind, node, 'property');
    // A pattern fails on null before it comes to its first key, so a member that fails that way is not counted either.
    if (kinds.includes('load') && t.isMemberExpression(node) && !t.isSuper(node.object))
      node.object = tick('base', node.object);
    if (node.optional) tickOptionalLink(node, 'object');
  } else if (isCall(node)) {
    if (!t.isImport(node.callee)) tickArguments('call', node);
    if (node.optional) tickOptionalLink(node, 'callee');
  } else if (t.isObjectProperty(node)) {
    if (t.isObjectPattern(path.parent)) tickKey('load', node, 'key');
  } else if (t.isLogicalExpression(node)) {
    node.left = node.operator === '??' ? tick('branch', node.left) : tickCondition(node.left);
  } else if (t.isConditional(node) || t.isWhile(node) || t.isForStatement(node)) {
    if (node.test) node.test = tickCondition(node.test);
  } else if (t.isSwitchStatement(node)) {
    node.discriminant = tick('branch', node.discriminant);
  } else if (node.operator === '*' || node.operator === '*=') {
    node.right = tick('*', node.right);
  } else if (['&&=', '||=', '??='].includes(node.operator)) {
    path.container[path.key] = t.sequenceExpression([tick('branch', t.nullLiteral()), node]);
  }
}

const countingPlugin = () => ({ visitor: { Program: (program) => program.traverse({ exit: count }) } });

/** Returns `code` with counters. Run it with `globals` defined, and `counts` fills up. */
function withCounters(code, babelOptions = {}) {
  const counts = { '*': 0, load: 0, store: 0, call: 0, branch: 0 };
  const __tick = (kind, value) => {
    if (kind !== 'base') counts[kind]++;
    else if (value === null || value === undefined) counts.load--;
    return value;
  };
  return { code: transform(code, { ...babelOptions, plugins: [countingPlugin] }).code, counts, globals: { __tick } };
}

module.exports = { withCounters };
