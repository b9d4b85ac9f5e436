// Loops that are hard to analyse: contradictory tests, several splits at once, and no end.
const vm = require('node:vm');
const { UNLIMITED_GROWTH, optimize } = require('../../tools/shared/compile');
const { expectSame } = require('./same');

test('a loop that goes round only where its tests contradict each other', () => {
  expectSame(`
    hide(function (items) {
      for (var item of items) {
        log((item -= hide(1)));
        if (typeof item !== 'boolean') break;
      }
      log(item);
    })([1, 2]);`);
});

test('two splits of one round leave a loop with one entry', () => {
  expectSame(
    `hide(function (turns) {
      let state = 0;
      do {
        switch (state) {
          case 0: log('first'); break;
          case 1: hide(() => { state = 0; });
          default: state = 1;
        }
        if (state) log('set');
      } while (turns--);
    })(2);`,
    { options: { passes: ['split', 'pre', 'promote'] } },
  );
});

test('an error does not overtake a loop that never ends', () => {
  const source = `class A {
    #p = 1;
    static f(o, c, n) { let r = 0; n |= 0; if (c) r = o.#p; while (n !== 0) n = (n + 2) | 0; return o.#p + r; }
  }
  A.f(null, false, 1);`;
  const { code } = optimize(source, { rewrite: 'always', maxGrowth: UNLIMITED_GROWTH });
  expect(() => vm.runInNewContext(code, {}, { timeout: 200 })).toThrow(/timed out/);
});
