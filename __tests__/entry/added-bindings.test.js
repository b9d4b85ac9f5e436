// What another plugin adds at the top level may gain uses after the optimiser has run.
const pathwise = require('../../dist');
const { transform } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');

const OURS = [pathwise, { onError: 'throw', rewrite: 'always' }];

test('a helper that was inlined is still there for the CommonJS transform', () => {
  const source = "import * as ns from 'x'; export function m() { return import('y'); } console.log(ns.n);";
  const presets = [['@babel/preset-env', { targets: 'chrome 58', modules: 'cjs' }]];
  for (const plugins of [[], [pathwise], [OURS]]) {
    const { code } = transform(source, { sourceType: 'module', plugins, presets });
    expect(printedBy(code, { exports: {}, require: () => ({ n: 1 }) })).toEqual(['1']);
  }
});

/** Adds `declaration` before the optimiser runs, and `use` after it. */
const adding =
  (declaration, use, when) =>
  ({ template }) => {
    const declare = (path) => void path.node.body.unshift(template.statement.ast(declaration));
    return {
      pre: (file) => when === 'pre' && declare(file.path),
      visitor: { Program: (path) => void (when === 'visit' && declare(path)) },
      post: (file) => void file.path.node.body.splice(1, 0, template.statement.ast(use)),
    };
  };

describe.each(['pre', 'visit'])('added in %s', (when) => {
  test.each([
    ['a function', 'function _x(n) { return n + 1; }', '_x(n)', 'console.log(_x(5));', true],
    ['an arrow', 'const _x = (n) => n + 1;', '_x(n)', 'console.log(_x(5));', true],
    ['a variable', 'var _x = 1;', '_x + n', '_x = 2;', false],
    ['a table', 'const _x = { a: 1 };', '_x.a + n', '_x.a = 2;', false],
  ])('%s', (_, declaration, read, use, isInlined) => {
    const source = `function f(n) { return ${read}; } console.log([1].map(f)[0]);`;
    const build = (...ours) =>
      transform(source, { sourceType: 'module', plugins: [adding(declaration, use, when), ...ours] }).code;
    const code = build(OURS);
    expect(printedBy(code)).toEqual(printedBy(build()));
    expect(code.includes(`return ${read};`)).toBe(!isInlined);
  });
});

test("the file's own helpers are still removed", () => {
  const source = 'const own = (n) => n + 1; export function f(n) { return own(n); }';
  const { code } = transform(source, { sourceType: 'module', plugins: [OURS], presets: ['@babel/preset-env'] });
  expect(code).not.toContain('own');
});

test('constants that lowering has moved or renamed are still folded', () => {
  const source = `const { A } = { A: 7 }; export let f, g;
    { const N = 4; f = (n) => n * N; } { const N = 5; g = (n) => n * N + A; }
    console.log(f(1), g(1));`;
  const { code } = transform(source, { sourceType: 'module', plugins: [OURS], presets: ['@babel/preset-env'] });
  expect(code).toContain('n * 5 + 7');
  expect(printedBy(code, { exports: {} })).toEqual(['4 12']);
});

test("what another plugin has stored in the program's scope outlasts a rewrite", () => {
  const later = ({ template }) => ({
    visitor: {
      Program: {
        enter(path) {
          path.scope.data.reserved = path.scope.generateUid('template');
        },
        exit(path) {
          const names = [path.scope.data.reserved, path.scope.generateUid('template')];
          path.pushContainer('body', template.statement.ast(`console.log('${names}');`));
        },
      },
    },
  });
  const plugins = [OURS, later];
  const { code } = transform('function f() { const a = 2; return a * 3; } console.log(f());', { plugins });
  expect(code).not.toContain('a * 3');
  expect(printedBy(code)).toEqual(['6', '_template,_template2']);
});

describe('a helper that Babel has yet to show to its plugins', () => {
  function expectLowered(source, config, expected) {
    for (const ours of [[], [[pathwise, { onError: 'throw' }]], [OURS]]) {
      const plugins = [...(config.plugins ?? []), ...ours];
      const { code } = transform(source, { sourceType: 'module', ...config, plugins });
      expect(printedBy(code)).toEqual(expected);
    }
  }

  test("is inlined with the `typeof` that knows a polyfill's symbols", () => {
    const source = `function Polyfill() {}
      Polyfill.iterator = '@@iterator';
      Polyfill.toPrimitive = '@@toPrimitive';
      Polyfill.prototype.toString = () => 'key';
      Polyfill.prototype.valueOf = () => 'not a symbol';
      globalThis.Symbol = Polyfill;
      function build(keys) { let o; for (let i = 0; i < keys.length; i++) o = { [keys[i]]: i }; return o; }
      console.log(Object.keys([[new Polyfill()]].map(build)[0])[0]);`;
    expectLowered(source, { presets: ['@babel/preset-env'] }, ['key']);
  });

  test('is inlined with the polyfills that stand in for globals', () => {
    const polyfill = () => ({
      visitor: {
        MemberExpression: (path) => void (path.matchesPattern('Array.from') && path.replaceWithSourceString('standIn')),
      },
    });
    const source = `globalThis.standIn = (set) => [set.size, 1];
      delete Array['fr' + 'om'];
      function sum(pairs) { let s = 0; for (let i = 0; i < pairs.length; i++) { const [a, b] = pairs[i]; s += a * b; } return s; }
      const set = new Set([3, 4]);
      set[Symbol.iterator] = undefined;
      console.log([[set]].map(sum)[0]);`;
    expectLowered(source, { presets: ['@babel/preset-env'], plugins: [polyfill] }, ['2']);
  });
});
