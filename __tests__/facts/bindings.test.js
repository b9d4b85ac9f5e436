const { analyse, argumentsOfSee, initialised, seen, show } = require('./ask');
const { findFacts } = require('../../dist/facts');
const { analyseScopes } = require('../../dist/scope/analyse');

describe('settled bindings', () => {
  test.each([
    ['1 "x" null undefined', 'const a = 1; let b = "x"; var c = null, d; use(() => see(a, b, c, d));'],
    ['7 "n7" -7 true', 'const a = 1 << 2, b = a | 3, c = `n${b}`, d = -b, e = typeof c === "string"; see(b, c, d, e);'],
    ['2 3', 'var x, y; x = 2, y = x + 1; use(() => see(x, y));'],
    ['2', 'let x = 1; x = 2; use(() => see(x));'],
    ['function function object', 'function f() {} const g = f, o = {}; use(() => see(f, g, o));'],
    ['function unknown', 'use(function f() { see(f); }, class C { m() { see(C); } });'],
    ['unknown unknown', 'export function f(p) { const q = p(); return () => see(p, q); }'],
    ['unknown', 'export function f(p) { if (!p) p = 1; return () => see(p); }'],
    ['unknown', 'var s; try { s = load(); } catch { s = 1; } use(() => see(s));'],
    ['5 undefined', '(function (a, b) { use(() => see(a, b)); })(5);'],
    ['function', 'var f = (function () { function g() {} return g; })(); use(() => see(f));'],
    ['1', 'var x; (function () { x = 1; })(); use(() => see(x));'],
    ['1 2', 'const t = { a: 1, b: { c: 2 } }; const { a, b: { c } } = t; see(a, c);'],
    ['1', 'for (const p of list) { const k = 1; use(() => see(k)); }'],
    ['1', 'if (c) { var k = 1; use(() => see(k)); }'],
    ['1', 'export let k = 1; export const f = () => see(k);'],
  ])('%s: %s', (expected, code) => expect(seen(code)).toBe(expected));

  test.each([
    'see(k); var k = 1;',
    'var k = 1; use(() => see(k)); k = 2;',
    'var k = 1; export function set() { k++; } see(k);',
    'for (const p of list) { var k = p; use(() => see(k)); }',
    'for (var k of list) use(() => see(k));',
    'for (let k = 0; k < 3; k++) use(() => see(k));',
    'while (c) { see(k); var k = 1; }',
    'import k from "m"; see(k);',
    'const k = 1; use(() => eval(text), () => see(k));',
    'switch (c) { case 0: const k = 1; case 1: see(k); }',
    'var k = 0; switch (c) { default: k = 1; case use(() => see(k)): }',
    'export function f(a = see(b), b) {}',
    'var k; (function () { k = 1; see(k); })();',
    'var k; (function () { if (c) return; k = 1; })(); see(k);',
    'var k; (async function () { await 0; k = 1; })(); see(k);',
    'var k; (function* () { k = 1; })(); see(k);',
    'var k; (function again() { k = {}; use(again); })(); see(k);',
    'var k; (function () { k = 1; })(see(k));',
    'var k; class C { field = (k = 1); } see(k);',
  ])('not settled: %s', (code) => expect(seen(code)).toBe('nothing'));

  test.each([
    'if (c) var k = 1; see(k);',
    'var k; c && (k = 1); see(k);',
    'var k; c?.(k = 1); see(k);',
    'var k; c ||= k = 1; see(k);',
    'var k, a; [a = (k = 1)] = list; see(k);',
    'try { risky(); var k = 1; } catch {} see(k);',
    'out: { if (c) break out; var k = 1; } see(k);',
    'switch (c) { case 0: var k = 1; } see(k);',
    'export function f(k = 1) { var k; see(k); }',
    'const { k = 1 } = source; see(k);',
    'const k = (function () { if (c) return 2; return 1; })(); see(k);',
    '(function (k) { see(k); })(...list, 1);',
    'for (let n, k = () => n; ; ) see(k);',
    'var k; for (let n = 0, m = (k = () => n); ; n++) see(k);',
    'const k = 1n + 1; see(k);',
    'const undefined = f(), k = undefined; see(k);',
  ])('settled, but not to a known value: %s', (code) => expect(seen(code)).toBe('unknown'));

  test.each([
    ['nothing nothing 1', 'var a = 1; function f() {} const k = 1; use(() => see(a, f, k));'],
    ['1', 'function f() { return see(k); } const k = 1;'],
    ['nothing', 'function f() { return see(k); } other(); const k = 1;'],
    ['nothing', 'function f(a) { arguments[0] = 2; see(a); }'],
    ['nothing', 'function f(o) { var k = 1; with (o) see(k); }'],
    ['nothing', 'function f() { { function g() {} } see(g); }'],
    ['nothing', 'function f() { out: { function g() { see(k); } if (c) break out; let k = 1; } g(); }'],
  ])('in a script, %s: %s', (expected, code) => expect(seen(code, 'script')).toBe(expected));

  test('sees through type casts', () => {
    expect(seen('const t = { a: 1 } as const, k = t!.a as number; see(k);', 'module', ['typescript'])).toBe('1');
  });

  test('follows a chain of 5,000 constants on a bounded stack', () => {
    const chain = Array.from({ length: 5000 }, (_, n) => `const k${n + 1} = k${n} + 1;`).join('');
    expect(seen(`const k0 = 0; ${chain} see(k5000);`)).toBe('5000');
  });

  test('proves nothing about a name that another plugin has put in two places', () => {
    const { program } = analyse('see(0); const k = 1; see(k);');
    const [, name] = argumentsOfSee(program);
    program.body[0].expression.arguments[0] = name;
    const scopes = analyseScopes(program);
    const facts = findFacts(scopes);
    const reference = scopes.referenceOf.get(name);
    expect([show(facts.settledValue(reference)), facts.isInitialised(reference)]).toEqual(['nothing', false]);
  });
});

