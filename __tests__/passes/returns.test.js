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
