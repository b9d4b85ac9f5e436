// Getters that `plainProperties` makes no promise about: the file's own, and the built-in ones.
const vm = require('node:vm');
const { UNLIMITED_GROWTH, optimize } = require('../../tools/shared/compile');

const ALL = { assume: 'all', rewrite: 'always', maxGrowth: UNLIMITED_GROWTH };

/** Values pass through `id`, so that nothing is known about them. */
const outcomeOf = (code) => JSON.stringify(vm.runInThisContext(`(() => { ${code}; return subject((x) => x); })()`));

function expectSame(body) {
  const source = `function subject(id) { ${body} }`;
  expect(outcomeOf(optimize(source, ALL).code)).toBe(outcomeOf(source));
}

describe('a name that begins with #', () => {
  test.each([
    ['under an unknown key', "const o = id({ get '#text'() { return n++; } }), k = id('#text'); return [o[k], o[k]];"],
    ['given by a variable', "const o = id({ get [id('#text')]() { return n++; } }); return [o['#text'], o['#text']];"],
    ['that is built', "const o = id({ get ['#' + id('a')]() { return n++; } }); return [o['#a'], o['#a']];"],
  ])('is public as a string %s', (_, body) => expectSame(`let n = 0; ${body}`));

  test('does not hide a descriptor in a private field', () => {
    expectSame(`let n = 0; const o = id({});
      new (class { #d; constructor(k) { this.#d = { get: () => n++ }; Object.defineProperty(o, k, this.#d); } })('x');
      const p = id(o); return [p.x, p.x];`);
  });
});
