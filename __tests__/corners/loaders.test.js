// Wrapped CommonJS modules that do not behave as most do.
const { optimize } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');
const { expectSame } = require('./same');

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

test("a module's variable may start as a parameter", () => {
  expectSame(`function home(lib, other = 0) {
      var done;
      function load() { if (done) return lib; done = 1; lib.get = function () { return LIMIT + 1; }; var LIMIT = 1; return lib; }
      load();
      var lib = {};
    }
    hide(home)({ set get(f) { log(f()); } });`);
});
