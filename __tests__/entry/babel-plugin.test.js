const babel = require('@babel/core');
const pathwise = require('../../dist');
const pipeline = require('../../dist/pipeline');
const { optimizedText } = require('../../dist/snapshot');
const { ROOT, TWINS, createProject, recordTwin, stateMachine, textOf } = require('./project');

function transform(code, options = {}, { plugins = [], ...config } = {}) {
  return babel.transformSync(code, { configFile: false, plugins: [[pathwise, options], ...plugins], ...config });
}

afterEach(() => jest.restoreAllMocks());

describe('the report', () => {
  const KINDS = `function declared() {}
const arrow = () => {}, named = function own() {};
exports.assigned = function () {};
const object = { method() {}, get accessor() {}, 'a key': () => {}, [Symbol.iterator]() {} };
class Thing { constructor() {} static field = () => {}; #hidden() {} async *stream() { yield 1; } }
[].map(() => {});
function __proto__(callback = () => {}) {}
export default function () {}`;
  const EXPECTED = [
    ['declared'],
    ['arrow', 'own'],
    ['assigned'],
    ['method', 'accessor', 'a key', '[Symbol.iterator]'],
    ['constructor', 'field', '#hidden', 'stream'],
    ['(anonymous)'],
    ['__proto__', 'callback'],
    ['default'],
  ].flatMap((names, index) => names.map((name) => ({ name, line: index + 1, status: 'optimized' })));

  test.each([
    ['alone', []],
    ['beside preset-env, which adds and replaces functions', ['@babel/preset-env']],
  ])('has one entry for each function of the input, %s', (_, presets) => {
    const report = transform(KINDS, { rewrite: 'always' }, { presets }).metadata.pathwise;
    expect(report.functions).toMatchObject(EXPECTED);
    expect(JSON.parse(JSON.stringify(report))).toEqual(report);
  });

  test('names a function that another plugin removed', () => {
    const remover = () => ({ visitor: { FunctionDeclaration: (path) => path.remove() } });
    const { functions } = transform('function gone() {}', {}, { plugins: [remover] }).metadata.pathwise;
    expect(functions).toMatchObject([{ name: 'gone', status: 'skipped', reason: expect.stringMatching(/removed/) }]);
  });
});

test("passes Babel's assumptions in, and the optimiser's warnings out", () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  const outcome = { functions: new Map(), changed: false, size: 0, budget: 0, growth: 0, warnings: ['a fault'] };
  const optimize = jest.spyOn(pipeline, 'optimizeProgram').mockReturnValue(outcome);
  transform('', {}, { assumptions: { pureGetters: true }, filename: '/app/a.js' });
  transform('', {}, { assumptions: { noDocumentAll: true } });
  expect(optimize.mock.calls).toMatchObject([
    [{ pureGetters: true, noDocumentAll: false }],
    [{ pureGetters: false, noDocumentAll: true }],
  ]);
  expect(warn.mock.calls).toEqual([['pathwise: /app/a.js: a fault'], ['pathwise: a fault']]);
});

describe('later plugins', () => {
  const CODE = `import { outer } from 'x';
const STEP = 2;
const twice = (n) => n * STEP;
export ${stateMachine('count')}
export function nest(flag) {
  let total = 0;
  if (flag) { const local = twice(flag); total = [1].map((item) => item + local + outer); }
  return total;
}`;

  /** Every scope's bindings, with how often each is used. */
  function describeScopes(program) {
    const lines = [];
    const describe = ({ scope, node }) => {
      for (const [name, binding] of Object.entries(scope.block === node ? scope.bindings : {})) {
        const isInTree = program.node === binding.path.find((path) => path.isProgram()).node;
        lines.push(`${node.type} ${binding.kind} ${name} ${binding.references} ${binding.constant} ${isInTree}`);
      }
    };
    describe(program);
    program.traverse({ Scopable: describe });
    return lines.sort();
  }

  function scopesSeenAfter(code, plugins) {
    let scopes;
    const observer = () => ({ visitor: { Program: { exit: (path) => void (scopes = describeScopes(path)) } } });
    return { code: babel.transformSync(code, { configFile: false, plugins: [...plugins, observer] }).code, scopes };
  }

  test.each([{ rewrite: 'always' }, { instrument: true }])(
    'see the scopes that a fresh parse gives, with %p',
    (options) => {
      const { code, scopes } = scopesSeenAfter(CODE, [[pathwise, options]]);
      expect(code).not.toBe(scopesSeenAfter(CODE, []).code);
      expect(scopes).toEqual(scopesSeenAfter(code, []).scopes);
    },
  );
});

describe('a profile', () => {
  const optimized = ({ metadata }) =>
    metadata.pathwise.functions.filter(({ status }) => status === 'optimized').map(({ name }) => name);

  test("takes effect when it changes, despite Babel's cache of plugins", () => {
    const config = `module.exports = { plugins: [[${JSON.stringify(ROOT)}, { profile: 'profile.json' }]] };`;
    const project = createProject({ 'main.js': TWINS, 'babel.config.js': config });
    for (const twin of ['first', 'second']) {
      recordTwin(project, twin);
      const result = babel.transformFileSync(project.path('main.js'), { cwd: project.root });
      expect(optimized(result)).toEqual([twin]);
      expect([...result.externalDependencies]).toEqual([project.path('profile.json')]);
    }
  });

  test('that is stale gives one warning for all files', () => {
    const project = createProject({ 'main.js': TWINS });
    recordTwin(project, 'first');
    const script = `
      const plugins = [[${JSON.stringify(ROOT)}, { profile: 'profile.json' }]];
      for (const filename of ['main.js', 'other.js']) {
        require(${JSON.stringify(require.resolve('@babel/core'))}).transformSync('function first() {}', { filename, plugins });
      }`;
    expect(project.node('-e', script).stderr).toMatch(/^pathwise: none of the profile .*profile\.json applies.*\n$/);
  });
});

