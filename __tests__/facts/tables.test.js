const { examples } = require('../../fixtures/examples');
const { analyse, seen, show } = require('./ask');

describe('enums', () => {
  const members = 'K[K["A"] = 0] = "A"; K[K["B"] = 1 << 2] = "B"; K["S"] = "s";';
  const reader = 'use((n) => [see(K.A, K.B, K.S, K[4]), K[n]]);';

  test.each([
    ['tsc', `var K; (function (K) { ${members} })(K || (K = {})); ${reader}`],
    ['tsc, in a function', `export function f() { let K; (function (K) { ${members} })(K || (K = {})); ${reader} }`],
    ['Babel', `var K = function (K) { ${members} return K; }(K || {}); ${reader}`],
    ['Babel, in a block', `{ let K = function (K) { ${members} return K; }({}); ${reader} }`],
    ['esbuild', `var K = ((K) => { ${members} return K; })(K || {}); ${reader}`],
    ['esbuild, minified', `var K = (e => (e[e.A = 0] = "A", e[e.B = 4] = "B", e.S = "s", e))(K || {}); ${reader}`],
    ['terser', `var K; !function (e) { e[e.A = 0] = "A", e[e.B = 4] = "B", e.S = "s" }(K || (K = {})); ${reader}`],
    ['terser, inlined', `var K, e; (e = K || (K = {}))[e.A = 0] = "A", e[e.B = 4] = "B", e.S = "s"; ${reader}`],
    ['frozen afterwards', `var K; (function (K) { ${members} })(K || (K = {})); Object.freeze(K); ${reader}`],
  ])('%s', (_, code) => expect(seen(code)).toBe('0 4 "s" "B"'));

  test.each([
    `var K; (function (K) { ${members} })(K = exports.K || (exports.K = {})); use(() => see(K.A));`,
    `var K; (function (K) { ${members} })(K || (exports.K = K = {})); use(() => see(K.A));`,
    `export var K; (function (K) { ${members} })(K || (K = {})); use(() => see(K.A));`,
    `var K; (function (K) { ${members} use(K); })(K || (K = {})); use(() => see(K.A));`,
    `var K; (function (K) { ${members} use(arguments); })(K || (K = {})); use(() => see(K.A));`,
    `var K; (function (K) { f(); ${members} })(K || (K = {})); function f() { see(K.A); }`,
    `var K; (function (K) { if (c) return; ${members} })(K || (K = {})); use(() => see(K.A));`,
    `var K; (function (K) { ${members} })(K || (K = {})); use(() => { K.A = 1; }); see(K.A);`,
    `export function f(K = other) { var K; (function (K) { ${members} })(K || (K = {})); see(K.A); }`,
  ])('not constant: %s', (code) => expect(seen(code)).toBe('nothing'));
});

