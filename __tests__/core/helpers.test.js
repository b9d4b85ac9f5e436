const { UNLIMITED_GROWTH } = require('../../tools/shared/compile');
const { compare, compareModule, repeat } = require('./support');

const HELPER = 'function twice(n) { return n + n; }';
const caller = (call = 'twice(i)') => `
  export function sum(count) { let total = 0; for (let i = 0; i < count; i++) total += ${call}; return total; }
  console.log(sum(5));`;
const bodyOfSum = (code) => code.match(/function sum[^]*?\n}/)[0];

describe('a helper that is inlined at every call', () => {
  test.each([HELPER, 'const twice = (n) => n + n;', 'var one = 1, twice = function (n) { return n + n; };'])(
    'is dropped: %s',
    (helper) => {
      const { code, entry } = compareModule(helper + caller());
      expect(code).not.toContain('twice');
      expect(entry('twice').reason).toBe('inlined at every call, and removed');
    },
  );

  test.each([
    ['it is exported', `export ${HELPER}`, ''],
    ['it is used as a value', HELPER, 'console.log([1].map(twice));'],
    ['the top level calls it', HELPER, 'console.log(twice(4));'],
    ['a default value calls it', HELPER, 'export function g(n = twice(2)) { return twice(n); } console.log(g());'],
    ['a skipped function calls it', HELPER, `export function g() { 'worklet'; return twice(2); } console.log(g());`],
    ['it has a licence', `/*! Licence */ ${HELPER}`, ''],
  ])('is kept if %s', (_, helper, rest) => {
    const { code } = compareModule(helper + caller() + rest);
    expect(bodyOfSum(code)).not.toContain('twice');
    expect(code).toContain('function twice');
  });

  test('is kept at the top level of a script', () => {
    expect(compare(`const twice = (n) => n + n; ${caller().replace('export', '')}`).code).toContain('const twice');
  });
});

describe('@__NOINLINE__', () => {
  test.each([
    ['a call', HELPER + caller('/* @__NOINLINE__ */ twice(i)')],
    ['a declaration', `/* @__NOINLINE__ */ ${HELPER}${caller()}`],
    ['a variable', `/* #__NOINLINE__ */ const twice = (n) => n + n;${caller()}`],
  ])('on %s keeps the call', (_, source) => {
    const { code, entry } = compareModule(source, { rewrite: 'always' });
    expect(bodyOfSum(code)).toContain('twice(i)');
    expect(entry('sum').remarks).toContainEqual(
      expect.objectContaining({ outcome: 'refused', message: expect.stringContaining('@__NOINLINE__') }),
    );
  });
});

describe('@__INLINE__', () => {
  const large = `function mix(n) { ${repeat(80, (i) => `n = (n * 31 + ${i}) % 1009;`)} return n; }`;
  const isInlined = (source, maxGrowth) => !bodyOfSum(compareModule(source, { maxGrowth }).code).includes('mix(');

  test.each([
    ['a call', `export ${large}${caller('/* @__INLINE__ */ mix(i)')}`],
    ['a declaration', `/* @__INLINE__ */ export ${large}${caller('mix(i)')}`],
  ])('on %s overrules the cost model, but not the budget', (_, source) => {
    expect(isInlined(source.replace('@__INLINE__', ''), UNLIMITED_GROWTH)).toBe(false);
    expect(isInlined(source, UNLIMITED_GROWTH)).toBe(true);
    expect(isInlined(source, 0.01)).toBe(false);
  });
});

test("Babel's noDocumentAll lets `== null` tell that a value is null or undefined", () => {
  const source = `function f(x) { if (x == null) return x === null || x === void 0 ? 'missing' : 'document.all'; }
    console.log(f(null), f(), f({}), f(0));`;
  const outputWith = (assumptions) => compare(source, { rewrite: 'always' }, { assumptions }).code;
  expect(outputWith({})).toContain('document.all');
  expect(outputWith({ noDocumentAll: true })).not.toContain('document.all');
});
