// A jump to the end of a finalizer, inside a loop or `switch` whose `break` ends another finalizer.
const { expectSame } = require('./same');

const INNER = 'try { log(1); } finally { done: { if (y) { log(2); break done; } log(3); throw 0; } } log(4);';

test.each([
  ['a `switch`', `switch (x) { case 1: throw 1; case 2: throw 2; default: ${INNER} }`],
  ['a loop', `for (;;) { log(5); ${INNER} if (x++ > 1) { log(6); break; } log(7); }`],
])('a finalizer ends early in %s that ends another', (_, code) => {
  expectSame(`show(() => hide(function (x, y) { try { log(0); } finally { ${code} } })(0, 1));`);
});
