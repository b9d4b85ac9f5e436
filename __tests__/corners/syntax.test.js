// Names and spellings that mean something else once code has moved.
const { expectSame } = require('./same');

test.each([
  [
    "a block's variable with the function's own name",
    `var f = function x() { { let x = hide(1); log(x, x); } return () => typeof x; }; log(f()());`,
  ],
  ...[
    '{ let arguments; USE }',
    'for (let arguments; ; ) { USE; break; }',
    'try { throw 1; } catch { let arguments; USE }',
  ].map((code) => [
    `an inner variable named \`arguments\`: ${code}`,
    `hide(function (c) { ${code.replace('USE', 'if (c) arguments = c; log(typeof arguments)')} })(0);`,
  ]),
  [
    'a function that is named as a temporary would be',
    `var f = function tmp(o) { var { a, b } = hide(o); log(a, b); return () => typeof tmp; }; log(f({})());`,
  ],
  [
    'a renamed `__proto__` shorthand',
    `function h(__proto__) { return { __proto__ }; }
     show(() => { var __proto__ = hide(1); log(__proto__); return Object.keys(h(hide({}))) + __proto__; });`,
  ],
  [
    'octal keys and a strict caller',
    String.raw`function h(x) { return { 010: x, '\01': x }; } show(function () { 'use strict'; return h(1); });`,
  ],
  [
    'a spread before an inlined call, after array iteration has changed',
    `var count = 0, values = Array.prototype[Symbol.iterator];
     Array.prototype[Symbol.iterator] = function () { count++; return values.call(this); };
     function h(x) { if (x) return 1; log(2); return 3; }
     function f(x, y) { return Math.max(...x, h(y)); }
     log(f([1], 0), count);`,
  ],
  [
    "a subject that mentions what the loop's variable hides",
    `function f(x) { const p = { items: x.items }; for (const x of p.items) show(() => x); } hide(f)({ items: [1] });`,
  ],
])('%s', (_, body) => void expectSame(body));

test('a captured catch parameter brings no `let` into ES5', () => {
  const outputs = expectSame(`
    function f(a) { try { throw a; } catch (e) { e = e + 1; return function () { return e++; }; } }
    log(f(1)());`);
  for (const code of outputs) expect(code).not.toMatch(/\b(let|const)\b/);
});

test.each([
  ['a `this` parameter of a helper', `function h(this: void, a: number) { return a + 1; } show(() => h(1));`],
  [
    'a `this` parameter of a function that is called on the spot',
    `(function (this: void, a: number, b: number) { show(() => [a, b]); })(1, 2);`,
  ],
  [
    'a typed pattern that becomes an assignment',
    `show(() => { var a = hide(1); log(a); var [a, b]: number[] = hide([2, 3]); return a + b; });`,
  ],
  [
    'typed patterns as parameters',
    `function h([a, b]: number[], { c, ...d }: any = { c: 1 }) { return a + b + c; }
     show(() => hide(h([1, 2])) + h([3, 4], { c: 5 }));`,
  ],
  ['a cast as the target of a loop', `show(() => { var o = hide({}); for ((o.a as any) of [1, 2]); return o.a; });`],
])('TypeScript: %s', (_, body) => {
  expectSame(body, { syntax: ['typescript'], lowering: ['@babel/plugin-transform-typescript'] });
});

test('a case whose expression has statements within a method call or a compound assignment', () => {
  expectSame(`
    function pick(x, o, k) {
      switch (x) { case o.n += (log('a'), 1): return 1; case o[k] += (log('b'), 1): return 2; case Math.max(o.n & 1, x && k): return 3; }
    }
    [0, 1, 2, 3].forEach((x) => show(() => hide(pick)(x, { n: 0 }, 'n')));`);
});

test('a value that is made from itself, or from thousands of copies, and turned into text', () => {
  const copies = Array.from({ length: 3000 }, (_, index) => `var v${index + 1} = v${index};`).join('');
  expectSame(`var o = hide({ p: 1 }); o = { p: o.p, q: o.p }; var v0 = o; ${copies} log('' + o.p, '' + v3000.q);`);
});

