// Output that is still TypeScript has to mean the same to the compiler that comes next.
const ts = require('typescript');
const { optimizedText } = require('../../dist/snapshot');
const { optimize } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');

const BABEL = { sourceType: 'module', parserOpts: { plugins: ['typescript', 'jsx'] } };
const HOST = `var exports = {}, h = (type, props) => ({ type, props });
  function require(name) { console.log('loaded', name); return { trace() {} }; }`;

function run(code) {
  const compilerOptions = { module: 'commonjs', target: 'es2022', jsx: 'react', jsxFactory: 'h' };
  const result = ts.transpileModule(code, { compilerOptions, fileName: 'main.tsx', reportDiagnostics: true });
  expect(result.diagnostics).toEqual([]);
  return printedBy(HOST + result.outputText);
}

function expectSame(source, options) {
  const { code } = optimize(source, { rewrite: 'always', ...options }, BABEL);
  expect(run(code)).toEqual(run(source));
  expect(run(code)).not.toEqual([]);
  return code;
}

describe('an import whose last use is folded away', () => {
  const folding = (head, use) => `${head}
    function sum(list: number[]) { const debug = false; if (debug) ${use}; return list.length; }
    console.log(sum([1]));`;

  test.each([
    ["import { trace } from './trace';", 'trace()'],
    ["import * as all from './trace';", 'all.trace()'],
    ["import all = require('./trace');", 'all.trace()'],
    ["import * as all from './trace'; import unused = all.other;", 'all.trace()'],
    ["import { trace } from './trace'; class Shape { declare [trace]: 1; }", 'trace()'],
  ])('still loads its module: %s', (head, use) => {
    expect(expectSame(folding(head, use))).not.toContain(use);
  });

  test('loads nothing if it was a type', () => {
    expect(expectSame(folding("import { Shape } from './shape';", 'String(list as Shape)'))).not.toContain('as Shape');
  });
});

test('an element that inlining puts before a dot has parentheses', () => {
  const code = expectSame(`const icon = () => <i name="x" />;
    export function names() { return [icon().props.name, icon()?.type]; } console.log(names().join());`);
  expect(code).not.toContain('icon()');
});

test('a const enum stays where it never runs, since `tsc` reads it there', () => {
  const source = 'export function first() { return Kind.A; const enum Kind { A = 1 } }';
  expect(optimize(source, { rewrite: 'always' }, BABEL).code).toContain('const enum Kind');
});

test.each([
  ['a type', 'type Made = ReturnType<typeof make>;'],
  ['an overload', 'function make(n: number): number;'],
])('a helper stays that is named by %s', (_, mention) => {
  const code = expectSame(`${mention} function make(n: number) { return n + 1; }
    export function next(n: number) { return make(n); } console.log(next(1));`);
  expect(code).toContain('function make(n: number) {');
  expect(code).not.toContain('make(n)');
});

test.each([
  ['gives a call no `this`', 'r = id(/*#__PURE__*/ o.m as any)();'],
  ['gives a function no name', '{ const x = id(/*#__PURE__*/ function () {} as any); r = [x.name, x.length]; }'],
  ['still throws for an undeclared name', 'try { r = kind(/*#__PURE__*/ nope as any); } catch { r = 0; }'],
])('inlining around an annotated cast %s', (_, use) => {
  const code = expectSame(`const id = (x: any) => x, kind = (x: any) => typeof x;
    export function f(o: any) { let r; ${use} return r; }
    console.log(f({ m() { 'use strict'; return this === undefined; } }));`);
  expect(code.match(/__PURE__/g)).toHaveLength(1);
  expect(code).not.toMatch(/\b(id|kind)\(/);
});

describe('an enum', () => {
  test.each([
    ['const enum E { A, B }', 'E'],
    ['namespace N { export const enum E { A, B } }', 'N.E'],
  ])('is never read into a variable: %s', (declaration, path) => {
    const source = `${declaration}
      export function f(n) {
        let s = 0, state = E.A;
        for (let i = 0; i < n; i++) switch (state) { case E.A: state = E.B; s++; break; case E.B: state = E.A; }
        return s;
      }
      console.log(f(50));`.replaceAll(/\bE\./g, `${path}.`);
    expectSame(source, { assume: 'all' });
    expectSame(source, { instrument: 'check' });
  });

  test.each([
    'export function f() { const a = K.A, b = a + 1; enum E { Z = b, Y } const on = true; return on ? E.Y : 0; }',
    'export function f() { const a = 4, b = a * 2; const enum E { Z = b, Y } return E.Y; }',
    `export function f() {
      const a = K.A, on = true;
      const g = () => { const b = a + 1; enum E { Z = b, Y } return E.Y; };
      return on ? [0].map(g)[0] : 0;
    }`,
  ])('keeps the constants that it is worked out from: %s', (code) => {
    const source = `const enum K { A = 4 } ${code} console.log(f());`;
    expectSame(source);
    expectSame(source, { instrument: 'check' });
  });
});

test.each(['(on ? h : other)()', '(0, h)()', '(on ? h : other)?.()', '((h) => h())(h)'])(
  '%s in a namespace gains no `this`',
  (call) => {
    expectSame(`export namespace N {
      export const h = function () { return typeof this; };
      export function g(other) { const on = true; return ${call}; }
    }
    console.log(N.g());`);
  },
);

test.each(['export @mark class Box', 'export default @mark class Box', '@mark export class Box'])(
  'a file may say: %s',
  (head) => {
    const source = `const mark = (value: unknown, { name }: any) => console.log(name), twice = (n: number) => n * 2;
      ${head} { @mark sum(n: number) { let sum = 0; for (let i = 0; i < n; i++) sum += twice(i); return sum; } }
      console.log(new Box().sum(4));`;
    const code = optimizedText(source, { filename: 'box.ts' });
    expect(code).not.toContain('twice(');
    expect(run(code)).toEqual(run(source));
  },
);
