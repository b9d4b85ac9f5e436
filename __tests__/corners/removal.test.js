// Helpers, closures and literals that look unused, or local, and are not.
const { expectSame } = require('./same');

const BLOCK = '{ function h() { return 1; } var g = function () { return h() + 1; }; }';

test.each([
  ['a sloppy block function that is called outside its block', `${BLOCK} show(() => g() + h());`],
  ['a sloppy block function that `eval` calls', `${BLOCK} log(g() + eval('h()'));`],
  [
    "a helper in a method's computed key",
    `function h(x) { return x + 1; } show(() => Object.keys({ [h(1)]() {} }) + h(2));`,
  ],
  [
    'a field that a finalizer assigns',
    `show(() => { var p = { x: 1 }; try { log(0); } finally { p.x = 2; } return p.x; });`,
  ],
  [
    'an element that a finalizer assigns on the way round a loop',
    `show(() => { var p = [0]; for (var i = 0; i < 3; i++) try { continue; } finally { p[0] = p[0] + 1; } return p[0]; });`,
  ],
  [
    'a literal that is unpacked after array iteration has changed',
    `Array.prototype[Symbol.iterator] = function* () { yield 7; yield 8; };
     log(hide((x, y) => { const [a, b] = [x, y]; return a + b; })(1, 2));`,
  ],
  [
    'a helper that keeps a string from being a directive',
    `show(function () { function h() { return 1; } 'use strict'; return [hide(() => h())(), typeof this]; });`,
  ],
  [
    "a literal that is unpacked after the array iterator's `next` has changed",
    `Object.getPrototypeOf([].values()).next = () => ({ value: 5, done: false });
     log(hide((x, y) => { const [a, b] = [x, y]; return a + b; })(1, 2));`,
  ],
])('%s', (_, body) => void expectSame(body));

test.each([
  '[].values().__proto__.next = () => ({ value: 7 });',
  '[].__proto__[Symbol.iterator] = function* () { yield 7; };',
  'Object.getPrototypeOf([])[Symbol.iterator] = function* () { yield 7; };',
  '[].constructor.prototype[Symbol.iterator] = function* () { yield 7; };',
  "Object.prototype.return = () => (log('closed'), {});",
  "({}).__proto__.return = () => (log('closed'), {});",
  "[].values().__proto__.__proto__.return = () => (log('closed'), {});",
])('a literal that is unpacked after %s', (change) => {
  expectSame(`${change} log(hide(function (x, y) { const [a, b] = [x, y]; return a + b; })(1, 2));`);
});

test('a helper whose name another variable shares', () => {
  const body = `'use strict'; { const h = () => 1; log(h()); } { let h; log((h = hide(1)) + h); }`;
  expectSame(body, { options: { passes: ['inline'] } });
});

test('a helper whose definition has been copied keeps its declaration', () => {
  expectSame(`
    var next = hide('outer');
    hide(function (a) {
      var m = a ? 1 : 2;
      var next = function (x) { return x + 1; };
      if (m === 1) log('one'); else log('two');
      return function (y) { return next(y); };
    })(0)(1);
    log(hide(() => next)());`);
});

test('a tagged template stays one site, even in a function that asks to be inlined', () => {
  expectSame(`
    const seen = new Set(), tag = hide((strings) => seen.add(strings));
    /* @__INLINE__ */ function mark() { tag\`a\`; }
    function once() { mark(); }
    function often() { for (let i = 0; i < 3; i++) once(); }
    hide(once)(); hide(often)(); log(seen.size);`);
});

test('an annotated helper whose definition has been copied keeps its declaration', () => {
  expectSame(`'use strict';
    function make(c, out) {
      var k;
      try { out.push(c.x); k = 1; } catch { k = 0; }
      var next = /*#__NO_SIDE_EFFECTS__*/ function (x) { return x + 1; };
      if (k) return (y) => next(y);
      return () => out.length;
    }
    for (let i = 0; i < 99; i++) make(i & 1 ? null : 1, [1])(i);
    log(make(null, [1])(1), make(1, [1])(1), typeof next);`);
});
