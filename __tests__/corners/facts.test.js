// Odd ways to change what looks like a constant.
const { seen } = require('../facts/ask');
const { expectSame } = require('./same');

test.each([
  ['a name', 'var x, o = {}; [o[(x = 1)] = (x = 2)] = []; show(() => x);'],
  ['a table', 'var t = { a: 0 }, o = {}; ({ p: o[(t.a = 1)] = (t.a = 2) } = {}); show(() => t.a);'],
  ['an argument', 'var x, o = {}; [o[(x = 1)] = ((a) => show(() => a))(x)] = [];'],
])("a pattern's target is evaluated before its default, for %s", (_, body) => void expectSame(body));

test.each([
  ['a pattern', 'const { prototype: base } = Object; Object.defineProperty(base, "x", getter);'],
  ['a parameter', '(function (O) { O.defineProperty(O.prototype, "x", getter); })(Object);'],
  [
    'a pattern with a default',
    '(function ({ prototype: P } = {}) { Object.defineProperty(P, "x", getter); })(Object);',
  ],
  ['a constructor', 'new (function (O) { O.defineProperty(O.prototype, "x", getter); })(Object);'],
  [
    'an alias of the global object',
    '(function (G) { Object.defineProperty(G.Object.prototype, "x", getter); })(globalThis);',
  ],
  ['a pattern on the global object', 'var { Object: O } = globalThis; O.defineProperty(O.prototype, "x", getter);'],
  ['a nested pattern', 'const { Object: { prototype } } = globalThis; prototype.__defineGetter__("x", getter.get);'],
  ['a conditional', 'var base = hide(1) ? Object.prototype : 0; Object.defineProperty(base, "x", getter);'],
  ['a function that is given `Object`', 'function add(O) { O.defineProperty(O.prototype, "x", getter); } add(Object);'],
  ['unknown code that is given `Object`', 'hide((O) => Object.defineProperty(O.prototype, "x", getter))(Object);'],
  ['a method named `create`', '({ create: (p) => Object.defineProperty(p, "x", getter) }).create(Object.prototype);'],
  [
    'a method named `assign`',
    'const mix = { assign: (all, p) => Object.defineProperties(p, all) }; mix.assign({ x: getter }, Object.prototype);',
  ],
  ['`new`', 'class Patch { constructor(p) { Object.defineProperty(p, "x", getter); } } new Patch(Object.prototype);'],
  [
    'a method that an empty literal is given',
    'var m = {}; m.create = (p) => Object.defineProperty(p, "x", getter); var f = m.create; f(Object.prototype);',
  ],
  [
    '`instanceof`',
    `class H { static [Symbol.hasInstance](p) { Object.defineProperty(p, "x", getter); } }
     function is(p) { return p instanceof H; } is(Object.prototype);`,
  ],
  ['an optional call', 'Object.defineProperty?.(Object.prototype, "x", getter);'],
  ['the prototype of arrays', 'Object.defineProperty(Object.getPrototypeOf(Array.prototype), "x", getter);'],
  ['the prototype of functions', 'Object.defineProperty(Function.prototype.__proto__, "x", getter);'],
])('an accessor that reaches `Object.prototype` through %s is noticed', (_, tampering) => {
  expectSame(`const getter = { get() { this.a = 2; } }; ${tampering} var t = { a: 1 }; t.x; show(() => t.a);`);
});

test('a table that `using` hands to a getter is not frozen from birth', () => {
  const table = (keyword) =>
    `${keyword} t = { get [Symbol.dispose]() { this.a = 2; }, a: 1 }; Object.freeze(t); see(t.a);`;
  expect(seen(table('const'))).toBe('1');
  expect(seen(table('using'), 'module', ['explicitResourceManagement'])).toBe('nothing');
});

test("esbuild's export helper can run before what it reads is initialised", () => {
  expectSame(`
    var __export = (target, all) => { for (var name in all) __defProp(target, name, { get: all[name], enumerable: true }); };
    var ns = {};
    try { __export(ns, { a: () => 1 }); } catch (error) { log(error.name); }
    const __defProp = Object.defineProperty;`);
});

test("a table that is stored as an array's length is converted", () => {
  expectSame('var t = { a: 1, valueOf() { this.a = 2; return 0; } }, list = []; list.length = t; show(() => t.a);');
});

describe.each([
  ['while', 'while (x++ < n)'],
  ['for-of', 'for (x of [1, 2, 3, 4])'],
])('a closure made at the end of a `%s` loop sees the later turns', (_, head) => {
  test.each([
    ['as the last statement', (closure) => closure],
    ['before a jump', (closure) => `${closure} continue;`],
    ['in an inner block', (closure) => `if (n) { ${closure} }`],
  ])('%s', (_, place) => {
    expectSame(`
      hide(function (n) {
        var x = 0, running;
        ${head} {
          if (doubles) log((running ||= doubles()).next().value);
          ${place('var doubles = function* () { for (;;) yield x * 2; };')}
        }
      })(4);`);
  });
});

test.each([
  [
    'an earlier turn',
    `var first, read;
    for (let i = 0; i < 2; i++) {
      const T = { a: 1, m() { this.a = 2; } };
      if (i === 0) { first = T; read = () => T.a; continue; }
      T.m = () => {};
      first.m();
    }
    show(read);`,
  ],
  [
    'another run of a generator',
    `var last;
    function* g() { const T = { a: 1, m() { this.a = 2; } }; last = T; yield; T.m = () => {}; last.m(); log(T.a); }
    const x = g(), y = g();
    x.next(); y.next(); x.next(); y.next();`,
  ],
  [
    'a loader that has not finished',
    `function main() {
      var lib, has;
      function use(o) { o.m(); }
      function load() {
        if (has) return lib;
        has = 1;
        const T = { a: 1, m() { this.a = 2; } };
        use(T);
        T.m = () => {};
        lib = () => T.a;
        return lib;
      }
      show(load());
    }
    main();`,
  ],
])('a method that is replaced is still the old one on the table of %s', (_, body) => void expectSame(body));

test('a change to a prototype is noticed in a function that has been rewritten by then', () => {
  expectSame(`
    function sum(n) { let s = 0; for (let i = 0; i < n; i++) s += i; return s; }
    function use(f, items, n) { for (let i = 0; i < n; i++) f(...items, sum(i)); }
    let count = 0;
    function patch() {
      const proto = Object.getPrototypeOf([]), original = proto[Symbol.iterator], verbose = false;
      if (verbose) log('patching');
      proto[Symbol.iterator] = function () { count++; return original.call(this); };
    }
    patch(); use(Math.max, new Set('12'), 3); log(count);`);
});

test.each([
  ['function add(C) { Object.defineProperty(C.prototype, "last", { get() { return this.pop(); } }); }', 't.last;'],
  ['function add(C) { C.prototype[Symbol.iterator] = function* () { this.pop(); }; }', 'for (const item of t);'],
])('a change to arrays is noticed in a function that is given `Array`: %s', (add, use) => {
  expectSame(`${add} add(Array); const t = [1, 2, 3]; ${use} show(() => t.length);`);
});
