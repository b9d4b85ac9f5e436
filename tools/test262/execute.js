/** Runs one test262 program in a fresh realm. Needs `--experimental-vm-modules`. */
const fs = require('node:fs');
const path = require('node:path');
const { setImmediate: promiseJobsDone } = require('node:timers/promises');
const vm = require('node:vm');

const TIMEOUT_MS = 10_000;
/** A dynamic import takes a few turns of the event loop; nothing in a test waits for longer. */
const MOST_TURNS = 20;
const PASSED = 'Test262:AsyncTestComplete';

const harnessScripts = new Map();

function harnessScript(file) {
  if (!harnessScripts.has(file)) harnessScripts.set(file, new vm.Script(fs.readFileSync(file, 'utf8')));
  return harnessScripts.get(file);
}

function createRealm(print) {
  const context = vm.createContext({ print });
  context.$262 = {
    global: vm.runInContext('this', context),
    evalScript: (code) => vm.runInContext(code, context),
    createRealm: () => createRealm(print).$262,
  };
  return context;
}

/** Loads the test, with `code` as its text, and the fixtures beside it. */
function moduleLoader(file, code, context) {
  const modules = new Map();
  const evaluations = new Map();
  function load(specifier) {
    const identifier = path.resolve(path.dirname(file), specifier);
    if (!modules.has(identifier)) {
      const text = identifier === file ? code : fs.readFileSync(identifier, 'utf8');
      modules.set(identifier, new vm.SourceTextModule(text, { context, identifier, importModuleDynamically }));
    }
    return modules.get(identifier);
  }
  async function evaluate(module) {
    if (module.status === 'unlinked') await module.link(load);
    await module.evaluate({ timeout: TIMEOUT_MS });
    return module;
  }
  async function importModuleDynamically(specifier) {
    const module = load(specifier);
    if (!evaluations.has(module)) evaluations.set(module, evaluate(module));
    return evaluations.get(module);
  }
  return importModuleDynamically;
}

/** A test also passes if its assertions are lost, so they are counted. */
function countAssertions({ assert }, tally) {
  for (const [name, check] of Object.entries(assert ?? {})) {
    if (typeof check !== 'function') continue;
    assert[name] = new Proxy(check, { apply: (...call) => (tally.assertions++, Reflect.apply(...call)) });
  }
}

function describe(error) {
  try {
    return `${error?.constructor?.name}: ${error?.message ?? String(error)}`;
  } catch {
    return 'a value that cannot be printed was thrown';
  }
}

/** Resolves to undefined if the test passes, and otherwise to what went wrong. */
async function execute(code, testCase, { root, file }, tally) {
  let asyncVerdict, thrown;
  let finished = false;
  const context = createRealm((line) => {
    if (String(line).startsWith('Test262:Async') && (asyncVerdict ?? PASSED) === PASSED) asyncVerdict = line;
  });
  const importModule = moduleLoader(file, code, context);

  async function start() {
    for (const name of testCase.harness) harnessScript(path.join(root, 'harness', name)).runInContext(context);
    countAssertions(context, tally);
    if (testCase.sourceType === 'module') await importModule(file);
    else {
      const importModuleDynamically = /\bimport\b/.test(code) ? importModule : undefined;
      vm.runInContext(code, context, { timeout: TIMEOUT_MS, importModuleDynamically });
    }
  }
  start().then(
    () => (finished = true),
    (error) => (thrown = describe(error)),
  );
  const isWaiting = () => !thrown && (!finished || (testCase.isAsync && !asyncVerdict));
  for (let turn = 0; turn < MOST_TURNS && isWaiting(); turn++) await promiseJobsDone();
  if (testCase.isAsync) await promiseJobsDone();

  if (isWaiting()) return 'never finished';
  const { expectedError } = testCase;
  if (expectedError) return thrown?.startsWith(`${expectedError}:`) ? undefined : (thrown ?? `no ${expectedError}`);
  return thrown ?? (testCase.isAsync && asyncVerdict !== PASSED ? asyncVerdict : undefined);
}

module.exports = { execute };
