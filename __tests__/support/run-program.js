const { formatWithOptions } = require('node:util');
const vm = require('node:vm');

const IN_FULL = { depth: null, maxArrayLength: null, maxStringLength: null };

/** Runs a script and its promise jobs in a fresh realm, and returns the lines that it printed. */
function printedBy(code, globals = {}) {
  const lines = [];
  const console = { log: (...values) => void lines.push(formatWithOptions(IN_FULL, ...values)) };
  vm.runInNewContext(code, { ...globals, console }, { microtaskMode: 'afterEvaluate', timeout: 20_000 });
  return lines;
}

module.exports = { printedBy };