test('what later tools match on comes out as it went in', () => {
  const forms = [
    "require('./a')",
    "import('./b')",
    "new URL('./c', import.meta.url)",
    '/*#__PURE__*/make()',
    '/* webpackChunkName: "d" */',
    '/*! A licence */',
  ];
  const code = `export function load(flag) {
    /*! A licence */
    let mode = 0;
    if (flag) mode = 1;
    const made = /*#__PURE__*/make();
    if (process.env.NODE_ENV === 'production') use(made);
    if (flag) use(require('./a'));
    if (mode === 1) return [import('./b'), import(/* webpackChunkName: "d" */ './d')];
    return process.env.NODE_ENV ? new URL('./c', import.meta.url) : made;
  }`;
  const result = transform(code, { rewrite: 'always', assume: 'all' });
  expect(result.metadata.pathwise.functions[0].status).toBe('optimized');
  for (const form of forms) expect(result.code).toContain(form);
  expect(result.code).not.toMatch(/(?<!__\*\/)make\(/);
  expect(result.code.match(/process\.env\.NODE_ENV/g).length).toBeGreaterThanOrEqual(2);
});

test.each([
  'new Worker(url)',
  'new SharedWorker(url)',
  'importScripts(url)',
  'navigator.serviceWorker.register(url)',
  'CSS.paintWorklet.addModule(url)',
])('%s gains no string literal, which Parcel would reject', (call) => {
  const source = `const url = '/a.js', start = (url) => ${call}; export const run = () => [${call}, start('/b.js')];`;
  const { code } = transform(source, { rewrite: 'always' });
  expect(code).not.toContain('start(');
  expect(code).not.toMatch(/\(['"]/);
});

test('what is taken from a required module stays in its variable, by which Parcel knows it', () => {
  const source = `function text() { const { readFileSync } = require('fs'); return readFileSync('a.txt', 'utf8'); }
    export const twice = () => text() + text();`;
  const { code } = transform(source, { rewrite: 'always' });
  expect(code).toContain('text() + text()');
  expect(code).toMatch(/return readFileSync\(/);
});

test.each([
  [
    "if (a) { const m = await import('./a'); return m.a; } const m = await import('./b'); return m.b;",
    /const m = await import\('.\/a'\)[^]*const m = await import\('.\/b'\)/,
  ],
  ["const { b } = await import('./b'); return b;", /const \{\s*b\s*\} = await/],
  ["var m = require('./a'); return m.a + 1;", /var m = require/],
  ['return module.require(NAME);', /require\(NAME\)/],
  ['return load(NAME);', /load\(NAME\)/],
])('a bundler can still follow: %s', (body, form) => {
  const source = `import { createRequire } from 'node:module';
    const NAME = 'optional', load = createRequire(import.meta.url); export const f = async (a) => { ${body} };`;
  const { code, metadata } = transform(source, { rewrite: 'always' });
  expect(metadata.pathwise.functions[0].status).toBe('optimized');
  expect(code).toMatch(form);
});

test.each([
  ['import(/* webpackIgnore: true */ u)', 'webpackIgnore'],
  ['import(u /* @vite-ignore */)', '@vite-ignore'],
  ['/*#__PURE__*/ make(u)', '__PURE__'],
])('every copy of %s has its comment', (call, comment) => {
  const source = `export const first = (a) => [load(a), load(a + 1)]; export function load(u) { return (${call}); }
    export const last = (a) => load(a);`;
  const { code } = transform(source, { rewrite: 'always' });
  expect(code.split(comment)).toHaveLength(5);
});

describe('the snapshot helper', () => {
  const CODE = `export ${stateMachine('first')}export ${stateMachine('second')}`;

  test("gives the plugin's output, whatever the folder and the line ends", () => {
    const text = optimizedText(CODE);
    expect(text).toBe(transform(CODE).code);
    expect(text).not.toBe(optimizedText(CODE, { passes: [] }));
    expect(optimizedText(`\uFEFF${CODE.replaceAll('\n', '\r\n')}`, { filename: '/elsewhere/a.js' })).toBe(text);
  });

  test('shows no change in one function when another is edited', () => {
    const edited = CODE.replace('return words;', 'return (words + 1) * (words + 1) + text.length * (words + 1);');
    const [before, after] = [CODE, edited].map((code) => optimizedText(code, { maxGrowth: 10 }));
    expect(textOf('first', after)).not.toBe(textOf('first', before));
    expect(textOf('second', after)).toBe(textOf('second', before));
  });

  test('reads TypeScript and JSX by the file name', () => {
    expect(optimizedText('const a: number = <b />', { filename: 'a.tsx' })).toBe('const a: number = <b />;');
  });
});
