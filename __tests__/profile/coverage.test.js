// Coverage that people already have, made by the real tools.
const fs = require('node:fs');
const path = require('node:path');
const babel = require('@babel/core');
const { rollup } = require('rollup');
const ts = require('typescript');
const { NO_CONFIG, ROOT, consult, project } = require('./support');
const { COUNTS, TWINS, TYPED_TWINS, WORKLOAD, editAround, expectTwinsToldApart } = require('./twins');

const V8 = { NODE_V8_COVERAGE: 'coverage' };
const ISTANBUL = 'coverage/coverage-final.json';
const tool = (file) => path.join(ROOT, 'node_modules', file);
const COMMONJS = `${TWINS}module.exports = { busy, idle };\n`;
const MODULE = TWINS.replaceAll('function', 'export function');
const MAIN = `const { busy } = require('./lib');\n${WORKLOAD}`;
const TYPESCRIPT = { presets: [require.resolve('@babel/preset-typescript')] };

function compileTypeScript(options) {
  const compilerOptions = { module: 'commonjs', target: 'es2020', ...options };
  const { outputText, sourceMapText } = ts.transpileModule(TYPED_TWINS, { fileName: 'lib.ts', compilerOptions });
  return { 'lib.ts': TYPED_TWINS, 'lib.js': outputText, 'lib.js.map': sourceMapText ?? '', 'main.js': MAIN };
}

describe('NODE_V8_COVERAGE', () => {
  test('of CommonJS, as a folder and as a file', () => {
    const { cwd, at, node } = project({ 'lib.js': COMMONJS, 'main.js': MAIN });
    node(['main.js'], V8);
    expectTwinsToldApart(COMMONJS, 'coverage', { cwd });
    expectTwinsToldApart(COMMONJS, `coverage/${fs.readdirSync(at('coverage'))}`, { cwd });
  });

  test('of modules, in many processes, with a name that its URL escapes', () => {
    const main = `import { busy } from './größe 1.mjs';\n${WORKLOAD.replace('50', 'process.argv[2]')}`;
    const { cwd, node } = project({ 'größe 1.mjs': MODULE, 'main.mjs': main });
    for (const turns of ['0', '20', '30']) node(['main.mjs', turns], V8);
    expectTwinsToldApart(MODULE, 'coverage', { cwd, filename: 'größe 1.mjs' });
  });

  test.each([
    ['a shebang', `#!/usr/bin/env node\n${COMMONJS}`],
    ['a byte-order mark', `\uFEFF${COMMONJS}`],
    ['CRLF', COMMONJS.replaceAll('\n', '\r\n')],
  ])('of a file with %s, which another checkout may not have', (_, text) => {
    const { cwd, node } = project({ 'lib.js': text, 'main.js': MAIN });
    node(['main.js'], V8);
    for (const code of [text, COMMONJS]) expect(consult(code, 'coverage', { cwd }).of('busy').counts).toEqual(COUNTS);
  });

  test.each(['file:///C:/Users/a%20b/app/lib.js', 'C:\\app\\lib.js'])('recorded on Windows as %s', (url) => {
    const { cwd, at, node, read, write } = project({ 'lib.js': COMMONJS, 'main.js': MAIN });
    node(['main.js'], V8);
    const { result } = JSON.parse(read(`coverage/${fs.readdirSync(at('coverage'))}`));
    write(
      'windows.json',
      JSON.stringify({
        result: [{ ...result.find((script) => /lib\.js$/.test(script.url) && script.url.includes(cwd)), url }],
      }),
    );
    expectTwinsToldApart(COMMONJS, 'windows.json', { cwd });
  });

  // What Node strips is between « and ». It puts blanks there, so V8 sees a function begin later or end earlier.
  test.each([
    'class C { «private» f(x) { return x ? 1 : 2; } } const { f } = new C();',
    'class C extends Object { «protected» static «override» async f(x) { return x ? 1 : 2; } } const { f } = C;',
    'const f = «<T,>»(x«: T») => (x ? 1 : 2);',
    'const f = (x) => (x ? 1 : 2) «as {\n}»;',
    'const f = «<T,>»(x) => x ? 1 : -x«! as unknown satisfies T»;',
    'const f = (x) => x ? 1 : () => ((x«!»))«!»;',
  ])('of TypeScript that Node has stripped: %j', (marked) => {
    const text = `${marked} f(1); f(1); f(0);`;
    const stripped = text.replace(/«([^]*?)»/g, (_, type) => type.replace(/./g, ' '));
    const { cwd, node } = project({ 'lib.ts': stripped, 'main.js': "require('./lib.ts');" });
    node(['main.js'], V8);
    const found = consult(text.replace(/[«»]/g, ''), 'coverage', { cwd, filename: 'lib.ts' });
    expect(found.warning).toBeUndefined();
    expect(found.calls[0]).toBe(3);
  });

  test("of a function for which V8 guesses another's name", () => {
    const code = `const util = {}; function keys() {}
      util.list = typeof Object.keys === 'function' ? (o) => Object.keys(o) : (o) => { const keys = []; return keys; };
      util.list({});`;
    const { cwd, node } = project({ 'lib.js': code });
    node(['lib.js'], V8);
    expect(consult(code, 'coverage', { cwd })).toMatchObject({ calls: [0, 1, 0], warning: undefined });
  });

  test('says nothing of a function that has changed, nor of other code at the same path', () => {
    const { cwd, node } = project({ 'lib.js': COMMONJS, 'main.js': MAIN });
    node(['main.js'], V8);
    const changed = consult(COMMONJS.replace('words++', 'words += 2'), 'coverage', { cwd });
    expect(changed.calls).toEqual([undefined, 0]);
    expect(changed.warning).toMatch(/0 of the 1 functions/);
    expect(consult('function busy() { return 1; }', 'coverage', { cwd }).warning).toMatch(/none of the profile/);
  });

  test('knows methods, callbacks, and functions inside one that never ran', () => {
    const code = `
      class Shape {
        constructor() { this.sides = 3; }
        static make() { return new Shape(); }
        get corners() { return this.sides; }
        async *walk() { return () => 1; }
      }
      [1, 2].map((x) => (x + 1));
      [].map((x) => (x + 1));
      Shape.make().corners;`;
    const { cwd, node } = project({ 'lib.js': code });
    node(['lib.js'], V8);
    expect(consult(`// Moved.\n${code}`, 'coverage', { cwd }).calls).toEqual([1, 1, 1, 0, 0, 2, 0]);
  });
});

