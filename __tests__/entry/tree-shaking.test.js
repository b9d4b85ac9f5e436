// Output that is right must stay right when Rollup has removed what it takes to be unused.
const { optimize } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');
const { shake } = require('./project');

const PRELUDE = 'var log = console.log, hide = (value) => value;';

async function expectSameOnceShaken(source) {
  const expected = printedBy(PRELUDE + source);
  expect(printedBy(PRELUDE + (await shake(source)))).toEqual(expected);
  const outputs = [{}, { rewrite: 'always' }].map(
    (options) => optimize(source, options, { sourceType: 'module' }).code,
  );
  for (const code of outputs) expect(printedBy(PRELUDE + (await shake(code)))).toEqual(expected);
  return outputs[1];
}

const FIND = 'function find(list, x) { for (let i = 0; i < list.length; i++) if (list[i] === x) return i; return -1; }';

test.each([
  ['a label', 'list[find(list, x)] > 1'],
  ['a label and a call', 'hide(list[find(list, x)]) > 1'],
])('the code after a break out of a try block with %s stays', async (_, condition) => {
  const code = await expectSameOnceShaken(`${FIND}
    function has(list, x) { try { if (${condition}) return true; } catch (e) { throw new Error('bad'); } return false; }
    function count(list, n) { let c = 0, d = 0; for (let i = 0; i < n; i++) { if (has(list, i)) c++; else d++; } return [c, d]; }
    log(hide(count)([1, 2], 3).join());`);
  expect(code).not.toContain('has(');
});

test('the code after a switch that is left only from a try block stays', async () => {
  const source = `function count(list) {
      let d = 0;
      for (let i = 0; i < list.length; i++) {
        switch (list[i]) {
          case 1: try { if (hide(i) === 1) break; } catch (e) { throw e; } hide(0); continue;
          case 2: try { if (hide(i) === 2) break; } catch (e) { throw e; } hide(2); continue;
          case 5: hide(5); continue;
          default: hide(3); continue;
        }
        d++;
      }
      return d;
    }
    log(hide(count)([0, 1, 2, 3]));`;
  const { code } = optimize(source, { rewrite: 'always' }, { sourceType: 'module' });
  expect(printedBy(PRELUDE + (await shake(code)))).toEqual(printedBy(PRELUDE + source));
});

test('a test that may throw is still called through a parameter', async () => {
  await expectSameOnceShaken(`function fails(exec) { try { exec(); return false; } catch (e) { return true; } }
    function valid(list) { let c = 0; for (const s of list) if (!fails(() => { decodeURIComponent(s); })) c++; return c; }
    log(hide(valid)(['a', '%']));`);
});

describe('a call that is marked as pure', () => {
  test.each([
    [
      'assigns an outer variable',
      'let table;',
      'table = [10, 20].map(hide); return { get: (i) => table[i] };',
      'made.get(i)',
    ],
    ['stores to an outer object', 'const names = [];', "names[1] = 'text'; return 1;", 'names[made]'],
    ['stores through an alias', 'const names = [];', "const own = names; own[1] = 'text'; return 1;", 'names[made]'],
    [
      'stores through its result',
      'const names = [];',
      "let o = names; o[1] = 'text'; o = { k: 1 }; return o;",
      'names[made.k]',
    ],
    [
      'runs a setter',
      'let table;',
      'const o = { set x(v) { table = v; } }; o.x = [1, 2].map(hide); return 1;',
      'table[made]',
    ],
    [
      'iterates',
      'let last; const it = (function* () { last = hide(5); })();',
      'return { all: [...it], k: 1 };',
      'last + made.k',
    ],
    ['calls other code', 'const names = [];', "names.push('a', 'b'); return 1;", 'names[made]'],
  ])('keeps a use if it %s', async (_, outer, body, use) => {
    await expectSameOnceShaken(`${outer} const made = /*#__PURE__*/ (() => { ${body} })();
      function sum(n) { let s = ''; for (let i = 0; i < n; i++) s += ${use}; return s; }
      log(hide(sum)(2));`);
  });

  test.each([
    'Object.freeze(outer)',
    "Object.defineProperty(outer, 'n', { value: 1 })",
    '((r) => { r.n = 1; return r; })(outer)',
    '((r) => { r.n = 1; return r; })(outer || {})',
    '(() => { function F() {} F.prototype = outer; F.prototype.n = 1; return {}; })()',
    '(() => { const o = { prototype: outer }; o.prototype.n = 1; return {}; })()',
    '(() => { function F() {} F = outer; F.n = 1; return {}; })()',
    '(() => { const o = { [(outer.n = 1)]() {} }; return {}; })()',
  ])('keeps a use if it is %s', async (call) => {
    await expectSameOnceShaken(`const outer = {}, made = /*#__PURE__*/ ${call};
      log(hide(() => (made ? 1 : 2))(), outer.n, Object.isFrozen(outer));`);
  });

  test('gives constants if it freezes a literal', async () => {
    const code = await expectSameOnceShaken(`const Kind = /*#__PURE__*/ Object.freeze({ A: 4 });
      log(hide((n) => n + Kind.A)(1));`);
    expect(code).toContain('n + 4');
  });

  test('gives constants if it only fills its result', async () => {
    const code =
      await expectSameOnceShaken(`var Kind = /*#__PURE__*/ ((K) => { K[(K.A = 4)] = 'A'; return K; })(Kind || {});
      log(hide((n) => n + Kind.A)(1));`);
    expect(code).toContain('n + 4');
  });
});
