// Each subject keeps every assumption that it is compiled under, so it has to behave as written.
const vm = require('node:vm');
const { UNLIMITED_GROWTH, optimize } = require('../../tools/shared/compile');
const { instrument, project } = require('../profile/support');

const EAGER = { rewrite: 'always', maxGrowth: UNLIMITED_GROWTH };

/** Objects pass through `id`, so that nothing is known about them. `outside` stands for another file. */
const outcomeOf = (code, outside = '0') =>
  JSON.stringify(vm.runInNewContext(`${code}; subject((value) => value, ${outside})`));

function expectSame(body, outside, options = { assume: 'all' }) {
  const source = `function subject(id, given) { ${body} }`;
  for (const effort of [{}, EAGER])
    expect(outcomeOf(optimize(source, { ...options, ...effort }).code, outside)).toBe(outcomeOf(source, outside));
}

test.each([
  ['a field of its own in the descriptor', "Object.defineProperty(a, 'x', { get, label: 1 });"],
  ['the same in a table', 'Object.defineProperties(a, { x: { get, label: 1 } });'],
  ['a spread descriptor in a table', 'const d = { get }; Object.defineProperties(a, { x: { ...d } });'],
  ['Object.create', 'const d = { get }; a = id(Object.create(null, { x: d }));'],
  ['a table that has a name', 'const d = { get }, table = { x: d }; Object.defineProperties(a, table);'],
  ['a table that is built', "Object.defineProperties(a, Object.fromEntries([['x', { get }]]));"],
  ['an alias', "const d = { get }, define = Object.defineProperty; define(a, 'x', d);"],
  ['a destructured alias', "const d = { get }, { defineProperty: define } = Object; define(a, 'x', d);"],
  ['call', "const d = { get }; Object.defineProperty.call(null, a, 'x', d);"],
  ['apply', "Object.defineProperty.apply(null, [a, 'x', { get }]);"],
  ['spread arguments', "Object.defineProperty(...[a, 'x', { get }]);"],
  ['an optional call', "const d = { get }; Object.defineProperty?.(a, 'x', d);"],
  ['a borrowed __defineGetter__', "Object.prototype.__defineGetter__.call(a, 'x', get);"],
  ['the keys of an object', 'a.x = 0; for (const k in a) Object.defineProperty(a, k, { get });'],
  ['a name that is cut out', "for (const k of 'x y'.split(' ')) Object.defineProperty(a, k, { get });"],
  [
    "Babel's helper",
    "((kind, k) => { const d = {}; d[kind] = get; Object.defineProperty(a, k, d); })(id('get'), id('x'));",
  ],
  ['a computed field', "Object.defineProperty(a, id('x'), { [id('get')]: get });"],
  ['the same in a variable', "const d = { [id('get')]: get }; Object.defineProperty(a, id('x'), { ...d });"],
  ['an instance', "function Lazy() { this.get = get; } Object.defineProperty(a, id('x'), new Lazy());"],
  ['a conditional alias', "const d = { get }, define = id(1) ? Object.defineProperty : null; define(a, 'x', d);"],
])('a getter is found that is defined with %s', (_, definition) => {
  expectSame(`let n = 0, a = id({}); const get = () => n++; ${definition} return [a.x, a.x];`);
});