test('scripts of one address and length keep their own counts', () => {
  const scripts = ['function a() { return 1; }', 'function b() { return 2; }'];
  const coverage = scripts.map((source, index) => ({
    url: 'http://localhost/page.html',
    source,
    functions: [
      { functionName: 'ab'[index], ranges: [{ startOffset: 0, endOffset: source.length, count: 7 * index }] },
    ],
  }));
  const { cwd } = project({ 'coverage.json': JSON.stringify(coverage) });
  expect(consult(scripts.join('\n'), 'coverage.json', { cwd }).calls).toEqual([0, 7]);
});

describe('through source maps', () => {
  test.each([
    ['a map beside it', { sourceMap: true }],
    ['an inline map that holds the source', { inlineSourceMap: true, inlineSources: true }],
    ['ES5 output', { sourceMap: true, target: 'es5' }],
  ])('compiled TypeScript with %s', (_, options) => {
    const { cwd, node } = project(compileTypeScript(options));
    node(['main.js'], V8);
    expectTwinsToldApart(TYPED_TWINS, 'coverage', { cwd, filename: 'lib.ts' }, TYPESCRIPT);
  });

  describe('lowered functions', () => {
    const source = `export class Box {
  pick = (x: number) => x > 1 ? 1 : 2;
  async sum(xs: number[]) { let s = 0; for (const x of xs) s += await x; return s; }
}
export function* upTo(n: number) { for (let i = 0; i < n; i++) yield i; }
export const add = (a: number) => (b: number) => a + b;
export const wait = async (x: number) => { await x; await x; };
`;
    const main = `const { Box, upTo, add, wait } = require('./lib');
      for (let i = 0; i < 10; i++) new Box().pick(i), new Box().sum([1, 2]), [...upTo(3)], add(1)(2), wait(i);`;
    const byTsc = (text, target) => {
      const compilerOptions = { module: 'commonjs', target, inlineSourceMap: true, downlevelIteration: true };
      return ts.transpileModule(text, { fileName: 'lib.ts', compilerOptions }).outputText;
    };
    const byBabel = (text, targets) => {
      const presets = [[require.resolve('@babel/preset-env'), { targets }], ...TYPESCRIPT.presets];
      return babel.transformSync(text, { ...NO_CONFIG, filename: 'lib.ts', sourceMaps: 'inline', presets }).code;
    };

    test.each([
      ['es2022', byTsc],
      ['es2016', byTsc],
      ['es5', byTsc],
      ['chrome 54', byBabel],
      ['ie 11', byBabel],
    ])('have their own calls, for %s', (target, compile) => {
      const { cwd, node } = project({ 'lib.ts': source, 'lib.js': compile(source, target), 'main.js': main });
      node(['main.js'], V8);
      expect(consult(source, 'coverage', { cwd, filename: 'lib.ts' }).calls).toEqual([10, 10, 10, 10, 10, 10]);
    });

    test('a map without text is not believed of functions that have changed places', () => {
      const lines = ['export function aa() { return 1; }', 'export function bb() { return 2; }'];
      const { cwd, node } = project({ 'lib.js': byTsc(lines.join('\n'), 'es2022') });
      node(['-e', 'require("./lib").aa()'], V8);
      expect(consult(lines.toReversed().join('\n'), 'coverage', { cwd, filename: 'lib.ts' }).calls).toEqual([0, 1]);
    });
  });

  async function recordBundle(sourcemap) {
    const made = project({
      'src/lib.js': MODULE,
      'src/main.js': `import { busy, idle } from './lib.js';\nglobalThis.kept = [busy, idle];\n${WORKLOAD}`,
    });
    const bundle = await rollup({ input: made.at('src/main.js') });
    await bundle.write({ file: made.at('dist/bundle.mjs'), sourcemap });
    made.node(['dist/bundle.mjs'], V8);
    return made;
  }

  test.each([true, 'hidden', false])(
    'a bundle (sourcemap: %s) reaches its modules, or the same bundle elsewhere',
    async (sourcemap) => {
      const { cwd, at, read } = await recordBundle(sourcemap);
      expectTwinsToldApart(MODULE, 'coverage', { cwd, filename: 'src/lib.js' });
      expectTwinsToldApart(read('dist/bundle.mjs'), at('coverage'), {
        cwd: project().cwd,
        filename: 'out/app-4f2a.js',
      });
    },
  );

  test('minified code', () => {
    const options = { ...NO_CONFIG, filename: 'lib.js', sourceMaps: 'inline', minified: true, comments: false };
    const { cwd, node } = project({ 'lib.min.js': babel.transformSync(TWINS + WORKLOAD, options).code });
    node(['lib.min.js'], V8);
    expectTwinsToldApart(TWINS + WORKLOAD, 'coverage', { cwd });
  });

  test('counts on the source reach code that was generated from it', () => {
    const { cwd, node } = project({ 'lib.js': COMMONJS, 'main.js': MAIN });
    node([tool('c8/bin/c8.js'), '--reporter=json', 'node', 'main.js']);
    const options = { ...NO_CONFIG, filename: 'lib.js', sourceMaps: true };
    const { code, map } = babel.transformSync(COMMONJS, options);
    const consulted = consult(code, ISTANBUL, { cwd, inputSourceMap: map });
    expect(consulted.calls).toEqual([50, 0]);
    expect(consulted.of('busy').counts).toEqual(COUNTS);
  });

  test('a broken map costs nothing else', () => {
    const map = Buffer.from('{"version":3,"sources":7,"mappings":[null]}').toString('base64');
    // In two parts, or Jest would take it for the map of this file.
    const code = `${COMMONJS}//# source${'MappingURL'}=data:application/json;base64,${map}\n`;
    const { cwd, node } = project({ 'lib.js': code, 'main.js': MAIN });
    node(['main.js'], V8);
    expect(consult(code, 'coverage', { cwd, inputSourceMap: { mappings: 1 } }).calls).toEqual([50, 0]);
  });
});

