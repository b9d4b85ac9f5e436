// Each subject repeats a load across something that changes it, or looks as if it might.
const { UNLIMITED_GROWTH, optimize } = require('../../tools/shared/compile');
const { countOperations, loadFunction } = require('../support/count-operations');

const ALL = { assume: 'all' };
const sourceOf = (subject) => `module.exports = ${subject};`;
const compile = (subject, options, babelOptions) =>
  optimize(sourceOf(subject), { rewrite: 'always', maxGrowth: UNLIMITED_GROWTH, ...options }, babelOptions).code;

/** Objects pass through `id`, so that nothing is known about them. */
const outcomeOf = (code) => JSON.stringify(loadFunction(code)((value) => value));

describe('a load is repeated after', () => {
  test.each([
    ['a store through another name', 'const a = id({ x: 1 }), b = id(a); const v = a.x; b.x = 2; return [v, a.x];'],
    [
      'a store to a prototype',
      'const p = id({ x: 1 }), a = Object.create(p); const v = a.x; p.x = 2; return [v, a.x];',
    ],
    ['a store under an unknown key', "const a = id({ x: 1 }), k = id('x'); const v = a.x; a[k] = 2; return [v, a.x];"],
    [
      'a store under a key that a sum spells',
      "const a = id({ x1: 1 }), k = id('x'); const v = a.x1; a[k + 1] = 2; return [v, a.x1];",
    ],
    [
      'a named store, when its key is unknown',
      "const a = id({ x: 1 }), k = id('x'); const v = a[k]; a.x = 2; return [v, a[k]];",
    ],
    [
      'a store under the key NaN',
      'const a = id({ NaN: 1 }), k = +id(NaN); const v = a.NaN; a[k] = 2; return [v, a.NaN];',
    ],
    [
      'a compound assignment to an element',
      'const a = id([1]), i = id(0); const v = a[0]; a[i | 0] += 2; return [v, a[0]];',
    ],
    ['delete', 'const a = id({ x: 1 }); const v = a.x; delete a.x; return [v, a.x];'],
    ['a destructuring assignment', 'const a = id({ x: 1 }); const v = a.x; [a.x] = [2]; return [v, a.x];'],
    ['a new prototype', 'const a = id({}), p = id({ x: 2 }); const v = a.x; a.__proto__ = p; return [v, a.x];'],
    ['a store past the end', 'const a = id([]); const v = a.length; a[3] = 1; return [v, a.length];'],
    ['a shorter length', 'const a = id([1]); const v = a[0]; a.length = 0; return [v, a[0]];'],
    ['a length that is converted', "const a = id([1]); a.length = '2'; return a.length;"],
    ['a store to size', 'const a = id(new Set()); a.size = 3; return a.size;'],
    [
      'a match, which moves lastIndex',
      "const a = id(/a/g); const v = a.lastIndex; a.test('a'); return [v, a.lastIndex];",
    ],
    ['a store to a typed array', 'const a = id(new Uint8Array(1)); a[0] = 300; a[5] = 1; return [a[0], a[5]];'],
    [
      'a compound assignment in a typed array',
      'const a = id(new Uint8Array([250])), k = id(0); const v = a[k]; a[k] += 10; a[k] += 1; return [v, a[k]];',
    ],
    [
      'a compound assignment whose right side changes the key',
      'let a = id([1, 2]), k = id(0); a[k] += k = 1; return [a[k], a];',
    ],
    ['an increment in a typed array', 'const a = id(new Uint8Array([255])); a[0]++; return a[0];'],
    [
      'a store to a shared buffer',
      'const a = id(new Uint16Array(1)), b = new Uint8Array(a.buffer); const v = a[0]; b[1] = 1; return [v, a[0]];',
    ],
    ['a store to a mapped parameter', 'const a = arguments; const v = typeof a[0]; id = 1; return [v, a[0]];'],
    ['a store to mapped arguments', 'const v = typeof id; arguments[0] = 1; return [v, id];'],
    ['a store to the global object', 'const g = globalThis; g.n = 1; const v = n; g.n = 2; return [v, n];'],
    ['a store that a function ignores', 'return (function f() { f = 1; return typeof f; })();'],
    ['a getter', 'const a = id({ n: 0, get x() { return this.n++; } }); return [a.n, a.x, a.x, a.n];'],
    ['a setter', 'const a = id({ n: 0, set x(v) { this.n = v; } }); const v = a.n; a.x = 2; return [v, a.n, a.x];'],
    [
      'a getter under an unknown key',
      "let n = 0; const a = id({ get x() { return n++; } }), k = id('x'); return [a[k], a[k]];",
    ],
    [
      'a getter with a computed name',
      "let n = 0; const k = id('x'), a = id({ get [k]() { return n++; } }); return [a.x, a.x];",
    ],
    [
      'a getter with a built name',
      "let n = 0; const a = id({}); Object.defineProperty(a, 'on' + id('x'), { get: () => n++ }); return [a.onx, a.onx];",
    ],
    [
      'a getter of an element',
      'let n = 0; const a = id({}); for (let i = 0; i < 2; i++) Object.defineProperty(a, i, { get: () => n++ }); return [a[1], a[1]];',
    ],
    [
      'a getter in a table of descriptors',
      'let n = 0; const d = { x: {} }; d.x.get = () => n++; const a = Object.create(null, d); return [a.x, a.x];',
    ],
    [
      'a getter whose descriptor has a name',
      "let n = 0; const d = { get: () => n++ }, a = id({}); for (const k of ['x']) Object.defineProperty(a, k, d); return [a.x, a.x];",
    ],
    [
      'a getter that reads an element',
      "const v = id([1]), a = id({}); ['x'].forEach((k, i) => Object.defineProperty(a, k, { get: () => v[i] })); const w = a.x; v[0] = 2; return [w, a.x];",
    ],
    ['__defineGetter__', "let n = 0; const a = id({}); a.__defineGetter__('x', () => n++); return [a.x, a.x];"],
    [
      'a private getter',
      'class A { #n = 0; get #x() { return this.#n++; } f() { return [this.#n, this.#x, this.#x, this.#n]; } } return new A().f();',
    ],
    [
      'a known callee that stores',
      'function set(o) { o.x = 2; } function outer(o) { set(o); } const a = id({ x: 1 }); const v = a.x; outer(a); return [v, a.x];',
    ],
    [
      'a callee that recurs',
      'function f(o, n) { if (n) g(o, n - 1); } function g(o, n) { o.x++; f(o, n); } const a = id({ x: 1 }); const v = a.x; f(a, 3); return [v, a.x];',
    ],
    [
      "a charCodeAt of the file's own",
      'const a = id({ n: 0, charCodeAt() { return this.n++; } }); return [a.n, a.charCodeAt(0), a.n];',
    ],
    [
      'a yield',
      'const a = id({ x: 1 }); const g = (function* () { const v = a.x; yield; return [v, a.x]; })(); g.next(); a.x = 2; return g.next();',
    ],
    ['a finalizer', 'const a = id({ x: 1 }); let v; try { v = a.x; } finally { a.x = 2; } return [v, a.x];'],
    [
      'a callee that stores and throws',
      'function f(o) { o.x = 2; throw 0; } const a = id({ x: 1 }), v = a.x; try { f(a); } catch {} return [v, a.x];',
    ],
    [
      'a callee that catches',
      'function f(o) { o.x = 2; throw 0; } function g(o) { try { f(o); } catch {} } const a = id({ x: 1 }), v = a.x; g(a); return [v, a.x];',
    ],
    [
      'an increment that rounds',
      'const a = id({ 0.1: 1 }); let i = +id(0.1); const v = a[i]; i++; return [v, a[i - 1]];',
    ],
    ['a throw', 'const a = id({ x: 1 }), v = a.x; try { a.x = 2; id(null).y; a.x = 1; } catch { return [v, a.x]; }'],
  ])('%s', (_, body) => {
    const subject = `function (id) { ${body} }`;
    for (const maxGrowth of [0, UNLIMITED_GROWTH])
      expect(outcomeOf(compile(subject, { ...ALL, maxGrowth }))).toBe(outcomeOf(sourceOf(subject)));
  });

  test('a conversion by a typed array, unless conversions are promised to be pure', () => {
    const subject = `function (id) {
      const o = id({ x: 1 }), a = id(new Uint8Array(1)), b = id({ valueOf: () => o.x++ });
      const v = o.x; a[0] = b; return [v, o.x];
    }`;
    expect(outcomeOf(compile(subject, { assume: ['plainProperties'] }))).toBe('[1,2]');
  });
});

