const { optimize } = require('../../tools/shared/compile');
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

module.exports = { compare, compareModule, repeat };
