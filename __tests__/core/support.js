const { findFacts } = require('../../dist/facts');
const { lowerFunction } = require('../../dist/lower');
const { cleanUp } = require('../../dist/passes/clean-up');
const { analyseScopes } = require('../../dist/scope/analyse');
const { optimize, parse } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');

const repeat = (count, text, separator = '\n') => Array.from({ length: count }, (_, i) => text(i)).join(separator);

/** Optimises a program that prints, and expects the output to print the same. `entry` finds a function's report. */
function compare(source, options, babelOptions) {
  const { code, report } = optimize(source, options, { compact: false, ...babelOptions });
  const [before, after] = [source, code].map((text) => printedBy(text.replace(/\bexport /g, '')));
  expect(before).not.toEqual([]);
  expect(after).toEqual(before);
  return { code, report, entry: (name) => report.functions.find((entry) => entry.name === name) };
}

const compareModule = (source, options, babelOptions) =>
  compare(source, options, { sourceType: 'module', ...babelOptions });

/** The graph of a function of `a` and `b`. */
function lower(body) {
  const scopes = analyseScopes(parse(`function f(a, b) { ${body} }`).program);
  const { fn } = lowerFunction(scopes.functions[0], { scopes, facts: findFacts(scopes), assume: new Set() });
  cleanUp(fn);
  return fn;
}

module.exports = { compare, compareModule, lower, repeat };
