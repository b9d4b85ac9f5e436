// What a bundler, or a plugin that lowers modules, makes of the output.
const { rollup } = require('rollup');
const pathwise = require('../../dist/rollup');
const { optimize, transform } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');
const { createProject, isAsWritten, stateMachine } = require('./project');

const ALWAYS = { rewrite: 'always', onError: 'throw' };

async function bundle(files, plugins, output = {}) {
  const logs = [];
  const input = createProject(files).path('main.js');
  const build = await rollup({ input, plugins, onLog: (level, { code }) => level === 'warn' && logs.push(code) });
  return { code: (await build.generate({ format: 'iife', ...output })).output[0].code, logs };
}

test.each([
  ["import * as plugin from './plugin.js';", 'o.next(i) + (o.missing ?? 0)'],
  ["import * as plugin from './plugin.js';", 'o?.next(i)'],
  ["import { plugin } from './barrel.js';", 'o.next(i)'],
  ["import * as plugin from './plugin.js'; globalThis.kind = typeof plugin.next;", 'o.next(i)'],
  ["import * as plugin from './barrel.js';", 'o.plugin.next(i)'],
  ["import * as plugin from './plugin.js'; globalThis.direct = () => plugin.next(0);", 'o.next(i)'],
  ["import * as plugin from './plugin.js'; globalThis.step = plugin.step;", 'i > 5 ? o.step++ : o.next(i)'],
  ["import * as plugin from './plugin.js'; globalThis.step = plugin.step;", 'i > 5 ? (o.step = i) : o.next(i)'],
  ["import * as plugin from './plugin.js'; globalThis.step = plugin.step;", 'i > 5 ? (o.step += i) : o.next(i)'],
])('a namespace stays the `this` of an inlined call: %s %s', async (head, call) => {
  const files = {
    'plugin.js': 'export const step = 3; export function next(i) { return i + this.step; }',
    'barrel.js': "export * as plugin from './plugin.js';",
    'main.js': `${head} const run = (o, i) => ${call}; [1, 2].forEach((i) => console.log(run(plugin, i)));`,
  };
  const { code, logs } = await bundle(files, [pathwise({ stage: 'module', ...ALWAYS })]);
  expect(code).not.toContain('run(');
  expect([printedBy(code), logs]).toEqual([['4', '5'], []]);
});

test.each([
  '[1].forEach(function (a) { a = 5; console.log(twice(arguments[0]) + a); arguments[0] = 1; console.log(a); });',
  `function f(x) { return x + 1; } function g(c) { if (c) { function f() { return 7; } } return f?.(1); }
    [0, 1].forEach((c) => console.log(twice(f(c)), g(c)));`,
  `[0, 1].forEach((c) => { var f = 1; function g() { if (c) { function f() {} } f = 5; } g(); console.log(twice(f)); });`,
])('a module with no module syntax is right in strict and in sloppy output: %s', async (body) => {
  const source = `const twice = (x) => x * 2; ${body}`;
  for (const strict of [true, false]) {
    const build = async (plugins) => (await bundle({ 'main.js': source }, plugins, { strict })).code;
    const code = await build([pathwise({ stage: 'module', ...ALWAYS })]);
    expect(code).not.toContain('twice(');
    expect(printedBy(code)).toEqual(printedBy(await build([])));
  }
});

test.each([
  ['awaits at its top level', 'console.log((await (null || Promise.resolve({ x: 1 }))).x + one());', '2'],
  [
    'probes for CommonJS',
    'const probe = () => { try { module; return one(); } catch { return 0; } }; console.log(probe());',
    '0',
  ],
])('such a module may be an ES module that %s', async (_, body, printed) => {
  const files = { 'main.js': `function one() { const a = 1; return a; } ${body}` };
  const { code } = await bundle(files, [pathwise({ stage: 'module', ...ALWAYS })], { format: 'es' });
  expect(code).not.toContain('const a');
  expect(printedBy(`(async () => { ${code} })();`)).toEqual([printed]);
});

test('an AMD wrapper keeps the parentheses that Vite counts on', async () => {
  const { code } = await bundle({ 'main.js': `export ${stateMachine('count')}` }, [pathwise()], { format: 'amd' });
  expect(code).toMatch(/^define\(\['exports'\], \(function /);
  expect(isAsWritten('count', code)).toBe(false);
});

test('builds that share a plugin all finish', async () => {
  const input = createProject({ 'main.js': `export ${stateMachine('count')}` }).path('main.js');
  const plugins = [pathwise({ stage: 'module' })];
  const builds = await Promise.all([1, 2].map(() => rollup({ input, plugins, onLog() {} })));
  for (const build of builds) expect(isAsWritten('count', (await build.generate({})).output[0].code)).toBe(false);
});

test("the module stage sees a file's opt-out that an earlier plugin has dropped", async () => {
  const files = { 'main.js': `// pathwise-ignore-file\nexport ${stateMachine('count')}` };
  const stripper = { name: 'stripper', transform: (code) => code.replace(/\/\/.*/, '') };
  const { code } = await bundle(files, [stripper, pathwise({ stage: 'module' })], { format: 'es' });
  expect(isAsWritten('count', code)).toBe(true);
});

test.each([
  ['iife', /= \(?function\(exports\) \{/],
  ['umd', /\}\)\(this, \(?function\(exports\) \{/],
])('the wrapper of %s keeps the head by which Vite finds it', async (format, head) => {
  const files = { 'main.js': `export ${stateMachine('count')} console.log(count('$wrapper$ b'));` };
  const likeRolldown = {
    name: 'like-rolldown',
    renderChunk: { order: 'pre', handler: (code) => code.replaceAll('function (', 'function(') },
  };
  const { code } = await bundle(files, [likeRolldown, pathwise()], { format, name: 'words' });
  expect(code).toMatch(head);
  expect(isAsWritten('count', code)).toBe(false);
  expect(printedBy(code)).toEqual(['2']);
});

const TO_COMMONJS = '@babel/plugin-transform-modules-commonjs';

test('a module that uses `require` may be in a cycle', () => {
  const source = `export function limit() { return size || 'unset'; } require('./caller'); var size = 5;`;
  const { code } = transform(optimize(source, ALWAYS, { sourceType: 'module' }).code, {
    sourceType: 'module',
    plugins: [TO_COMMONJS],
  });
  expect(printedBy(`var exports = {}, require = () => console.log(exports.limit()); ${code}`)).toEqual(['unset']);
});

test('an `export *` that an earlier plugin has lowered keeps its text', () => {
  const lower = (...plugins) =>
    transform("export * from './other';", { sourceType: 'module', plugins: [TO_COMMONJS, ...plugins] }).code;
  expect(lower([require('../../dist'), ALWAYS])).toBe(lower());
});
