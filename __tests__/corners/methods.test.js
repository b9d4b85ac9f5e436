const { transform } = require('../../tools/shared/compile');
const { expectSame } = require('./same');

const SUM = `(log('start'), this.scaled((log('argument'), 3)) + this.scaled(4))`;
const CLASS = `class Box {
  constructor() { this.size = 2; }
  scaled(by) { return this.size * by; }
  total() { return ${SUM}; }
}`;

/** Each defines `box`, and `home`, which owns the methods. */
const DEFINITIONS = {
  'a class': `${CLASS} var home = Box.prototype, box = new Box();`,
  'a class with a static member of the same name': `${CLASS.replace('{', '{ static scaled() { return 0; }')}
    var home = Box.prototype, box = new Box();`,
  'a class with a computed key': `const KEY = 'other'; ${CLASS.replace('total', '[KEY]() {} total')}
    var home = Box.prototype, box = new Box();`,
  'a prototype': `function Box() { this.size = 2; }
    Box.prototype.scaled = function (by) { return this.size * by; };
    Box.prototype.total = function () { return ${SUM}; };
    var home = Box.prototype, box = new Box();`,
  'a table of declared functions': `function scaled(by) { return this.size * by; }
    function total() { return ${SUM}; }
    var home = { size: 2, scaled: scaled, total: total }, box = Object.create(home);`,
  'an object literal': `var home = { size: 2, scaled(by) { return this.size * by; }, total() { return ${SUM}; } };
    var box = Object.create(home);`,
  'a class that Babel has lowered': `${transform(CLASS, { presets: [['@babel/preset-env', { targets: 'ie 11' }]] }).code}
    var home = Box.prototype, box = new Box();`,
};

const USES = `
  var total = (receiver) => home.total.call(receiver);
  var original = home.scaled;
  var other = hide(function (by) { return this.size + by; });
  var receivers = {
    plain: box,
    borrowed: { size: 5, ['sca' + 'led']: original },
    overridden: Object.create(box, { scaled: { value: other } }),
    missing: {},
    notCallable: { scaled: NaN },
    nullish: null,
    accessor: Object.create(box, { scaled: { get() { log('get'); return original; } } }),
    proxy: new Proxy(box, { get(target, key) { log(key); return target[key]; } }),
    proxiedMethod: { scaled: new Proxy(original, { apply: (target, self, args) => args.length }) },
  };
  for (var kind in receivers) show(() => total(receivers[kind]));
  home.scaled = other;
  show(() => total(box));
  log(original.name, original.length);`;

test.each(Object.entries(DEFINITIONS))('a method of %s is inlined, and any other is still called', (_, definition) => {
  const [, code] = expectSame(`'use strict'; ${definition} ${USES}`);
  expect(code).toMatch(/=== scaled(\$method)?\b/);
  expect(code).not.toContain('this.scaled(');
});

