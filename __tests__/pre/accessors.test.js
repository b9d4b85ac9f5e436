// Getters that `plainProperties` makes no promise about: the file's own, and the built-in ones.
const vm = require('node:vm');
const { UNLIMITED_GROWTH, optimize } = require('../../tools/shared/compile');

const ALL = { assume: 'all', rewrite: 'always', maxGrowth: UNLIMITED_GROWTH };

/** Values pass through `id`, so that nothing is known about them. */
const outcomeOf = (code) => JSON.stringify(vm.runInThisContext(`(() => { ${code}; return subject((x) => x); })()`));

function expectSame(body) {
  const source = `function subject(id) { ${body} }`;
  expect(outcomeOf(optimize(source, ALL).code)).toBe(outcomeOf(source));
}

describe('a name that begins with #', () => {
  test.each([
    ['under an unknown key', "const o = id({ get '#text'() { return n++; } }), k = id('#text'); return [o[k], o[k]];"],
    ['given by a variable', "const o = id({ get [id('#text')]() { return n++; } }); return [o['#text'], o['#text']];"],
    ['that is built', "const o = id({ get ['#' + id('a')]() { return n++; } }); return [o['#a'], o['#a']];"],
  ])('is public as a string %s', (_, body) => expectSame(`let n = 0; ${body}`));

  test('does not hide a descriptor in a private field', () => {
    expectSame(`let n = 0; const o = id({});
      new (class { #d; constructor(k) { this.#d = { get: () => n++ }; Object.defineProperty(o, k, this.#d); } })('x');
      const p = id(o); return [p.x, p.x];`);
  });
});

const CREATE_BINDING = `var __createBinding = (this && this.__createBinding) || function (o, m, k, k2) {
  if (k2 === undefined) k2 = k;
  var desc = Object.getOwnPropertyDescriptor(m, k);
  if (!desc || ('get' in desc ? !m.__esModule : desc.writable || desc.configurable)) {
    desc = { enumerable: true, get: function () { return m[k]; } };
  }
  Object.defineProperty(o, k2, desc);
};`;

function expectReuse(definitions) {
  const source = `function define(o, m, p) { ${definitions} } function f(o) { return [o.kept, o.kept]; }
    var other = { get own() { return 1; } };`;
  expect(optimize(source, ALL).code.match(/\.kept/g)).toHaveLength(1);
}

describe('a getter that forwards', () => {
  test.each([
    ['a helper', "((k, k2) => { var d; d = { get: () => m[k] }; Object.defineProperty(o, k2, d); })('a', 'b');"],
    ["TypeScript's helper", `${CREATE_BINDING} __createBinding(o, m, 'a', 'b');`],
    ['the same with a variable', `${CREATE_BINDING} __createBinding(o, m, 'a', id('b'));`],
    ['the same under an alias', `${CREATE_BINDING} const bind = __createBinding; bind(o, m, 'a', 'b');`],
    ['the same as an export', `${CREATE_BINDING} id({ __createBinding }).__createBinding(o, m, 'a', 'b');`],
    ['the same through `call`', `${CREATE_BINDING} __createBinding.call(null, o, m, 'a', 'b');`],
    ['the same as an argument', `${CREATE_BINDING} id(__createBinding)(o, m, 'a', 'b');`],
    ['the same as a result', `${CREATE_BINDING} id(() => __createBinding)()(o, m, 'a', 'b');`],
    ['a var that a loop shares', "for (var k of ['b', 'a']) Object.defineProperty(o, k, { get: () => m[k] });"],
  ])('is an accessor if it is renamed by %s', (_, definition) => {
    expectSame(`const m = id({ a: 1 }), o = id({}); ${definition}
      return id((x, y) => { const before = x.b; y.a = 2; return [before, x.b]; })(o, m);`);
  });

  test.each([
    ['under its own name', `${CREATE_BINDING} __createBinding(o, m, p);`],
    ['under a name that is spelled out', `${CREATE_BINDING} __createBinding(o, m, 'a', 'b');`],
    ['in a helper that tslib exports', `${CREATE_BINDING} p('__createBinding', __createBinding);`],
    ['in a helper that a bundler exports', `${CREATE_BINDING} p(o, { __createBinding: () => __createBinding });`],
    ['in a loop', 'for (const k in m) Object.defineProperty(o, k, { get: () => m[k] });'],
  ])('leaves other names plain %s', (_, definitions) => expectReuse(definitions));
});