test.each([
  [
    'a getter that forwards to a variable',
    `let from = id({ x: 1 }); const a = id({}), b = id({ x: 2 });
     for (const k in from) Object.defineProperty(a, k, { get: () => from[k] });
     const v = a.x; from = b; return [v, a.x];`,
  ],
  [
    'a getter that forwards to another name',
    `const from = id({ x: 1 }), a = id({});
     const link = (name, k) => { const d = { get: () => from[k] }; Object.defineProperty(a, name, d); };
     link('y', 'x'); const v = a.y; from.x = 2; return [v, a.y];`,
  ],
  [
    'a key that is a number only elsewhere',
    `const a = id({ x: 1 }), k = id('x'), no = id(false); let i = id(0) | 0, j = id(0), v = a[i] + a[j];
     const w = a[k]; i = k; a.x = 2; j = i; v += a[j]; if (no) { i = id(); j = id(); } return [v, w, i, j];`,
  ],
  [
    'an object that is a string only elsewhere',
    `const a = id([]); let s = String(id('ab')), t = id('c'), v = s.length + t.length;
     const w = a.length; s = a; a[0] = 1; t = s; v += t.length; return [v, w, s, t];`,
  ],
  [
    'an index that a closure reads',
    'const a = id([1, 2]), i = id(1) | 0, get = id(() => j); const v = a[i - 1]; var j = i - 1; const w = a[j]; return [v, w, get()];',
  ],
  [
    'a default in a rest parameter',
    'const a = id({ x: 1 }); function f(...[p = a.x++]) {} const v = a.x; f(); return [v, a.x];',
  ],
  [
    'a default in a parameter',
    'const a = id({ x: 1 }); function f(p = a.x++) { return arguments; } const v = a.x; f(); return [v, a.x];',
  ],
  [
    'a BigInt key',
    "const a = id({}), k = -id(-(10n ** 21n)); const v = a['1000000000000000000000']; a[k] = 1; return [v, a['1000000000000000000000']];",
  ],
  [
    'a sum that ends in NaN',
    "const a = id({}), k = id('is') + +id('?'); const v = a.isNaN; a[k] = 1; return [v, a.isNaN];",
  ],
  ['a sum that is read', "const a = id({}), k = id('x') + 1; const v = a[k]; a.x1 = 1; return [v, a[k]];"],
  [
    'a sum that is an index',
    'const a = id([]), k = id(1) + 1; const v = [a[2], a.length]; a[k] = 1; return [v, a[2], a.length];',
  ],
  [
    'a sum that names a getter',
    "let n = 0; const a = id({ get x1() { return n++; } }), k = id('x') + 1; return [a[k], a[k]];",
  ],
  [
    'a key that may be undefined',
    'const a = id({}); let k; if (id(false)) k = 1; const v = a.undefined; a[k] = 1; return [v, a.undefined];',
  ],
  [
    'a Math of a with statement',
    'const a = id({ x: 1, abs() { return a.x++; } }); with ({ Math: a }) return (() => [a.x, Math.abs(), a.x])();',
  ],
])('nothing stale is used after %s', (_, body) => expectSame(body));

test.each([
  ['length', 'Uint8Array'],
  ['source', 'RegExp'],
  ['size', 'Map'],
])('%s is not read ahead of need, since its getter can throw', (name, owner) => {
  expectSame(`const a = id(Object.create(${owner}.prototype)); let s = a.ready;
    for (let i = 0; i < 9; i++) if (a.ready) s = a.${name}; return [s];`);
});

test.each(['charAt', 'charCodeAt', 'codePointAt'])("another file's %s may do anything", (name) => {
  const outside = `{ n: 0, ${name}() { return --this.n; } }`;
  expectSame(`return [given.n, given.${name}(0) === -1, given.n];`, outside, {
    assume: ['plainProperties', 'pureCoercion', 'standardBuiltins'],
  });
});

test('a namespace object follows the variable that it exports', () => {
  const source =
    'let n = 0; export { n as m }; export function subject(id, ns) { const v = ns.m; n = 1; return [v, ns.m]; }';
  const { code } = optimize(source, { assume: 'all', ...EAGER }, { sourceType: 'module' });
  expect(outcomeOf(code.replace(/export (\{.*?\};)?/g, ''), '{ get m() { return n; } }')).toBe('[0,1]');
});

