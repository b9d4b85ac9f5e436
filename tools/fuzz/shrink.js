/** Makes a failing case as small as it can while it fails in the same way. */
const generate = require('@babel/generator').default;
const t = require('@babel/types');
const { parse } = require('../shared/compile');
const { check } = require('./check');
const { PASS_NAMES } = require('./draw');

const MOST_ATTEMPTS = 1500;
/** Many candidates loop for ever, and must not cost much. */
const CANDIDATE_TIMEOUT_MS = 150;

function failsWith(message) {
  const failsWithin = (program, timeout) => check({ ...program, timeout }).failure?.message === message;
  // On a busy machine so short a run can time out by chance.
  return (program) => failsWithin(program, CANDIDATE_TIMEOUT_MS) && failsWithin(program, 3 * CANDIDATE_TIMEOUT_MS);
}

/** Drops the profile and every pass that the failure does not need. */
function shrinkOptions(program, message) {
  const fails = failsWith(message);
  const withPasses = (passes) => ({ ...program, options: { ...program.options, passes } });
  if (program.profile && fails({ ...program, profile: undefined })) program = { ...program, profile: undefined };
  if (fails(withPasses([]))) return withPasses([]);
  let passes = program.options.passes ?? PASS_NAMES;
  for (const dropped of passes.toReversed()) {
    const rest = passes.filter((name) => name !== dropped);
    if (fails(withPasses(rest))) passes = rest;
  }
  return withPasses(passes);
}

function childrenOf(node) {
  return t.VISITOR_KEYS[node.type].flatMap((key) => node[key] ?? []).filter(Boolean);
}

/** The nearest descendants of `node` that `accepts` takes, leaving out the insides of functions. */
function nearest(node, accepts) {
  return childrenOf(node).flatMap((child) =>
    accepts(child) ? [child] : t.isFunction(child) ? [] : nearest(child, accepts),
  );
}

/** The edits that may make one node smaller, each as `[start, end, replacement]`, the boldest first. */
function editsOf(node, parent, { source, assuming }) {
  const textOf = ({ start, end }) => source.slice(start, end);
  const replacements = (texts) => texts.map((text) => [node.start, node.end, text]);
  const list =
    parent &&
    t.VISITOR_KEYS[parent.type].map((key) => parent[key]).find((value) => Array.isArray(value) && value.includes(node));
  if (t.isStatement(node)) {
    if (t.isFunction(parent) || t.isTryStatement(parent) || t.isCatchClause(parent)) return [];
    if (t.isBlockStatement(node)) return replacements([list ? '' : ';', textOf(node).slice(1, -1)]);
    const parts = t.isFunction(node) ? [] : nearest(node, t.isStatement).map(textOf);
    const edits = replacements([list ? '' : ';', ...parts]);
    if (node.alternate) edits.push([node.consequent.end, node.end, '']);
    if (node.handler && node.finalizer)
      edits.push([node.handler.start, node.handler.end, ''], [node.handler.end, node.end, '']);
    if (t.isIfStatement(node)) edits.push(...replacements([`(${textOf(node.test)});`]));
    return edits;
  }
  const comma = /^\s*,/.exec(source.slice(node.end))?.[0].length ?? 0;
  const removal = list && !t.isTemplateLiteral(parent) ? [[node.start, node.end + comma, '']] : [];
  if (!t.isExpression(node) || t.isIdentifier(node) || (t.isLiteral(node) && !t.isTemplateLiteral(node)))
    return removal;
  // A store to a field of a number is silently lost, which would break an assumption.
  const leaves = assuming ? ['null'] : ['0', '1'];
  const operands = nearest(node, t.isExpression).filter((child) => node.computed || child !== node.property);
  return [...removal, ...replacements([...leaves, ...operands.map((operand) => `(${textOf(operand)})`)])];
}

/** Breadth first, so that large parts go before their details are tried. */
function allEdits(program) {
  const queue = [[parse(program.source, { sourceType: program.sourceType }).program]];
  for (const [node] of queue) queue.push(...childrenOf(node).map((child) => [child, node]));
  return queue.flatMap(([node, parent]) => editsOf(node, parent, program));
}

/** The names that are used but declared nowhere, whatever the scope. */
function freeNames(file) {
  const [used, declared] = [new Set(), new Set()];
  t.traverse(file, (node, ancestors) => {
    const { node: parent, key } = ancestors.at(-1) ?? {};
    const isName = key === 'label' || (['key', 'property'].includes(key) && !parent.computed);
    if (t.isIdentifier(node) && !isName) used.add(node.name);
    if (['id', 'param', 'params'].includes(key)) for (const name in t.getBindingIdentifiers(node)) declared.add(name);
  });
  return [...used].filter((name) => !declared.has(name));
}

/** Undefined for text that does not parse or that lost a declaration: the failure would drift to a ReferenceError. */
function reprint(source, sourceType, globals) {
  try {
    const file = parse(source, { sourceType });
    return freeNames(file).every((name) => globals.includes(name)) ? generate(file).code : undefined;
  } catch {
    return undefined;
  }
}

function shrinkSource(program, message) {
  const fails = failsWith(message);
  const sizeOf = (source) => source.replace(/[\s;]/g, '').length;
  const globals = freeNames(parse(program.source, { sourceType: program.sourceType }));
  const tried = new Set();
  for (let progressed = true; progressed;) {
    progressed = false;
    let edits = allEdits(program);
    for (let index = 0; index < edits.length && tried.size < MOST_ATTEMPTS; index++) {
      const [start, end, text] = edits[index];
      const source = reprint(
        program.source.slice(0, start) + text + program.source.slice(end),
        program.sourceType,
        globals,
      );
      if (source === undefined || sizeOf(source) >= sizeOf(program.source) || tried.has(source)) continue;
      tried.add(source);
      if (!fails({ ...program, source })) continue;
      program = { ...program, source };
      edits = allEdits(program);
      index--;
      progressed = true;
    }
  }
  return program;
}

function shrink(program, message) {
  return shrinkOptions(shrinkSource(program, message), message);
}

module.exports = { shrink, shrinkOptions };
