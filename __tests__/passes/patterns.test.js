const { expectSame } = require('../corners/same');
const { runPass } = require('../support/run-pass');

const INPUTS = `[[['ab', 'ab', 'ba', 'aab', '']], [['a', 7, null]], [[{ replace: (pattern) => pattern.test('aa') && pattern.lastIndex }]]]`;

const hoist = (value, assume = ['standardBuiltins']) =>
  runPass(
    'tables',
    `(function () { return function each(words) { const out = []; for (const s of [...words, ...words]) out.push(${value}); return out; }; })()`,
    INPUTS,
    { assume },
  );

test.each([
  '/^a/i.test(s)',
  '/a(b)?/.exec(s)?.[1]',
  "String(s).replace(/a/g, '-')",
  "String(s).replace(/a/g, (a) => (s === 'aab' ? each(['ba']).join() : a))",
  'String(s).match(/a/g)',
  'String(s).split(/a/)',
  'String(s).search(/b/g)',
])('%s builds its pattern once', (value) => {
  const { code, applied } = hoist(value);
  expect(applied).toEqual(['build a regular expression once']);
  expect(code).toMatch(/var pattern\$table = \//);
});

test.each([
  ['that goes on from its last match', '/a/g.test(s)'],
  ['that is sticky', '/a/y.exec(s)?.index'],
  ['that is sticky, for a string', "String(s).replace(/a/y, '-')"],
  ['that an old engine would reject', '/(?<=a)b/.test(s)'],
  ['with a flag that an old engine would reject', '/a.b/s.test(s)'],
  ['whose user may be no string', "s.replace(/a/g, '-')"],
  ['that is not the first argument', "String(s).replace('a', /b/)"],
  ['that is changed', '((pattern) => [pattern.test(s), ++pattern.lastIndex])(/a/)'],
  ['that is compiled anew', "/a/.compile('b').test(s)"],
])('a pattern %s stays', (_, value) => {
  expect(hoist(value).applied).toEqual([]);
});

test('a pattern stays without the assumption', () => {
  expect(hoist('/a/.test(s)', []).applied).toEqual([]);
});

test('a pattern stays if only an earlier copy of its call, in the same block, is made on a string', () => {
  const body = `function f(o) {
      let s = 'abc', p = 'a';
      const re = /a/g;
      for (let first = true; ; first = false) { s.replace(p, ''); if (!first) return; s = o; p = re; }
    }
    const o = { replace(r) { log(r.test('a')); } };
    hide(f)(o); hide(f)(o);`;
  expectSame(body, { options: { assume: ['standardBuiltins'] } });
});