test.each([
  ['a property', 'o.p += v', 'hide(box), 0, box.p++', {}],
  ['a property, by a call', 'o.p += v', 'hide(box), 0, box.reset()', {}],
  ['an element', 'o[k] += v', "box, hide('p'), box.p++", { assume: 'all' }],
])('an argument changes %s before the inlined compound assignment reads it', (_, assignment, args, options) => {
  const body = `function add(o, k, v) { ${assignment}; }
    function run(box, n) { for (let i = 0; i < n; i++) add(${args}); return box.p; }
    log(hide(run)({ p: 100, reset() { return (this.p = 1); } }, 1));`;
  expect(expectSame(body, { options })[1]).not.toMatch(/add\(/);
});

test.each([
  ['catch ([e]) { for (e of list) log(e); }'],
  ['catch ({ a, ...e }) { for (e in list) log(e); }'],
  ['catch (e) { for (e of list) log(e); }'],
])('a loop assigns the parameter of %s', (clause) => {
  for (const code of expectSame(`hide(function (list) { try { throw [0]; } ${clause} })([1, 2]);`))
    expect(code).not.toMatch(/for \(var e\b/);
});

test.each(['x', '(() => x)', '(class { static y = log(x); })'])(
  'an annotation may stand before the statement `%s`',
  (text) => {
    expectSame(`log(hide(function (p) { let x = p + 1; /*#__PURE__*/ ${text}; return p ? 10 : 20; })(1));`);
  },
);

test.each([
  ['a jump', 'log(later.map((f) => f()));'],
  ['the end of the function', ''],
])('a captured catch parameter stays in its clause where %s follows', (_, end) => {
  expectSame(`const later = [];
  hide(function (turns) {
    while (turns--) {
      try { throw turns; } catch (e) { later.push(() => e); if (e > 1) continue; } finally { log(turns); }
      break;
    }
    ${end}
  })(4);
  log(later.map((f) => f()));`);
});

test('a captured catch parameter whose scope is left by a label is no fault', () => {
  expectSame(`const later = [];
  hide(function (tasks, known) {
    for (const task of tasks) {
      try { throw task; } catch (done) {
        later.push(() => done);
        found: { for (let i = 0; i < known.length; i++) if (known[i] === done) break found; continue; }
      }
      break;
    }
  })([1, 2, 3], [2]);
  log(later.map((f) => f()));`);
});

describe('a `var` in a statement that is kept as written', () => {
  test.each([
    'var count;',
    'try { throw 0; } catch (count) { var count = 3; }',
    'try { throw 0; } catch (count) { var [count] = [3]; }',
  ])('does not capture a name that inlining brings: %s', (declaration) => {
    expectSame(`let count = 0; function bump() { count++; }
      function f(k) { switch (k) { case 0: class A {} ${declaration} } bump(); }
      f(1); f(0); log(count);`);
  });

  test('does not clash with a renamed variable', () => {
    expectSame(`function f(a) { try { throw [a]; } catch ([a]) { switch (0) { case 0: class A {} var a2; } return a + 1; } }
      log(hide(f)(0));`);
  });
});

test("a loop's variable keeps its name for a method's key in both the body and the update", () => {
  expectSame(`const ONE = 1, out = [];
    hide(() => { for (let i = 0; i < 2; out.push({ [i]() {} }), i += ONE) out.push({ [i]() { return i; } }); })();
    log(out.map(Object.keys).join());`);
});

test('a function is written straight into a property only where the source had it so', () => {
  const [, code] = expectSame(`
    function on(target, handler) { target.brought = handler; }
    function collect(count) {
      const events = [], target = hide({});
      for (let i = 0; i < count; i++) on(target, (event) => events.push(event));
      target.direct = (event) => events.push(-event);
      return [target.brought(1), target.direct(2), target.brought.name, events];
    }
    show(() => collect(hide(3)));`);
  expect(code).toMatch(/brought = \(0, event =>/);
  expect(code).toMatch(/direct = event =>/);
});