describe('a load that can throw is not moved', () => {
  test.each([
    [
      'above a loop that never runs',
      'const a = id(null), n = id(0) | 0; let s = 0; for (let i = 0; i < n; i++) s += a.x; return s;',
    ],
    [
      'above a store',
      'const a = id(null), o = id({ n: 0 }); try { for (;;) { o.n++; if (a.x) break; } } catch {} return o;',
    ],
    [
      'above an assignment that a handler sees',
      'const a = id(null); let n = 0; try { for (;;) { n++; if (a.x) break; } } catch {} return n;',
    ],
    [
      'above another kind of error',
      'const a = id(null); let n = id(0n); try { do n = 1n / n; while (a.x); } catch (e) { return e.name; }',
    ],
  ])('%s', (_, body) => {
    const subject = `function (id) { ${body} }`;
    for (const maxGrowth of [0, UNLIMITED_GROWTH])
      expect(outcomeOf(compile(subject, { ...ALL, maxGrowth }))).toBe(outcomeOf(sourceOf(subject)));
  });
});

describe('a load is reused', () => {
  const loadsOf = (subject, args, options, babelOptions) => {
    const [before, after] = [sourceOf(subject), compile(subject, options, babelOptions)].map((code) =>
      countOperations(code, [args]),
    );
    expect(after.results).toEqual(before.results);
    return [before.counts.load, after.counts.load];
  };

  test.each([
    ['after a store to another name', '(o) => { const v = o.x; o.y = 2; return v + o.x; }', [2, 1]],
    ['after a store to an element', '(o) => { const v = o.x; o[v | 0] = 2; return v + o.x; }', [2, 1]],
    ['from a store', '(o) => { o.x = 5; return o.x; }', [1, 0]],
    ['from an increment', '(o) => o.x++ + o.x++ + o.x', [3, 1]],
    ['by a compound assignment', '(o) => { const a = o.list, k = o.x; a[k] = 1; const v = a[k]; a[k] += v; }', [4, 3]],
    ['across Math', '(o) => Math.abs(o.x) + Math.max(o.x, 2) + o.x', [3, 1]],
    [
      'across charCodeAt',
      '(o) => { const s = String(o.s); return s.charCodeAt(o.x) + s.charCodeAt(o.x + 1); }',
      [3, 2],
    ],
    [
      'after a store under a sum with a number',
      '(o) => { const v = o.x; o.list[o.s + (v | 0)] = 2; return v + o.x; }',
      [4, 3],
    ],
    [
      'after a store under a counter that starts at such a sum',
      '(o) => { for (let i = o.x + 1; i < 4; i += o.x) o.list[i] = 0; }',
      [5, 2],
    ],
    [
      'across a known callee',
      '(o) => { function mark(p) { p.y = 1; } const v = o.x; mark(o); return v + o.x; }',
      [2, 1],
    ],
    [
      'across a callee that stores only before it throws',
      '(o) => { function fail(p) { p.x = 0; throw p; } const v = o.x; if (v > 9) fail(o); return v + o.x; }',
      [2, 1],
    ],
    [
      'from the previous iteration',
      '({ list }) => { let s = 0; for (let i = 1; i < list.length; i++) s += list[i] - list[i - 1]; return s; }',
      [11, 6],
    ],
    [
      'under a new name',
      '(o) => { let m = 0; for (let i = 1; i < 4; i++) if (o.list[i] < o.list[m]) m = i; return m; }',
      [12, 5],
    ],
  ])('%s', (_, subject, expected) => {
    const passes = ['constants', 'value-numbering', 'dead-code', 'pre', 'speculate', 'promote'];
    expect(loadsOf(subject, [{ x: 1, s: 'abc', list: [3, 2, 5, 1] }], { ...ALL, passes })).toEqual(expected);
  });

  test('with no assumption if it reads a private field', () => {
    const subject = '() => new (class { #x = 2; f() { this.#x = 3; return [this.#x, this.#x]; } })().f()';
    const code = compile(subject);
    expect(outcomeOf(code)).toBe('[3,3]');
    expect(code.match(/this\.#x/g)).toHaveLength(1);
  });

  test("under Babel's pureGetters, until anything is written", () => {
    const babelOptions = { assumptions: { pureGetters: true } };
    expect(loadsOf('(o) => [o.x, o.y, o.x]', [{ x: 1 }], {}, babelOptions)).toEqual([3, 2]);
    const subject = '(id) => { let n = 1; const o = id({ get x() { return n; } }), v = o.x; n = 2; return [v, o.x]; }';
    expect(outcomeOf(compile(subject, {}, babelOptions))).toBe('[1,2]');
  });
});

describe('the report names the missing assumption', () => {
  test.each([
    ['plainProperties', '(o) => [o.x, o.x]', []],
    ['pureCoercion', '(a, b) => [a * b, a * b]', []],
    ['pureCoercion', '(o) => [-o.x, o.x]', ['plainProperties']],
    ['standardBuiltins', '(o) => [Math.abs(o.x), o.x]', ['plainProperties', 'pureCoercion']],
  ])('%s in %s', (unlock, subject, assume) => {
    const remarksUnder = (names) =>
      optimize(sourceOf(subject), { assume: names, rewrite: 'always' }).report.functions[0].remarks;
    expect(remarksUnder(assume)).toEqual([expect.objectContaining({ pass: 'pre', outcome: 'refused', unlock })]);
    expect(remarksUnder([...assume, unlock]).filter(({ outcome }) => outcome === 'refused')).toEqual([]);
  });
});
