const { parseSync, types } = require('@babel/core');
const { findFacts } = require('../../dist/facts');
const { analyseScopes } = require('../../dist/scope/analyse');
const { showPrimitive } = require('../../dist/values/primitive');

function analyse(code, sourceType = 'module', plugins = []) {
  const { program } = parseSync(code, { configFile: false, babelrc: false, sourceType, parserOpts: { plugins } });
  const scopes = analyseScopes(program);
  return { program, scopes, facts: findFacts(scopes) };
}

function show(value) {
  if (!value) return 'nothing';
  return value.kind === 'primitive' ? showPrimitive(value.value) : value.kind;
}

function argumentsOfSee(program) {
  const found = [];
  types.traverseFast(program, (node) => {
    if (node.type === 'CallExpression' && node.callee.name === 'see') found.push(...node.arguments);
  });
  return found;
}

/** What is proved about each argument of `see(…)` in the code. */
function seen(...source) {
  const { program, scopes, facts } = analyse(...source);
  return argumentsOfSee(program)
    .map((node) =>
      node.type === 'Identifier' ? facts.settledValue(scopes.referenceOf.get(node)) : facts.memberValue(node),
    )
    .map(show)
    .join(' ');
}

/** Whether each argument of `see(…)` is proved to be out of its dead zone. */
function initialised(...source) {
  const { program, scopes, facts } = analyse(...source);
  return argumentsOfSee(program).map((node) => facts.isInitialised(scopes.referenceOf.get(node)));
}

module.exports = { analyse, argumentsOfSee, initialised, seen, show };
