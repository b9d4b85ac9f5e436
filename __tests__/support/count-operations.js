const vm = require('node:vm');
const { withCounters } = require('../../tools/shared/count-operations');

/** Runs `code`, a script that sets `module.exports` to a function, and returns that function. */
function loadFunction(code, { globals, filename } = {}) {
  const module = {};
  vm.runInNewContext(code, { ...globals, module }, { filename });
  return module.exports;
}

/**
 * Calls the function that `code` exports with a copy of each argument list. Returns the results, and how many
 * operations of each kind ('*', 'load', 'store', 'call', 'branch') the calls executed in all.
 */
function countOperations(code, calls) {
  const counted = withCounters(code);
  const subject = loadFunction(counted.code, counted);
  for (const kind of Object.keys(counted.counts)) counted.counts[kind] = 0;
  const results = calls.map((args) => structuredClone(subject(...structuredClone(args))));
  return { results, counts: counted.counts };
}

module.exports = { countOperations, loadFunction };
