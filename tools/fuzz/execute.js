/** Runs a generated program, before or after optimisation, in a fresh realm. */
const vm = require('node:vm');
const { installRuntime } = require('./runtime');

const RUNTIMES = [false, true].map((assuming) => new vm.Script(`(${installRuntime})(${assuming})`));

/**
 * Returns `{ trace, runaway, globals }`, where `runaway` says that the program hit a limit of time, stack or
 * trace. Throws a SyntaxError if the engine rejects the code.
 */
function execute(code, { sourceType, assuming, timeout, globals = {} }) {
  // A module without imports and exports behaves as the body of a strict function does.
  const script = new vm.Script(sourceType === 'module' ? `(function () { 'use strict';\n${code}\n})();` : code);
  const context = vm.createContext({ ...globals }, { microtaskMode: 'afterEvaluate' });
  const outcome = RUNTIMES[Number(assuming)].runInContext(context);
  try {
    script.runInContext(context, { timeout, displayErrors: false });
  } catch (error) {
    if (error?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') outcome.runaway = true;
    else outcome.recordUncaught(error);
  }
  return { trace: outcome.trace, runaway: outcome.runaway, globals: context };
}

module.exports = { execute };