describe('a function written before the constant that it reads', () => {
  test.each([
    'function f() { see(k); } other(); var k = 1; f();',
    'function f() { g(); } function g() { see(k); } other(); const k = 1; use(f);',
    'const f = () => see(k); other(); const k = 1; f();',
    'const api = { list: [{ f() { see(k); } }] }, alias = api; other(); const k = 1; use(alias);',
    'function F() {} F.prototype.m = function () { see(k); }; other(); var k = 1; new F();',
    'var F = function () {}, pp = F.prototype; pp.m = pp.n = () => see(k); other(); var k = 1; new F();',
    'function F() {} F.prototype = { m() { see(k); } }; other(); var k = 1; new F();',
    'class A { field = see(k); static n = 0; } class B extends A {} other(); const k = 1; new B();',
    'export function f() { see(k); } other(); const k = 1;',
    'import "node:fs"; export function f() { see(k); } const k = 1;',
    'export function f() { see(k); } const k = 1; use(import.meta.url);',
    'import "m"; export const f = () => see(k); const j = [0], k = 1; other();',
    'use(() => f()); var f = () => see(k), k = 1;',
    'export function* g() { const f = () => see(k); yield; const k = 1; yield f; }',
  ])('waits for it: %s', (code) => expect(seen(code)).toBe('1'));

  test.each([
    'f(); var k = 1; function f() { see(k); }',
    'var k = f(); function f() { see(k); }',
    'function f() { g(); } function g() { see(k); } use(f); var k = 1;',
    'const api = { f() { see(k); } }; api.f(); var k = 1;',
    'const api = { get f() { see(k); } }; const x = api.f; var k = 1;',
    'const api = { valueOf() { see(k); } }; const x = +api; var k = 1;',
    'const api = { set m(f) { f(); } }; api.m = () => see(k); var k = 1;',
    'const api = { __proto__: other }; api.m = () => see(k); var k = 1;',
    'const api = {}; use(api); api.m = () => see(k); var k = 1;',
    'const api = { inner: other }; api.inner.m = () => see(k); var k = 1;',
    'const api = {}, alias = api; alias.m = () => see(k); api.m(); var k = 1;',
    'const api = {}, alias = api; api.m = () => see(k); alias.m(); var k = 1;',
    'function F() {} F.prototype = other; F.prototype.m = () => see(k); var k = 1;',
    'function F() {} var p = F.prototype = {}; F.prototype.m = () => see(k); p.m(); var k = 1;',
    'function F() { see(k); } var p = F.prototype; p.constructor(); var k = 1;',
    'Object.defineProperty(Object.prototype, "m", d); const api = {}; api.m = () => see(k); var k = 1;',
    'exports.f = () => see(k); var k = 1;',
    'class A { static m() { see(k); } static { this.m(); } } var k = 1;',
    'class A { static m() { see(k); } static x = A.m(); } var k = 1;',
    'class A { static x = f(); } var k = 1; function f() { see(k); }',
    'class A { [f()]() {} } var k = 1; function f() { see(k); }',
    'class A { m() { see(k); } } class B extends A {} new B().m(); var k = 1;',
    'import "m"; export function f() { see(k); } const k = 1;',
    'export * from "m"; export default function () { see(k); } const k = 1;',
    'export function f() { see(k); } const k = 1; use(import.meta.glob("./*.js", { eager: true }));',
    'export function f() { see(k); } use(import.meta.webpackContext("./plugins")); const k = 1;',
    'import "m"; export const f = () => see(k); other(); const k = 1;',
    'import { x } from "m"; export const f = () => see(k); const j = x, k = 1;',
    'export function g() { if (c) return f; var k = 1; function f() { see(k); } }',
    'use(() => f()); var f = () => see(k), j = 1n + 1, k = 1;',
    'use(() => f()); var f = () => see(k); throw 0; var k = 1;',
    'let f; out: { f = () => see(k); if (c) break out; const k = 1; } f();',
    'let f; for (;;) { f?.(); f = () => see(k); if (c) continue; const k = 1; }',
    'export function* g() { yield () => see(k); const k = 1; }',
  ])('may run too early: %s', (code) => expect(seen(code)).toBe('nothing'));
});

