const { format } = require('node:util');
const vm = require('node:vm');

/** Runs a script and its promise jobs in a fresh realm, and returns the lines that it printed. */
function printedBy(code, globals = {}) {
  const lines = [];
  const console = { log: (...values) => void lines.push(format(...values)) };
  vm.runInNewContext(code, { ...globals, console }, { microtaskMode: 'afterEvaluate', timeout: 20_000 });
  return lines;
}

module.exports = { printedBy };
