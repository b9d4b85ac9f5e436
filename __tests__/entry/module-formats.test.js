// Live bindings, a cycle and a dynamic import, in the formats that a loader runs.
const { rollup } = require('rollup');
const pathwise = require('../../dist/rollup');
const { optimize } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');
const { createProject } = require('./project');

const FILES = {
  'main.js': `import * as counter from './counter.js';
    var LIMIT = 3;
    function run() { for (let turn = 0; turn < LIMIT; turn++) console.log(counter.count, counter.step(), counter.count); }
    run();
    import('./lazy.js').then((lazy) => console.log(lazy.twice(), counter.count));`,
  'counter.js': `import { weigh } from './weights.js';
    export let count = 0;
    const add = (amount) => (count += amount);
    export function step() { const before = count++; add(weigh()); return before; }`,
  'weights.js': `import { count } from './counter.js';
    export const weigh = () => [3, 1, 2][count % 3];`,
  'lazy.js': `import { count, step } from './counter.js';
    export function twice() { const first = count; step(); return [first, count, step(), count].join(); }`,
};
const EXPECTED = ['0 0 2', '2 2 6', '6 6 8', '8,12,12,14 14'];
const OPTIONS = { onError: 'throw', rewrite: 'always' };

/** Runs as text in the program's realm. */
function load(files) {
  const modules = {};
  const open = (id) => {
    const name = id.replace('./', '').replace(/(\.js)?$/, '.js');
    if (modules[name]) return modules[name];
    const module = (modules[name] = { exports: {}, setters: [] });
    const later = (id) => Promise.resolve(id).then(evaluate);
    const define = (...args) => {
      const [factory, ids = []] = args.reverse();
      const special = { exports: module.exports, require: ([id], resolve) => later(id).then(resolve) };
      module.run = () => factory(...ids.map((id) => special[id] ?? evaluate(id)));
    };
    const publish = (key, value) => {
      Object.assign(module.exports, typeof key === 'string' ? { [key]: value } : key);
      module.setters.forEach((set) => set(module.exports));
      return value;
    };
    const register = (ids, declare) => {
      const { setters, execute } = declare(publish, { import: later });
      ids.map(open).forEach((other, index) => {
        if (!setters[index]) return;
        other.setters.push(setters[index]);
        setters[index](other.exports);
      });
      module.run = () => (ids.forEach(evaluate), execute());
    };
    Function('define', 'System', files[name])(Object.assign(define, { amd: true }), { register });
    return module;
  };
  const evaluate = (id) => {
    const module = open(id);
    const { run } = module;
    module.run = undefined;
    run?.();
    return module.exports;
  };
  evaluate('main.js');
}

const printedByModules = (files) => printedBy(`(${load})(${JSON.stringify(files)})`);

test.each(['module', 'chunk'])('one Rollup build writes every format, at the %s stage', async (stage) => {
  const input = createProject(FILES).path('main.js');
  const outputs = [
    { format: 'amd' },
    { format: 'system' },
    { format: 'amd', preserveModules: true },
    { format: 'system', preserveModules: true },
    { format: 'umd', name: 'library', inlineDynamicImports: true },
    { format: 'iife', name: 'library', inlineDynamicImports: true },
  ];
  const build = await rollup({ input, plugins: [pathwise({ stage, ...OPTIONS })], onLog() {} });
  for (const { output } of await Promise.all(outputs.map((options) => build.generate(options)))) {
    const files = Object.fromEntries(output.map(({ fileName, code }) => [fileName, code]));
    expect(Object.values(files).join()).not.toContain('let turn');
    expect(printedByModules(files)).toEqual(EXPECTED);
  }
});

test.each([
  ['amd', { presets: [['@babel/preset-env', { modules: 'amd' }]] }],
  ['systemjs', { presets: [['@babel/preset-env', { modules: 'systemjs' }]] }],
  ['umd', { presets: [() => ({ plugins: ['@babel/plugin-transform-modules-umd'] })] }],
])('Babel lowers to %s in the same pass', (format, config) => {
  // Babel's UMD has no dynamic import.
  const main = FILES['main.js'].replace(/import\(.*/, format === 'umd' ? '' : '$&');
  const files = Object.entries({ ...FILES, 'main.js': main }).map(([name, source]) => [
    name,
    optimize(source, OPTIONS, { sourceType: 'module', ...config }).code,
  ]);
  expect(printedByModules(Object.fromEntries(files))).toEqual(format === 'umd' ? EXPECTED.slice(0, -1) : EXPECTED);
});
