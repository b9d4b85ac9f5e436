// Wrapped CommonJS modules that do not behave as most do.
const { optimize } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');

test('a loader returns the `exports` that was stored after it ran', () => {
  const source = `
    var lib = { exports: {} }, hasRequired;
    function load() { if (hasRequired) return lib.exports; hasRequired = 1; lib.exports = 1; return lib.exports; }
    load();
    lib.exports = 2;
    var later = load();
    console.log([0].map(() => later)[0]);`;
  const { code } = optimize(source, { rewrite: 'always' }, { sourceType: 'module' });
  expect(printedBy(code)).toEqual(printedBy(source));
});