describe('a checked profile withholds the assumptions from', () => {
  const COUNTER =
    '{ n: 0, get x() { return this.n++; }, valueOf() { return this.n++; }, toString() { return this.n++; } }';

  test.each([
    ['a load', 'return [given.x, given.x];'],
    ['an optional load', 'return [given?.x, given?.x];'],
    ['a pattern', 'const { x } = given, { x: y } = given; return [x, y];'],
    ['a pattern that is assigned', 'let x, y; ({ x } = given); ({ x: y } = given); return [x, y];'],
    ['a nested pattern', 'const o = id({ given }), { given: { x } } = o, { given: { x: y } } = o; return [x, y];'],
    ['a pattern in an inlined parameter', 'const f = ({ x }) => x; return [f(given), f(given)];'],
    ['a default in an inlined parameter', 'const f = (o, x = o.x) => x; return [f(given), f(given)];'],
    ['a pattern in a loop', 'let r; for (const { x } of [given]) r = [x, given.n]; return r;'],
    ['an inlined load', 'const f = (o) => o.x; return [f(given), f(given)];'],
    [
      'a load that would be made ahead of need',
      `const f = (o, lazy) => { let s = o.n; for (let i = 0; i < 50; i++) { if (lazy === i + 1) s = o.x; else if (!lazy) s = o.x; } return s; };
       return [id(f)({ x: 1 }, 0), id(f)(given, 1), given.n];`,
    ],
    ['a template', 'return [given.n, `${given}`, given.n];'],
    ['an operator', 'return [given * 2, given * 2, -given, -given];'],
    ['an increment of a variable', 'let o = given; return [given.n, o++, given.n];'],
    ['an increment of a property', 'const o = id({ p: given }); return [given.n, o.p++, given.n];'],
    ['an increment of a literal', 'const o = { p: given }; return [given.n, o.p++, given.n];'],
    ['a compound assignment', 'const o = id([given]); return [given.n, (o[0] *= 2), given.n];'],
    ['a key', 'const o = id([1, 2]); return [o[given], o[given]];'],
  ])('%s', (_, body) => {
    const source = `function subject(id, given) { ${body} }`;
    const realm = vm.createContext();
    vm.runInContext(instrument(source, 'check'), realm);
    vm.runInContext(`subject((value) => value, ${COUNTER})`, realm);
    const { cwd, at } = project({ 'profile.json': realm.__pathwiseProfile() });
    const options = { assume: 'all', profile: at('profile.json'), ...EAGER };
    const { code } = optimize(source, options, { cwd, filename: 'lib.js' });
    expect(outcomeOf(code, COUNTER)).toBe(outcomeOf(source, COUNTER));
  });
});

test('a forwarding getter does not hide a setter that is spread beside it', () => {
  expectSame(`const state = id({ x: 1 }), view = id({}), setter = (key) => ({ set(v) { state[key] = v * 2; } });
    for (const key in state) Object.defineProperty(view, key, { get() { return state[key]; }, ...setter(key) });
    view.x = 2; return view.x;`);
});

test('a built-in setter that converts is read back', () => {
  expectSame(`const cell = id(new WebAssembly.Global({ value: 'i32', mutable: true }, 0));
    for (let i = 0; i < 4; i++) cell.value += 0.5;
    return cell.value;`);
});

test.each([[undefined], [['split']]])("a store is judged by its own block's facts, with passes %j", (passes) => {
  const arms = (text) => ['a', 'b', 'c'].map((name) => `case K.${name}: ${text.replaceAll('?', name)}`).join(' ');
  expectSame(
    `function run(p, K, k, log, next) {
      for (;;) {
        p[k] = next;
        switch (p.state) { ${arms("return '?';")} case K.d: next = 1; if (++log.n > 5) return 'loop'; continue; }
        break;
      }
      for (k = 0; k < log.n; k++) {
        switch (log.mode) { ${arms('log.? += log[k]; break;')} case K.d: log.d += log[k] * log.e + log.f * log.g - log.h; }
      }
      return k;
    }
    return id(run)({ state: 4 }, { a: 1, b: 2, c: 3, d: 4 }, 'state', { n: 0 }, 4);`,
    undefined,
    { assume: 'all', passes },
  );
});
