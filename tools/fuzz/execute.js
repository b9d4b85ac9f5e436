/**
 * Runs a generated program, before or after optimisation. A fresh realm would cost more than the run itself, so
 * one is reused: its globals are cleared and the runtime is installed anew for each run.
 */
const vm = require('node:vm');
const { installRuntime } = require('./runtime');
const { topLevelReaders } = require('./top-level');

// Under indirect eval, top-level bindings do not outlive the run, yet a sloppy script's `var`s are still globals.
const EVALUATE_PROGRAM = new vm.Script('(0, eval)(programText)');

/** One for programs that keep the assumptions, and one for the others. */
const realms = new Map();

function createRealm() {
  const context = vm.createContext(vm.constants?.DONT_CONTEXTIFY, { microtaskMode: 'afterEvaluate' });
  const global = vm.runInContext('globalThis', context);
  const install = vm.runInContext(`(${installRuntime})`, context);
  return { context, global, install, builtins: new Set(Reflect.ownKeys(global)) };
}

function cleanRealm(assuming) {
  const realm = realms.get(assuming);
  const isGone = (key) => realm.builtins.has(key) || Reflect.deleteProperty(realm.global, key);
  if (!realm || !Reflect.ownKeys(realm.global).every(isGone)) realms.set(assuming, createRealm());
  return realms.get(assuming);
}

/** A module that imports and exports nothing behaves as the body of a function does. */
function asFunction(code, isSloppy) {
  return `(function () { ${isSloppy ? '' : "'use strict';"}\n${code.replace(/^export \{\};$/m, '')}\n})();`;
}

/**
 * Returns `{ trace, runaway, global }`, where `runaway` says that the program hit a limit of time, stack or
 * trace. Throws a SyntaxError if the engine rejects the code.
 */
function execute(code, { sourceType, isSloppy, assuming, timeout, globals }) {
  const isModule = sourceType === 'module';
  const text = isModule ? asFunction(code, isSloppy) : code;
  new vm.Script(text);
  const programText = `${text}\n;({ ${isModule ? '' : topLevelReaders(code)} });`;
  const { context, global, install } = cleanRealm(assuming);
  const outcome = install(assuming);
  Object.assign(global, globals, { programText });
  const given = new Set(Object.keys(global));
  let readers = {};
  try {
    readers = EVALUATE_PROGRAM.runInContext(context, { timeout, displayErrors: false });
  } catch (error) {
    if (error?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') outcome.runaway = true;
    else outcome.trace.push(`uncaught ${outcome.show(error)}`);
  }
  // A run that was cut short, or that threw at its top level, may have left promise jobs behind.
  if (outcome.runaway || outcome.trace.at(-1)?.startsWith('uncaught')) realms.delete(assuming);
  // In sloppy code, a lost declaration shows only as a new global.
  const made = Object.keys(global).filter((key) => !given.has(key));
  const lastValues = [
    ...made.sort().map((name) => `global ${name} ${outcome.show(global[name])}`),
    ...Object.entries(readers).map(([name, read]) => `top-level ${name} ${outcome.show(read())}`),
  ];
  return { trace: [...outcome.trace, ...lastValues], runaway: outcome.runaway, global };
}

module.exports = { execute };
