// What is printed in the end can differ from what the tree says when Pathwise sees it.
const pathwise = require('../../dist');
const { transform } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');

function expectSame(source, others, prelude = '') {
  const build = (plugins) => transform(source, { sourceType: 'module', plugins }).code;
  const run = (plugins) =>
    printedBy(
      `var exports = {}, log = console.log, hide = (value) => value; (function () { ${prelude}\n${build(plugins)}\n})();`,
    );
  const expected = run(others);
  for (const rewrite of ['profitable', 'always'])
    expect(run([...others, [pathwise, { onError: 'throw', rewrite }]])).toEqual(expected);
  return expected;
}

describe.each([
  ['mapped arguments', "function f(a) { a = 1; arguments[0] = 2; return a === 1 ? 'one' : 'two'; } log(hide(f)(0));"],
  [
    'a store that fails',
    `function put(o) { o.x = 1; }
    class A { run(o) { for (let i = 0; i < 9; i++) put(o); return 'fine'; } }
    try { log(new A().run(Object.freeze({}))); } catch (error) { log(error.name); }`,
  ],
  [
    "a block's function",
    `function g() { return 'outer'; }
    function f() { { function g() { return 'inner'; } } let s; for (let i = 0; i < 9; i++) s = g(); return s; }
    log(hide(f)());`,
  ],
])('%s', (_, source) => {
  test('in a module that is lowered without "use strict"', () => {
    const lowering = (strictMode) => [['@babel/plugin-transform-modules-commonjs', { strictMode }]];
    const [sloppy, strict] = [false, true].map((mode) => expectSame(`${source} export {};`, lowering(mode)));
    expect(sloppy).not.toEqual(strict);
  });

  test('in a file with no import or export, whichever mode it is run in', () => {
    expect(expectSame(source, [])).not.toEqual(expectSame(source, [], "'use strict';"));
  });
});

test("a template's text is what its `raw` says", () => {
  const collapse = () => ({
    visitor: { TemplateElement: ({ node }) => void (node.value.raw = node.value.raw.replace(/ +/g, ' ')) },
  });
  const source =
    'const top = `c   \\x64`; function f() { const s = `a   b`; return s + s.length + top.length; } log(hide(f)());';
  expect(expectSame(source, [collapse])).toEqual(['a b33']);
});

test('a statement that Babel will hoist runs first', () => {
  const hoist = () => ({ visitor: { Program: ({ node }) => void (node.body.at(-1)._blockHoist = 3) } });
  expect(expectSame('var K = 1; function f() { return K; } log(String(f()));', [hoist])).toEqual(['undefined']);
  expect(expectSame('function pick(i) { return [1, 2, 3, 4][i & 3]; } log([1].map(pick)[0]);', [hoist])).toEqual(['2']);
});

test.each([
  'var exports = exports || {}; exports.limit = 1; const get = () => exports.limit; module.exports.limit = 2; log(hide(get)());',
  "var module; log(hide(() => (module ? 'node' : 'browser'))());",
])("a `var` with a name of CommonJS may start with Node's value: %s", (source) => {
  expectSame(source, [], 'var exports = {}, module = { exports };');
});

test('an import that is assigned somewhere still starts as what was imported', () => {
  const source = `import { o } from 'dep'; o.get = function () { return LIMIT + 1; }; var LIMIT = 1; if (hide(0)) o = {};`;
  const { code } = transform(source, { sourceType: 'module', plugins: [[pathwise, { onError: 'throw' }]] });
  const dependency = 'var hide = (value) => value, o = { set get(f) { console.log(f()); } };';
  expect(printedBy(dependency + code.replace(/import .*/, ''))).toEqual(['NaN']);
});

test('code that is written as a name can be assigned to', () => {
  const spell = () => ({ visitor: { Identifier: ({ node }) => void (node.name === 'CODE' && (node.name = 'o.n')) } });
  expect(expectSame('function f() { const o = { n: 1 }; CODE = 2; return o.n; } log(hide(f)());', [spell])).toEqual([
    '2',
  ]);
});