describe('a descriptor that is copied', () => {
  test.each([
    ['directly', 'Object.defineProperty(o, to, Object.getOwnPropertyDescriptor(o, from));'],
    ['through a variable', 'const d = Reflect.getOwnPropertyDescriptor(o, from); Reflect.defineProperty(o, to, d);'],
    ['by an alias', 'const { getOwnPropertyDescriptor: of } = Object; Object.defineProperty(o, to, of(o, from));'],
    ['by spreading', 'Object.defineProperty(o, to, { ...Object.getOwnPropertyDescriptor(o, from) });'],
    ['through a call', "Object.defineProperty(o, to, id(Object.getOwnPropertyDescriptor(o, 'a')));"],
    ['into a table', 'Object.defineProperties(o, { [to]: Object.getOwnPropertyDescriptor(o, from) });'],
    ['out of a table', 'Object.defineProperty(o, to, Object.getOwnPropertyDescriptors(o)[from]);'],
    [
      'within a table',
      'const all = Object.getOwnPropertyDescriptors(o); all[to] = all.a; Object.defineProperties(o, all);',
    ],
    [
      'under a key that has changed',
      'const d = Object.getOwnPropertyDescriptor(o, from); from = to; Object.defineProperty(o, from, d);',
    ],
    [
      'by a closure, once the key has changed',
      'const d = Object.getOwnPropertyDescriptor(o, from); const put = () => Object.defineProperty(o, from, d); from = to; put();',
    ],
    [
      'under a key that a call has changed',
      'const d = Object.getOwnPropertyDescriptor(o, from); next(); Object.defineProperty(o, from, d); function next() { from = to; }',
    ],
    [
      'under a property that has changed',
      'const m = { from }, d = Object.getOwnPropertyDescriptor(o, m.from); m.from = to; Object.defineProperty(o, m.from, d);',
    ],
  ])('%s makes an accessor of its new name', (_, copy) => {
    expectSame(`const o = id({ get a() { return this.v; } });
      id((from, to) => { ${copy} })('a', 'b');
      return id((x) => { x.v = 1; const before = x.b; x.v = 2; return [before, x.b]; })(o);`);
  });

  test.each([
    'for (var k in m) Object.defineProperty(o, k, Object.getOwnPropertyDescriptor(m, k));',
    'for (var i = 0; i < p.length; i++) Object.defineProperty(o, p[i], Object.getOwnPropertyDescriptor(m, p[i]));',
    'for (var k in m) { var d = p ? Object.getOwnPropertyDescriptor(m, k) : null; if (d && d.get) Object.defineProperty(o, k, d); }',
    'Object.defineProperties(o, Object.getOwnPropertyDescriptors(m));',
    'var __decorate = (d, t, k) => { var r = Object.getOwnPropertyDescriptor(t, k); Object.defineProperty(t, k, d(t, k, r) || r); };',
  ])('under its own name leaves other names plain: %s', (definitions) => expectReuse(definitions));
});