test('a private method is inlined with no guard, and its brand is still checked', () => {
  const [, code] = expectSame(`
    class Box { #size = 2; #scaled(by) { return this.#size * by; } static of(box) { return box.#scaled(log(1) ?? 3); } }
    show(() => Box.of(new Box())); show(() => Box.of({}));`);
  expect(code).not.toMatch(/box\.#scaled\(|\$method/);
});

describe('the check of a private method', () => {
  const checksIn = (body) =>
    expectSame(`
      class Box {
        #size = 2; static #count = 0;
        #twice(x) { return x + x; }
        static #half(x) { return x / 2; }
        get #broken() { return log('getter'); }
        static run(box, other) { ${body} }
      }
      const [box, run] = hide([new Box(), Box.run]);
      for (const a of [box, Box, {}]) for (const b of [box, {}, 0]) show(() => run(a, b));`)[1];

  test.each([
    'log(box.#size); return box.#twice(3);',
    'box.#size = 1; log(1); return other ? box.#twice(3) : 0;',
    'log(box.#count); return box.#half(3);',
  ])('goes after another private access: %s', (body) => expect(checksIn(body)).not.toMatch(/box\.#(twice|half)/));

  test.each([
    'log(box.#size); return other.#twice(3);',
    'log(box.#size); box = hide(other); return box.#twice(3);',
    'if (other) log(box.#size); return box.#twice(3);',
    'try { log(box.#size); } catch {} return box.#twice(3);',
    'try { log(box.#size); } finally { return box.#twice(3); }',
    'log(box.#count); return box.#twice(3);',
    'log(box.#size); return box.#half(3);',
    'log(box.#twice(1)); box.#broken; return 1;',
    'log(box.#size); return new (class { #twice(x) { return x; } f() { log(box.#size); return box.#twice(1); } })().f();',
  ])('stays where it can fail: %s', (body) => expect(checksIn(body)).toMatch(/(box|other)\.#(twice|half)/));
});

test.each([
  'if (false) (function () { P.prototype.label = function (a) { return PREFIX + a; }; })();',
  'function requireUnused() { return { label(a) { return PREFIX + a; } }; }',
])('what an inlined method reads stays declared, though its definer never runs: %s', (definer) => {
  expectSame(`const PREFIX = 'a prefix too long to be written out at each use: '; function P() {} ${definer}
    function run(o, a, n) { a = '' + a; let s = ''; for (let i = 0; i < n; i++) s += o.label(a); return s; }
    log(hide(run)({ label: String }, 1, 3));`);
});

const LOOP = `const run = hide(function (o, x) { var s = 0; for (var i = 0; i < 3; i++) s += o.foo(x); return s; });
  show(() => run({ foo: hide(() => 1) }, 2));`;

test.each([
  [
    'a string key that reads as a private name',
    `class A { '#x'() { return 1; } #x() { return 2; } m() { return this.#x(); } } log(new A().m());`,
  ],
  [
    'a static field that deletes the method',
    `class B { foo() { return 1; } }
     class A extends B { foo() { return 2; } static z = delete A.prototype.foo; bar() { return this.foo(); } }
     log(new A().bar());`,
  ],
  [
    'a static getter that replaces the method',
    `class A { foo() { return 1; } static get y() { A.prototype.foo = hide(() => 2); } static z = this.y; bar() { return this.foo(); } }
     log(new A().bar());`,
  ],
  [
    'a computed key in a static field that replaces the method',
    `class A { foo() { return 1; } static x = { [((this.prototype['fo' + 'o'] = () => 2), 'k')]() {} }; }
     log([new A()].map((o) => o.foo()));`,
  ],
  [
    'a getter in a static field that replaces the method',
    `class A { foo() { return 1; } static x = { get y() { A.prototype['fo' + 'o'] = () => 2; } }.y; }
     log([new A()].map((o) => o.foo()));`,
  ],
  [
    'a class that its `extends` clause hands to a getter, which a static field sets off',
    `let self; const registry = { get ready() { self().prototype['fo' + 'o'] = () => 2; } };
     class A extends ((self = () => A), Object) { foo() { return 1; } static x = registry.ready; }
     log([new A()].map((o) => o.foo()));`,
  ],
  [
    'a declared method whose object is never used',
    `function outer(k) { function foo() { return k; } var o = { foo: foo }; return (x) => x.foo(); }
     show(() => outer(1)({ foo: hide(() => 5) }));`,
  ],
  [
    'the method of another run of the same function',
    `function make(k) { return [{ foo() { return k; } }, (x) => x.foo()]; }
     var a = make(1), b = make(2); log(a[1](b[0]), a[1](a[0]));`,
  ],
  [
    'a missing method, where the definer has a variable named NaN',
    `{ let NaN = hide(1); log(NaN, NaN); } show(() => hide({}).foo()); hide({ foo() { return 2; } });`,
  ],
  [
    'a sloppy method of a primitive',
    `String.prototype.foo = function () { return typeof this; }; log(hide((x) => x.foo())('a'));`,
  ],
  [
    'a caller that runs before the constants of the method exist',
    `${LOOP} const K = hide(3); log(run({ foo(x) { return K * x * K * x / K; } }, 2));`,
  ],
  [
    'a caller that is suspended while a constant gets its value',
    `const it = hide(function* () { var x = {}; log((yield x).foo(x)); })();
     const K = it.next().value; it.next({ foo(x) { return K === x; } });`,
  ],
  [
    'a definer that the caller resumes',
    `function* define() {
       const K = yield function (it) { var x = {}; return it.next(x).value.foo(x); };
       yield { foo(x) { return K === x; } };
     }
     var it = define(); log(it.next().value(it));`,
  ],
])('%s', (_, body) => void expectSame(body));

test("a method's variable is not read ahead of a loop while it is in its dead zone", () => {
  const body = `${LOOP} let L = 1; hide(() => L++); log(run({ foo(x) { return L + x; } }, 2));`;
  expectSame(body, { options: { assume: 'all' } });
});

describe('a method that is defined in a function of its own', () => {
  test.each(Object.entries(DEFINITIONS))('is inlined outside it, for %s', (_, definition) => {
    const [, code] = expectSame(`'use strict';
      var made = (function () { ${definition} return box; })();
      var run = hide((box) => box.scaled(log(3) ?? 4));
      show(() => run(made)); show(() => run({ scaled: hide(Math.abs) })); show(() => run({}));`);
    expect(/=== scaled\$method/.test(code)).toBe(!definition.includes('function scaled(by) { return'));
  });

  test.each([
    [
      'and reads a variable of that function',
      `function requireBox(k) { return { foo() { return k; } }; } var k = hide('outer'), a = requireBox(1), b = requireBox(2);
       log([a, b].map((x) => x.foo()));`,
    ],
    [
      'which the caller runs again between two calls',
      `function requireBox() { return { foo() { return 1; } }; }
       log(hide(() => { const a = requireBox(), first = a.foo; a.foo(); const b = requireBox(); b.foo(); return first === b.foo; })());`,
    ],
    [
      'in each turn of a loop',
      `const boxes = [], runs = [];
       for (let i = 0; i < 2; i++) { boxes.push((function () { return { foo() { return i; } }; })()); runs.push((x) => x.foo()); }
       log(runs[0](boxes[1]), runs[1](boxes[0]));`,
    ],
    [
      'in each run of a function around both',
      `function make(k) { return [(function () { return { foo() { return k; } }; })(), (x) => x.foo()]; }
       var a = make(1), b = make(2); log(a[1](b[0]), a[1](a[0]));`,
    ],
  ])('%s', (_, body) => {
    for (const options of [{}, { assume: 'all' }]) expectSame(body, { options });
  });
});

test.each([
  [
    'a test of it in another method',
    `var o = { ['a' + 'a']() {} }, T;
     if (c) { T = {}; o.aa = function () { return T; }; }
     o.bb = function () { return T ? 1 : 2; };
     return function () { for (var i = 0, s; i < 9; i++) { s = o.bb(); o.aa(); } return s; };`,
  ],
  [
    'a load from it ahead of the check',
    `var o = hide({ ['a' + 'a']: () => 1 });
     if (c) { var T = { k: {} }; o.aa = function () { return T.k; }; }
     return function (n) { for (var i = 0, s; i < n; i++) s = o.aa(); return s; };`,
  ],
])('what only a method that was never defined knows of a variable does not allow %s', (_, body) => {
  for (const options of [{}, { assume: 'all' }])
    expectSame(`show(() => hide(function (c) { ${body} })(false)(3));`, { options });
});

test("a bundle's module function still runs once it has been turned into text", () => {
  const body = `'use strict';
    function use(o) { for (var i = 0, s; i < 9; i++) s = o.scale(i) + o.pick(i); return s; }
    var modules = hide([function (e) {
      e.scale = function (x) { return x + 1; };
      e.pick = function (x) { for (var i = 0, s = 0; i < x; i++) s += Math.max([4, 5, 6][i % 3], 5); return s; };
      return e;
    }]);
    for (var key in modules) log(use(hide(Function)('return ' + modules[key])()({})));`;
  for (const options of [{}, { assume: 'all' }]) expectSame(body, { options });
});

test.each(['{ function g() {} function g() {} }', 'try { throw 0; } catch (g) { { function g() {} } }'])(
  'a closure is not inlined away from the function that a block hoists in: %s',
  (block) => {
    expectSame(`var g = 'outer', f = (function () { ${block} return function () { return typeof g; }; })();
      function run() { return f(); } show(run);`);
  },
);

test('a new variable does not take the name under which its function stores a method', () => {
  const [, code] = expectSame(
    `function P() {}
    log((function (o) {
      var s = o.step$method * o.step$method;
      P.prototype.step = function (i) { return i + 1; };
      return s + o.step$method;
    })(hide({ step$method: 2 })));
    function run(p) { for (var i = 0, s = 0; i < 9; i++) s += p.step(i); return s; }
    log(hide(run)(new P()));`,
    { options: { assume: 'all' } },
  );
  expect(code).toMatch(/step\$method = P/);
});

test('a method is defined among the parameters of a function with an empty body', () => {
  expectSame(`var box = {};
    (function (size, made = (function () { box.measure = function () { return size; }; })()) {})(hide(1));
    function run(object) { for (var i = 0; i < 2; i++) log(object.measure()); }
    run(box);
    hide(box);`);
});
