/** Runs the built plugin as a user would, with the IR verifier switched on. */
process.env.PATHWISE_VERIFY ??= '1';

const babel = require('@babel/core');
const { parse } = require('@babel/parser');
const pathwise = require('../../dist');

/** A `maxGrowth` that no test program reaches. */
const UNLIMITED_GROWTH = 1e6;

/** Babel with no configuration but `babelOptions`. With no plugins, this is a plain print. */
function transform(source, babelOptions = {}) {
  return babel.transformSync(source, {
    babelrc: false,
    configFile: false,
    browserslistConfigFile: false,
    highlightCode: false,
    sourceType: 'script',
    ...babelOptions,
  });
}

/** Returns the output and the plugin's report. An internal fault is thrown. */
function optimize(source, options = {}, babelOptions = {}) {
  const plugins = [[pathwise, { onError: 'throw', ...options }]];
  const { code, metadata } = transform(source, { ...babelOptions, plugins });
  return { code, report: metadata.pathwise };
}

module.exports = { UNLIMITED_GROWTH, optimize, parse, transform };