describe('a key that is a variable', () => {
  const define = (key) => `Object.defineProperty(o, ${key}, { get: () => n++ })`;
  const EXPORT = `var fill = (all) => { for (var k in all) Object.defineProperty(o, k, { get: all[k] }); };`;
  const expectFound = (code) => expectSame(`let n = 0; const o = id({}); ${code}; const p = id(o); return [p.x, p.x];`);

  test.each([
    `const k = 'x'; ${define('k')}`,
    `var k = 'y'; if (id(1)) k = 'x'; ${define('k')}`,
    `function add(k) { ${define('k')}; } add('y'); add(id ? 'x' : 'z')`,
    `['y', 'x'].forEach((k) => ${define('k')})`,
    `const list = ['y', 'x']; for (const k of list) ${define('k')}`,
    `Object.keys({ y: 1, x: 2 }).forEach(function (k) { ${define('k')}; })`,
    `${EXPORT} fill({ y: () => 0 }); fill({ x: () => n++ })`,
  ])('names an accessor for each of its values, and no other: %s', (code) => {
    expectFound(code);
    expectReuse(`let n = 0; const id = p; ${code}`);
  });

  test.each(["Symbol('x')", "Symbol.for('x')", 'Symbol.iterator'])('names none if it holds %s', (symbol) =>
    expectReuse(`const k = ${symbol}; m(class { get [k]() {} });`),
  );

  test.each([
    `let k = 'y'; id(() => (k = id('x')))(); ${define('k')}`,
    `let k = 'y'; [k] = ['x']; ${define('k')}`,
    `const Symbol = { next: 'x' }, k = Symbol.next; ${define('k')}`,
    `const base = { get: () => n++ }, d = { __proto__: base }; Object.defineProperty(o, id('x'), d)`,
    `let k = ''; k += 'x'; ${define('k')}`,
    `const Symbol = id, k = Symbol('x'); ${define('k')}`,
    `(() => { with ({ Symbol: id }) ${define("Symbol('x')")}; })()`,
    `(() => { with ({ Symbol: { next: 'x' } }) ${define('Symbol.next')}; })()`,
    `(() => { with ({ Object: { __proto__: Object, keys: () => ['x'] } })
      for (const k of Object.keys({ y: 1 })) ${define('k')}; })()`,
    `function add(k) { ${define('k')}; } add('y'); id(add)('x')`,
    `function add(k) { ${define('k')}; } add('y'); add.call(null, 'x')`,
    `function add(_, k) { ${define('k')}; } add(...[0, 'x'], 'y')`,
    `function add(k = 'x') { ${define('k')}; } add('y'); add()`,
    `function add(k) { arguments[0] = 'x'; ${define('k')}; } add('y')`,
    `(function add(k) { ${define('k')}; if (k === 'y') add(id('x')); })('y')`,
    `{ function add(k) { ${define('k')}; } add('y'); } add('x')`,
    `const list = ['y']; list.push('x'); for (const k of list) ${define('k')}`,
    `const list = ['y']; id(list)[0] = 'x'; list.forEach((k) => ${define('k')})`,
    `['y', 'z'].forEach((k, i, list) => { list[1] = 'x'; ${define('k')}; })`,
    `const keys = Object.keys({ y: 1 }); keys[0] = 'x'; for (const k of keys) ${define('k')}`,
    `${EXPORT} const more = {}; more.x = () => n++; fill(more)`,
    `${EXPORT} fill({ __proto__: { x: () => n++ } })`,
    `${EXPORT} fill({ ...{ x: () => n++ } })`,
    `const all = { add: function () { this.x = 1; } }; all.add(); for (const k in all) ${define('k')}`,
    `const all = { toString: function () { this.x = 1; return ''; } }; all == ''; for (const k in all) ${define('k')}`,
  ])('may be any name if a value is not seen: %s', expectFound);

  test.each([
    ['undefined', "var k; if (n) k = 'y';"],
    ['1 / n', "const k = 'Inf' + id('inity');"],
  ])('may spell the key %s', (key, declaration) =>
    expectSame(
      `let n = 0; const o = id({}); ${declaration} ${define('k')}; const p = id(o), q = ${key}; return [p[q], p[q]];`,
    ),
  );

  test('a copy of a copy is an accessor, in whichever order the two are written', () => {
    const copy = (from, to) => `Object.defineProperty(o, ${to}, Object.getOwnPropertyDescriptor(o, '${from}'))`;
    expectFound(`const middle = 'b', last = 'x'; ${define("'a'")};
      const second = () => ${copy('b', 'last')}; ${copy('a', 'middle')}; second()`);
  });
});

describe('an object with a `get` of its own', () => {
  const createClass = (change) => `
    function defineAll(target, list) {
      for (var i = 0; i < list.length; i++) {
        var d = list[i]; ${change}
        d.enumerable = d.enumerable || false, 'value' in d && (d.writable = true), Object.defineProperty(target, String(d.key), d);
      }
    }
    function createClass(c, own, statics) { return own && defineAll(c.prototype, own), statics && defineAll(c, statics), c; }`;
  const CACHE = 'p({ get: () => 1, clear() {} });';

  test.each([
    'for (const k in m) { var d = Object.getOwnPropertyDescriptor(m, k); Object.defineProperty(o, k, d.get ? d : { get: () => m[k] }); }',
    'for (const k in m) Object.defineProperty(o, k, Object.getOwnPropertyDescriptor(m, k));',
    'Object.create(null, Object.getOwnPropertyDescriptors(m));',
    `${CREATE_BINDING} __createBinding(o, m, p);`,
    `${createClass('')} createClass(o, [{ key: 'a', value: m }, { key: 'b', get: m }]); createClass(m, null, [{ key: 'c', value: m }]);`,
  ])('is not the descriptor in: %s', (definitions) => expectReuse(CACHE + definitions));

  test.each([
    ['', "createClass(o, [id({ key: 'x', get, other: 1 })]);"],
    ['', "createClass(o, [{ key: 'x', get, other: 1 }]);"],
    ['', "const list = []; list.push({ key: 'x', get, other: 1 }); createClass(o, list);"],
    ['', "const list = [{ key: 'x' }]; list[0].get = list[0].get || get; id({ get }); createClass(o, list);"],
    ['', "createClass(o, []); id(createClass)(o, [{ key: 'x', get, other: 1 }]);"],
    ['d.get = get;', "createClass(o, [{ key: 'x' }]);"],
    ["d.key = 'x';", "id({ get }); createClass(o, [{ key: 'y', get }]);"],
  ])("may be the descriptor of a class's member after: %s %s", (change, use) =>
    expectSame(`let n = 0; const o = id(function () {}), get = () => n++; ${createClass(change)} ${use}
      const p = id(o.prototype); return [p.x, p.x];`),
  );

  test('makes an accessor though its getter is undefined', () => {
    expectSame(`const o = id({}); Object.defineProperty(o, 'x', { get: void 0 });
      const p = id(o); p.x = 1; return [p.x];`);
  });

  test('is none if the field holds a minified boolean', () => {
    expectReuse('p({ init: !1, get: !1, set: !0 }); Object.defineProperties(o, m);');
  });

  test.each(['d.get = get;', 'd = id({ get });', 'Object.assign(d, { get });', '((alias) => (alias.get = get))(d);'])(
    'may be the descriptor after: %s',
    (change) =>
      expectSame(`let n = 0; const o = id({}), k = id('x'), get = () => n++;
      let d = { configurable: true }; ${change} Object.defineProperty(o, k, d);
      const p = id(o); return [p.x, p.x];`),
  );
});