describe('tables', () => {
  test.each([
    ['1 2 object', 'const t = { a: 1, b: { c: [0, 2] }, d: {} }; use(() => see(t.a, t.b.c[1], t.d));'],
    [
      '3 3 2',
      'const t = [1, 2, 3], last = 2, s = "ab"; for (const x of t) use(x, ...t); see(t.length, t[last], s.length);',
    ],
    ['1', 'const key = "a", t = { ...other, [key]: 1 }; see(t.a);'],
    ['1 nothing', 'const t = { limit: 1, count: 0 }; use(() => t.count++); see(t.limit, t.count);'],
    ['1 nothing', 'const t = { a: 1, b: { c: 2 } }; use(t[key]); see(t.a, t.b.c);'],
    ['1', 'const t = { a: 1 }; if (t && key in t && t !== other) use({ ...t }); for (const k in t); see(t.a);'],
    ['1', 'const t = { a: 1 }; function get(table, key) { return table[key]; } use(get(t, key)); see(t.a);'],
    ['function 1', 'const t = { a: 1, f() {} }; t.f(); see(t.f, t.a);'],
    ['1 function', 'var t = {}; t.a = 0; t.a = 1; t.f = () => 0; use(() => see(t.a, t.f));'],
    ['1', 'const t = {}; function f() { see(t.a); } t.a = 1; f();'],
    ['unknown unknown', 'const t = { f() { return this; }, u: other() }; use(() => see(t.f, t.u));'],
    ['1', 'const t = {}; t.inner = {}; t.inner.a = 1; see(t.inner.a);'],
    ['1', 'const m = { exports: {} }; (function (module) { module.exports = { a: 1 }; })(m); see(m.exports.a);'],
    ['1 nothing', 'export const t = Object.freeze({ a: 1, b: { c: 2 } }); t.a = 2; see(t.a, t.b.c);'],
    ['2', 'const t = Object.freeze({ b: { c: 2 } }); see(t.b.c);'],
    ['1', 'export const t = { a: 1 }; Object.freeze(t); see(t.a);'],
    [
      '1 function',
      'const a = 1; function f() {} var ns = Object.freeze({ __proto__: null, a, f }); use(ns); see(ns.a, ns.f);',
    ],
    [
      '1',
      `const ns = Object.freeze(Object.defineProperty({ __proto__: null, a: 1 }, Symbol.toStringTag, { value: 'Module' }));
       use(ns); see(ns.a);`,
    ],
    ['1', 'var proto = Object.prototype, has = proto.hasOwnProperty; const t = { a: 1 }; see(t.a);'],
  ])('%s: %s', (expected, code) => expect(seen(code)).toBe(expected));

  test.each([
    'use(t);',
    'export { t };',
    'export default t;',
    'export function f() { return t; }',
    'throw t;',
    'other.t = t;',
    'global = t;',
    'use([t]);',
    'use({ t });',
    'use({ __proto__: t });',
    'use(t + "");',
    'use(`${t}`);',
    'use(other[t]);',
    'use(t == other);',
    'use(other instanceof t);',
    'use(...t);',
    'await t;',
    'use(c ? t : 0);',
    'use((0, t) ?? 0);',
    't.hasOwnProperty("a");',
    't[key]();',
    't.tag``;',
    'use(() => { t.a = 2; });',
    'use(() => { t[key] = 2; });',
    'use(() => delete t?.a);',
    'use(() => { [t.a] = list; });',
    'use(() => { ({ x: t.a = 0 } = other); });',
    'use(() => { for (t.a in other); });',
    't.a++;',
    'if (c) t.a = 2;',
    't.__proto__ = other;',
    'let alias; alias ||= t; alias.a = 2;',
    'const alias = c ? t : other; alias.a = 2;',
    'const box = { t }; box[key].a = 2;',
    'const box = { t }, { ...rest } = box; use(rest);',
    'const box = { t, get u() { return this.t; } }; use(box.u);',
    'const box = { set t(x) { use(x); } }; box.t = t;',
    'const [alias] = [t]; use(alias);',
    'for (const alias of [t]) use(alias);',
    'function f(x) { x.a = 2; } f(t);',
    'function f(...all) { use(all); } f(0, t);',
    'function f(x, y = 0) { var x; use(x); } f(t);',
    'function f(x = t) { use(x); } f();',
    'function f() { use(arguments); } f(t);',
    't.f = function () { this.a = 2; }; t.f();',
    't.f(); t.f = () => 0;',
    'Object.defineProperty(t, "a", other);',
    'Object.freeze(t), t.a = 2;',
    'const Object = other; Object.freeze(t);',
    'Object.freeze = other; Object.freeze(t);',
    'const O = globalThis.Object; O.freeze = other; Object.freeze(t);',
    'Object.prototype.__defineGetter__("b", other); t.b;',
    'function patch(o, key) { o[key] = other; } patch(Object, name); Object.freeze(t);',
    'function pass(o) { return o; } pass(Object).freeze = other; Object.freeze(t);',
    'const keep = (o) => { box.kept = o; }; keep(Object); Object.freeze(t);',
    'function patch(o) { arguments[0].freeze = other; } patch(Object); Object.freeze(t);',
    'let read = (o) => o.x; read = other; read(Object); Object.freeze(t);',
    'let has = Object.hasOwn; has = other; has(Object); Object.freeze(t);',
    'Object.assign.call(Object, Object, other); Object.freeze(t);',
    'other?.(Object); Object.freeze(t);',
    'other.keys(Object); Object.freeze(t);',
    'var a = b.x, b = a.y; a.keys(Object); Object.freeze(t);',
    'Object.assign.apply(Object, [Object, other]); Object.freeze(t);',
    'function put(p, key) { p[key] = other; } put(Object.prototype, name);',
    'function patch(p, how) { p[how]("b", other); } patch(Object.prototype, name);',
    'function patch(p) { other(p.values()); } patch(Array.prototype);',
    'var parentOf = Object.getPrototypeOf; other(parentOf(Array.prototype));',
    'const tools = other(), install = tools.create; install(Object.prototype);',
    'Object.__defineGetter__.call(Object, "freeze", other); Object.freeze(t);',
    'Object.defineProperty.call(null, Object.prototype, "b", other); t.b;',
    'Object.defineProperty(t, "a", { value: 2 });',
  ])('spoilt by: %s', (code) => expect(seen(`const t = { a: 1 }; ${code} use(() => see(t.a));`)).toBe('nothing'));

  test.each([
    'Object.assign.apply(Object, list);',
    'var has = Object.prototype.hasOwnProperty; has.call(Object.prototype, key);',
    'function get(o, key) { return o == null ? undefined : o[key]; } const native = (o) => get(o, key); native(Object);',
    'var proto = Function.prototype, text = proto.toString; text.call(Object);',
    'function is(x, Type) { return x instanceof Type || Type.isArray(x) || new Type(x); } is(other, Array);',
    `var a0 = Object, ${Array.from({ length: 40 }, (_, i) => `a${i + 1} = other ? a${i}.x : a${i}.y`)}; a40.keys(Object);`,
    'function overArg(transform) { return (x) => transform(x); } overArg(Object);',
  ])('a built-in that is only read is still trusted: %s', (code) =>
    expect(seen(`const t = Object.freeze({ a: 1 }); ${code} use(t, () => see(t.a));`)).toBe('1'),
  );

  test.each([
    'const t = { a: 1, ...other }; see(t.a);',
    'const t = { a: 1, [key]: 2 }; see(t.a);',
    'const t = { a: 1, get a() {} }; see(t.a);',
    'const t = { a: 1, get b() { this.a++; } }; t.b; see(t.a);',
    'const t = { a: 1, __proto__: other }; t.b; see(t.a);',
    'const t = { a: 1 }; see(t.b);',
    'const t = { a: 1 }; see(t[effect(), "a"]);',

    'const t = [1, , 3]; see(t[1]);',
    'const t = [...other, 1]; see(t[1]);',
    'const t = [1]; t.push(2); see(t.length);',
    'const t = [1]; t[1] = 2; see(t.length);',
    'const t = [1]; t.length = 0; see(t[0]);',
    'const t = [1]; Array.prototype[Symbol.iterator] = other; use(...t); see(t[0]);',
    'const t = {}; see(t.a); t.a = 1;',
    'const t = {}; use(() => see(t.a)); t.a = 1;',
    'const t = {}; export function f() { t.a = {}; see(t.a); }',
    'const t = {}; while (c) { t.a = {}; see(t.a); }',
    'const t = {}; t.a = (t.a = 1, 2); see(t.a);',
    'const t = { set a(x) {} }; t.a = 1; see(t.a);',
    'see(t.a); const t = { a: 1 };',
    'let old; export function f() { const t = {}; t.a = 1; if (old) old.a = 2; old = t; use(() => see(t.a)); }',
  ])('not constant: %s', (code) => expect(seen(code)).toBe('nothing'));

  test('a function that a `with` may supply is not taken to be a standard one that only inspects', () => {
    const within = (head) => `const t = Object.freeze({ a: 1 });
      (() => { ${head} { const has = Reflect.hasOwn; has(Object); } })(); see(t.a);`;
    expect(seen(within(''), 'script')).toBe('1');
    expect(seen(within('with (other)'), 'script')).toBe('nothing');
  });

  test('other scripts can change what a top-level constant holds, unless it is frozen', () => {
    expect(seen('const t = { a: 1 }, u = Object.freeze({ a: 1 }); see(t.a, u.a);', 'script')).toBe('nothing 1');
  });

  test("a script's last value goes to whoever ran it", () => {
    expect(seen('(function () { var t = { a: 1 }; return { t, f: () => see(t.a) }; })();', 'script')).toBe('nothing');
  });
});

