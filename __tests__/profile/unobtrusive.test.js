// A checking build behaves as the original does, in the corners where looking could show.
const { printedBy } = require('../support/run-program');
const { instrument, project, recordThenConsult, transform } = require('./support');

function expectSame(source) {
  const expected = printedBy(source);
  expect(expected).not.toEqual([]);
  expect(printedBy(instrument(source, 'check'))).toEqual(expected);
}

const failuresOf = (code) => recordThenConsult(code, code, 'check').of('f').failed;

test('the check runs no regular expression', () => {
  expectSame(`function f(a) { /(b+)/.test('abbc'); a.length; return RegExp.$1; } console.log(f(new Uint8Array(1)));`);
  expectSame(`RegExp.prototype.exec = () => console.log('exec'); console.log(((map) => map.size)(new Map()));`);
  const bound = 'Object.defineProperty({}, "size", { get: Math.random.bind() })';
  expect(failuresOf(`function f(a, b) { a.size; b.size; } f(new Map(), ${bound});`)).toEqual(['b.size']);
});

test('nor does saving the profile', () => {
  const built = instrument('function f() {} f();', 'check');
  const { node, read } = project({ 'built.js': `/(b+)/.test('abbc');\n${built}\nconsole.log(RegExp.$1);` });
  expect(node(['built.js'], { PATHWISE_PROFILE: 'new/profile.json' })).toBe('bb\n');
  expect(read('new/profile.json')).toContain('"calls":1');
});

test("the file's header stays first, and a statement keeps its annotations", () => {
  const header = '/** @jsx h */\n/**\n * @jest-environment jsdom\n */\n';
  const built = instrument(`${header}/* istanbul ignore next */\n/* @__NO_SIDE_EFFECTS__ */\nfunction f() {}`);
  expect(built.slice(0, header.length)).toBe(header);
  expect(built).toMatch(/ignore next \*\/\s*\/\* @__NO_SIDE_EFFECTS__ \*\/\s*function f\(/);
});

test('Node finds the same named exports', () => {
  const source = `
    var _other = require('./other.cjs');
    Object.keys(_other).forEach(function (key) {
      if (key === 'default' || key === '__esModule') return;
      exports[key] = _other[key];
    });
    (function (exports) {
      var five = 5;
      exports.a = 1;
      exports['b'] = 2;
      module.exports.c = 3;
      Object.defineProperty(exports, 'd', { value: 4 });
      Object.defineProperty(module.exports, 'e', { enumerable: true, get: function () { return five; } });
    })(exports);`;
  const { node } = project({
    'other.cjs': 'exports.star = 5;',
    'plain.cjs': source,
    'optimised.cjs': transform(source, { rewrite: 'always' }).code,
    'counted.cjs': instrument(source),
    'checked.cjs': instrument(source, 'check'),
    'main.mjs': `for (const name of ['plain', 'optimised', 'counted', 'checked']) {
      const { a, b, c, d, e, star } = await import('./' + name + '.cjs');
      console.log(a, b, c, d, e, star);
    }`,
  });
  expect(node(['main.mjs'])).toBe('1 2 3 4 5 5\n'.repeat(4));
});

test('nothing is assumed about an export', () => {
  const code = 'function f(exports, o) { exports.a = o.a; exports.a++; } f({}, { a: 1 });';
  expect(failuresOf(code)).toEqual(['exports.a', 'exports.a++', 'exports.a']);
});

test('an anonymous function or class gains no name', () => {
  expectSame(`function f(k) { return [(class {})[k], (function () {})[k], (() => {})[k]]; } console.log(f('name'));`);
  expectSame(`function f(x) { return class { static { console.log([this.name]); } } == x; } f(1);`);
});

test('an update reads a global accessor once', () => {
  expectSame(`
    let n = 0;
    Object.defineProperty(globalThis, 'g', { get: () => ++n, set: (value) => console.log('set', value) });
    function f() { return [g++, ++g, g--, --g, (g += g), (g **= 2), (g -= 1 - n), (g >>>= 1)]; }
    console.log(f(), n);`);
});

test('an update of a name converts and throws as before, and is checked', () => {
  expectSame(`
    function f(x) {
      const c = x;
      try { c++; } catch (error) { console.log(error.name); }
      try { missing += console.log('not reached'); } catch (error) { console.log(error.name); }
      return [x++, x, --x, (x += (x = '1'))];
    }
    console.log(f('5'), f(5n), f({ valueOf: () => (console.log('valueOf'), 5) }));`);
  expect(failuresOf('function f(a, b, c) { a++; --b; c++; } f({}, {}, 1);')).toEqual(['a++', '--b']);
});

test('an update of a private member runs as before, and is checked', () => {
  expectSame(`
    class C {
      #x = '5';
      get #y() { console.log('get'); return { valueOf: () => (console.log('valueOf'), 5n) }; }
      set #y(value) { console.log('set', value); }
      f(o) { return [o().#x++, --o().#x, (o().#x += (this.#x = '1')), o().#y++, (o().#y **= 2n)]; }
      g(o) { try { o.#x += console.log('not reached'); } catch (error) { console.log(error.name); } }
    }
    const c = new C();
    console.log(c.f(() => (console.log('object'), c)), c.g({}), c.g(null));`);
  const code = `new (class { #a = {}; #b = {}; #c = 1; f() { this.#a++; this.#b += 1; this.#c++; } })().f();`;
  expect(failuresOf(code)).toEqual(['this.#a++', 'this.#b += 1']);
});

test('the check formats no stack trace', () => {
  expectSame(`
    Error.prepareStackTrace = () => console.log('formatted');
    function f(e) { e.stack = 'mine'; return e.stack; }
    function drop(e) { return delete e.stack; }
    const captured = {};
    Error.captureStackTrace(captured);
    console.log(f(new Error()), f(captured), drop(new Error()), drop(Object.create(new Error())));`);
  expect(failuresOf('function f(e, o) { e.stack; o.stack; } f(new Error(), { stack: [] });')).toEqual(['e.stack']);
});
