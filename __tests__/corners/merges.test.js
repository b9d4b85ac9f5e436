// What one path has learnt of an outer variable, or of `this`, does not hold on the others.
const { expectSame } = require('./same');

test.each([
  [
    'a value differs from it while it is a number',
    `if (typeof K === 'number') { if (x === K) return 'same'; } else if (typeof x !== 'string') return 'other';`,
  ],
  ['a value differs from it while it is truthy', `if (K) { if (x === K) return 'same'; } else if (x) return 'other';`],
  ['it is the empty string', `x = typeof K === 'string' && !K ? K : '';`],
  ['it is true', `if (typeof K === 'boolean') { if (K) x = K; else return; } else x = true;`],
])('a merge forgets that %s', (_, paths) => {
  for (const fixed of ['outer', 'this']) {
    expectSame(`
      const values = hide(['a', '', 1, 0, true, undefined]);
      const make = hide((outer) => function (x) { 'use strict'; ${`${paths} return x === K;`.replaceAll('K', fixed)} });
      for (const value of values) log(values.map((x) => make(value).call(value, x)));`);
  }
});
