// Exits that run code on their way: finalizers within finalizers, and iterators that are closed.
const { expectSame } = require('./same');

const INNER = 'try { log(1); } finally { done: { if (y) { log(2); break done; } log(3); throw 0; } } log(4);';

test.each([
  ['a `switch`', `switch (x) { case 1: throw 1; case 2: throw 2; default: ${INNER} }`],
  ['a loop', `for (;;) { log(5); ${INNER} if (x++ > 1) { log(6); break; } log(7); }`],
])('a finalizer ends early in %s that ends another', (_, code) => {
  expectSame(`show(() => hide(function (x, y) { try { log(0); } finally { ${code} } })(0, 1));`);
});

test('the early exit of a function that closes an iterator leaves the result to the real call', () => {
  const codes = expectSame(`
    function find(skip, items) {
      if (skip) return null;
      for (const item of items) if (item > 1) return item;
      ${'log(items.length, items[0], items[1], items.join("a long way round"));'.repeat(20)}
      return 0;
    }
    hide(find);
    hide((list) => { for (const skip of list) { const found = find(skip, [1, 2]); log(found); } })([true, false]);`);
  expect(codes[0]).toMatch(/skip \? null : find\(/);
});

test.each([
  [
    'a private field',
    `class Parser {
       #depth = 0;
       enter() { this.#depth++; }
       nested(body) {
         const depth = this.#depth;
         if (this.#depth > 100) throw new Error('deep');
         try { body(this); } catch { log(depth); } finally { if (this.#depth !== 0) log(this.#depth, this.#depth); }
         return depth;
       }
     }
     log(new Parser().nested((parser) => parser.enter()));`,
  ],
  [
    'a product',
    `log(hide(function (a, b) {
       a |= 0; if (b) log(a * 3); const kept = { x: a * 3 }; a = (a + 1) | 0;
       try { log(0); } finally { log(kept.x); if (b) log(a * 3); log(a * 3); }
       return kept.x;
     })(1, 1));`,
  ],
])('a finalizer computes %s again whose earlier value is used after it', (_, body) => {
  expectSame(body);
});

test('one copy of a finalizer is left by a jump, and another assigns the same variable', () => {
  expectSame(`log(hide(function (a, out) {
    a |= 0;
    for (let i = 0; i < 2; i++) {
      try { if (i === 0) throw 0; } finally { const product = a * (i + 3); out[i] = product; if (i === 0) continue; }
    }
    return a * 3;
  })(5, {}));`);
});
