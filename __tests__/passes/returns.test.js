const { runPass } = require('../support/run-pass');

test('the arms of an inlined result return it themselves', () => {
  const subject = `(() => {
    function classify(list) {
      for (let i = 0; i < list.length; i++) { if (list[i] === 1) return 'one'; if (list[i] === 2) return list[0]; }
      return 'none';
    }
    return function (list) { return /*#__INLINE__*/ classify(list); };
  })()`;
  const { code, applied } = runPass('inline', subject, '[[[1]], [[3, 2]], [[]], [null]]', { rewrite: 'always' });
  expect(applied).toHaveLength(1);
  expect(code).not.toMatch(/\bbreak\b/);
});

test.each([
  ['a finalizer', 'try { if (f(i)) box.x = f(7); return box.x; } finally { if (i === 0) continue; }'],
  ['an iterator that throws', 'try { for (const _ of once) { if (f(i)) box.x = f(7); return box.x; } } catch {}'],
])('a value is kept for a `return` that %s cancels', (_, body) => {
  const subject = `function (f, once) { const box = { x: 0 }; for (let i = 0; i < 2; i++) { ${body} } }`;
  const once =
    '{ n: 0, [Symbol.iterator]() { return this; }, next: () => ({}), return() { if (!this.n++) throw 1; return {}; } }';
  const inputs = `[[(i) => (i === 7 ? 'seven' : i === 0), ${once}]]`;
  expect(runPass('scalar-replacement', subject, inputs, { rewrite: 'always' }).applied).toHaveLength(1);
});