describe("a function in one of esbuild's namespace objects", () => {
  const bundle = (early) => `
    var __defProp = Object.defineProperty;
    var __export = (target, all) => { for (var name in all) __defProp(target, name, { get: all[name], enumerable: true }); };
    var ns = {};
    __export(ns, { f: () => f });
    ${early}
    var k = 1;
    function f() { see(k); }
    use(ns);`;

  test('waits until the namespace is used', () => expect(seen(bundle('other();'))).toBe('1'));

  test.each([
    'use(ns);',
    'var g = ns.f;',
    'var alias = ns, g = alias.f;',
    '__defProp = other;',
    'Object.defineProperty = other;',
  ])('may run too early after: %s', (early) => expect(seen(bundle(early))).toBe('nothing'));

  test('is not trusted to a helper that does anything else', () => {
    expect(seen(bundle('').replace('all[name]', 'all[name]()()'))).toBe('nothing');
  });
});

describe('dead zones', () => {
  test.each([
    'let x = 0; x++; see(x);',
    'let x; use(() => see(x), () => x++);',
    'switch (c) { case 0: let x = f(); see(x); use(() => see(x)); }',
    'function f() { see(x); } let x = g(); x++; f();',
    'for (let i = 0; see(i); see(i)) use(() => see(i));',
    'for (const x of list) see(x);',
    'class C { static x = see(C); m() { see(C); } } see(C);',
    'export function f(a, b = see(a)) { see(b); }',
    'see(x, global); var x;',
  ])('left: %s', (code) => expect(new Set(initialised(code))).toEqual(new Set([true])));

  test.each([
    'see(x); let x;',
    'let x = see(x);',
    'const { a = see(b), b } = source;',
    'for (const x of see(x));',
    'for (;;) { if (c) see(x); let x; }',
    'switch (c) { case 0: let x; break; default: see(x); }',
    'switch (c) { case 0: let x; function f() { see(x); } default: f(); }',
    'class C extends see(C) {}',
    'class C { [(() => see(C))()]() {} }',
    'const D = class { static x = see(D); };',
    'export function f(a = see(b), b) {}',
    'try {} catch ({ a = see(b), b }) {}',
    'import x from "m"; see(x);',
  ])('perhaps not left: %s', (code) => expect(initialised(code)).toEqual([false]));
});