describe("istanbul's coverage-final.json", () => {
  const C8 = [tool('c8/bin/c8.js'), '--reporter=json', 'node', 'main.js'];
  const NYC = [tool('nyc/bin/nyc.js'), '--reporter=json', '--cache=false', 'node', 'main.js'];

  test.each([
    ['c8', C8],
    ['nyc', NYC],
  ])('from %s', (_, command) => {
    const { cwd, node } = project({ 'package.json': '{}', 'lib.js': COMMONJS, 'main.js': MAIN });
    node(command);
    expectTwinsToldApart(COMMONJS, ISTANBUL, { cwd });
    expect(consult(COMMONJS.replace('words++', 'words += 2'), ISTANBUL, { cwd }).of('idle').calls).toBe(0);
    expect(consult(COMMONJS.replace('words++;', 'words++;\ni++;'), ISTANBUL, { cwd }).calls).toEqual([undefined, 0]);
  });

  test.each([
    ['c8', C8],
    ['nyc', NYC],
  ])('from %s, on compiled TypeScript', (_, command) => {
    const { cwd, node } = project({ 'package.json': '{}', ...compileTypeScript({ sourceMap: true }) });
    node(command);
    expectTwinsToldApart(TYPED_TWINS, ISTANBUL, { cwd, filename: 'lib.ts' }, TYPESCRIPT);
  });

  test('from Jest, in another checkout', () => {
    const { at, node } = project({
      'package.json': '{}',
      'lib.js': COMMONJS,
      'lib.test.js': `test('counts', () => { ${MAIN} });`,
    });
    node([tool('jest/bin/jest.js'), '--coverage', '--coverageReporters=json', '--runInBand', '--cacheDirectory=cache']);
    expectTwinsToldApart(COMMONJS, at(ISTANBUL), { cwd: project().cwd });
  });
});

test("the export of DevTools' Coverage panel says what ran, but not how often", () => {
  const ranges = [
    { start: 0, end: COMMONJS.indexOf('function idle') },
    { start: COMMONJS.indexOf('module.exports'), end: COMMONJS.length },
  ];
  const entries = [
    { url: 'http://localhost/site.css', ranges: [], text: 'a { color: red }' },
    { url: 'http://localhost/lib.js', ranges, text: COMMONJS },
  ];
  const { cwd } = project({ 'Coverage.json': JSON.stringify(entries) });
  const consulted = consult(editAround(COMMONJS), 'Coverage.json', { cwd });
  expect(consulted.of('busy')).toMatchObject({ calls: 1, counts: COUNTS.map(() => undefined) });
  expect(consulted.of('idle').calls).toBe(0);
});