describe('a descriptor that is not written where it is defined', () => {
  const HELPER = 'function put(o, k, d) { Object.defineProperty(o, k, d); }';
  const overList = (key) =>
    `function all(list) { for (var i = 0; i < list.length; i++) { var d = list[i]; Object.defineProperty(o, ${key}, d); } }`;

  test.each([
    "const box = id({}); box.descriptor = { get }; Object.defineProperty(o, id('x'), box.descriptor);",
    "const shared = { lazy: { get } }; for (const k of id(['x'])) Object.defineProperty(o, k, shared.lazy);",
    'const all = { X: { get } }; for (const k in all) Object.defineProperty(o, k.toLowerCase(), all[k]);',
    "function put(o, k, d) { Object.defineProperty(o, 'x' + k, d); } put(o, '', { get });",
    "[{ key: 'X', get }].forEach((d) => Object.defineProperty(o, d.key.toLowerCase(), d));",
    `const lower = (k) => k.toLowerCase(); ${overList('lower(d.key)')} all([{ key: 'X', get }]);`,
    `${overList('String(d.key.toLowerCase())')} all([{ key: 'X', get }]);`,
    `${overList("typeof d.key === 'symbol' ? d.key : 'x' + d.key")} all([{ key: '', get }]);`,
    `const lower = (k) => (typeof k === 'symbol' ? k : k.toLowerCase()); ${overList('lower(d.key)')} all([{ key: 'X', get }]);`,
    `${HELPER} const d = { key: 'y', get }; put(o, 'x', d);`,
    `${HELPER} function Lazy() { this.get = get; } put(o, 'x', new Lazy());`,
    `${HELPER} function make(kind) { if (kind) return { [kind]: get }; } put(o, 'x', make('get'));`,
    `${HELPER} function add(k, kind) { const d = {}; d[kind] = get; put(o, k, d); } add('x', 'get');`,
    "function fill(d, kind) { d[kind] = get; } const d = {}; fill(d, 'get'); Object.defineProperty(o, id('x'), d);",
    "function add(e, r, t) { return (e[r] = t), e; } Object.defineProperty(o, id('x'), add({}, 'get', get));",
    "Object.defineProperty(o, id('x'), Object.assign({ configurable: true }, { [id('get')]: get }));",
    "const d = {}; Object.assign(d, { [id('get')]: get }); Object.defineProperty(o, id('x'), d);",
    `${HELPER} const d = {}; Object.assign(d, { [id('get')]: get }); put(o, 'x', d);`,
    "let d; Object.defineProperty(o, id('x'), (d = { [id('get')]: get }));",
    "function put(k, d = { [id('get')]: get }) { Object.defineProperty(o, k, d); } put('x');",
    "((put) => { const d = { get }; put(o, 'x', d); })(Object.defineProperty);",
    "const { defineProperty: put = null } = Object, d = { get }; put(o, 'x', d);",
    "const { defineProperty } = Object, d = { get }; id(defineProperty)(o, 'x', d);",
    "Reflect.apply(Object.defineProperty, Object, [o, 'x', { get }]);",
    'const O = Object, d = { get }; Object.setPrototypeOf(o, O.create(null, { x: d }));',
  ])('makes an accessor of the name that it is defined under: %s', (code) =>
    expectSame(`let n = 0; const o = id({}), get = () => n++; ${code} const p = id(o); return [p.x, p.x];`),
  );

  test.each([
    'const all = { a: { get: m } }; Object.defineProperties(o, all);',
    'const all = { a: { get: m } }; Object.defineProperties(o, { ...all, b: { get: m } });',
    'const all = { a: { get: m } }; for (const k in all) Object.defineProperty(o, k, all[k]);',
    `${HELPER} put(o, 'a', { get: m }); put(o, 'b', { value: m });`,
    `${overList('d.key')} all([{ key: 'a', get: m }]);`,
    `const r = (k) => ('symbol' == typeof k ? k : k + ''); ${overList('r(d.key)')} all([{ key: 'a', get: m }]);`,
    `var t; ${overList("'symbol' == typeof (t = p(d.key, 'string')) ? t : String(t)")} all([{ key: 'a', get: m }]);`,
    `${overList('(0, p._toPropertyKey)(d.key)')} all([{ key: 'a', get: m }]);`,
    'var put = Object.defineProperty; if (put) put.call(Object, o, "a", { get: m }); p({ get: m, clear: m });',
  ])('leaves other names plain if it keeps its own: %s', expectReuse);
});