describe('a property that start-up reads before its table leaks or changes', () => {
  test.each([
    'const t = { a: 1 }; const { a } = t; use(t); see(a);',
    'const t = { a: 1 }; function bump() { t.a++; } const a = t.a; use(bump); see(a);',
    'export const t = {}; t.a = 1; const a = t.a; t.a = 2; use(() => see(a));',
  ])('is known: %s', (code) => expect(seen(code)).toBe('1'));

  test.each([
    'const t = { a: 1 }; use(t); const { a } = t; see(a);',
    'const t = { a: 1 }; const { b = use(t), a } = t; see(a);',
    'const t = { a: 1 }; const a = t[(use(t), "a")]; see(a);',
    'const t = { a: 1 }; bump(); const a = t.a; function bump() { t.a++; } see(a);',
    'const t = { a: 1 }; while (c) { const a = t.a; use(t); see(a); }',
    'const t = { a: 1 }; export function f() { const a = t.a; use(t); see(a); }',
    'import "m"; export const t = { a: 1 }; other(); const a = t.a; see(a);',
  ])('is not known: %s', (code) => expect(seen(code)).toBe('unknown'));
});

describe('the worked examples', () => {
  /** What is proved about each outer name, or property of one, that the example's inner functions read. */
  function outerReads(title) {
    const { scopes, facts } = analyse(`use(${examples.find(({ name }) => name === title).subject});`);
    const reads = [...scopes.referenceOf.values()].filter(
      ({ binding, scope }) => binding && binding.scope.unit !== scope.unit,
    );
    return reads.map((read) => {
      const parent = read.site.parent.node;
      return show(parent.type === 'MemberExpression' ? facts.memberValue(parent) : facts.settledValue(read));
    });
  }

  test.each([
    ['outer constants and an enum table', ['0', '1', '2']],
    ['small helpers called in a loop', ['function']],
    ['failure sentinel of a generated parser', Array(7).fill('object')],
  ])('%s', (title, expected) => expect(outerReads(title)).toEqual(expected));
});
