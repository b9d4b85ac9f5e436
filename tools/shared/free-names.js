/** Finds a variable that has lost its declaration, even where the output never comes to read it. */
const { analyseScopes } = require('../../dist/scope/analyse');
const { GLOBALS_OF_HOLDERS } = require('../../dist/emit/holders');
const { parse } = require('./compile');

function freeNamesOf(code, sourceType) {
  const { referenceOf } = analyseScopes(parse(code, { sourceType }).program);
  return new Set([...referenceOf.values()].filter(({ binding }) => !binding).map(({ node }) => node.name));
}

/** The first name that is free in the output and was not in the input. */
function newFreeName({ source, sourceType }, code) {
  const allowed = new Set([...freeNamesOf(source, sourceType), ...GLOBALS_OF_HOLDERS]);
  return [...freeNamesOf(code, sourceType)].find((name) => !allowed.has(name));
}

module.exports = { newFreeName };