describe('an entry of a table of descriptors', () => {
  const DEFINITIONS = [
    'Object.defineProperties(o, all);',
    'for (const k in all) Object.defineProperty(o, k, all[k]);',
    'Object.keys(all).forEach((k) => { const d = all[k]; Object.defineProperty(o, k, d); });',
    'function put(table) { Object.defineProperties(o, { ...table }); } put(all);',
  ];
  const expectFound = (code) =>
    expectSame(`let n = 0; const o = id({}), get = () => n++, kind = id('get'); ${code}
      const p = id(o); return [p.x, p.x];`);

  test.each([
    'const all = { x: { [kind]: get } };',
    'function Lazy() { this.get = get; } const more = { x: new Lazy() }, all = { ...more };',
    'const all = {}; all.x = { [kind]: get };',
    'const all = { x: {} }; all.x[kind] = get;',
    'const all = {}; (all.x ??= {})[kind] = get;',
    "const all = {}; function add(k) { const d = all[k] || (all[k] = {}); d[kind] = get; } add('x');",
    "const all = {}; function add(to, k) { to[k] = to[k] || {}; to[k][kind] = get; } add(all, 'x');",
  ])('is an accessor if its fields are not spelled out, and no other name is: %s', (table) => {
    for (const definition of DEFINITIONS) {
      expectFound(table + definition);
      expectReuse(`const get = m, kind = p; ${table} ${definition}`);
    }
  });

  test.each([
    'all.x = all.y = { get };',
    '(all.x ||= {}).get = get;',
    '(all.x || (all.x = {})).get = get;',
    "const entry = (k) => (all[k] ??= {}); entry('x').get = get;",
  ])('is an accessor after: %s', (code) => {
    for (const definition of DEFINITIONS) expectFound(`const all = {}; ${code} ${definition}`);
  });

  test('is an accessor under the name that it is then given', () => {
    expectFound(
      'const all = { X: { [kind]: get } }; for (const k in all) Object.defineProperty(o, k.toLowerCase(), all[k]);',
    );
  });
});

test.each([
  ['format', 'Intl.NumberFormat'],
  ['compare', 'Intl.Collator'],
  ['baseName', 'Intl.Locale'],
  ['searchParams', 'URL'],
  ['aborted', 'AbortSignal'],
  ['exports', 'WebAssembly.Instance'],
])('%s is not read ahead of need, since the getter of %s can throw', (name, owner) => {
  expectSame(`const o = id(${owner}.prototype); let s = o.first;
    for (let i = 0; i < 9; i++) if (o.first) s = o.${name};
    return [s];`);
});

describe("a stand-in for a newer Node's WebSocket", () => {
  // Made outside the file, which must not see the accessors.
  const socket = `id(eval)(${JSON.stringify(`new (class { #type = 'blob'; get readyState() { return this.#type; }
    get binaryType() { return this.#type; } set binaryType(type) {} })`)})`;

  test('is not read ahead of need', () => {
    expectSame(`const o = id(Object.getPrototypeOf(${socket})); let s = o.first;
      for (let i = 0; i < 9; i++) if (o.first) s = o.readyState;
      return [s];`);
  });

  test('is read again after a store', () => {
    expectSame(`const o = ${socket}; o.binaryType = 'other'; return [o.binaryType];`);
  });
});

test('an accessor that is named like a placeholder leaves other names plain', () => {
  expectReuse("Object.defineProperty(o, '__DEV_TOOLS__', { get: () => m });");
});
