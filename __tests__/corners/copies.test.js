// Shapes that no source has, and that only one pass leaves for another or for the writer.
const { expectSame } = require('./same');

test.each([
  [
    'a callee assigns a parameter whose argument has been hoisted out of the loop',
    `function square(n) { n++; return n * n; }
     log(hide(function (a, k) { a |= 0; let r = 0; for (let i = 0; i < k; i++) r += square(a * 3); return r; })(1, 3));`,
  ],
  [
    'a callee assigns a parameter whose argument was a field',
    `function square(n) { n++; return n * n; }
     log(hide(function (k) { const o = { n: hide(3) }; let r = 0; for (let i = 0; i < k; i++) r += square(o.n); return r; })(3));`,
  ],
  [
    'a callee assigns a parameter and throws, and the caller tries again',
    `function step(n, i) { n++; if (i < 2) throw n; return n * n; }
     log(hide(function () { const o = { n: hide(3) }; for (let i = 0; ; i++) try { return step(o.n, i); } catch (n) { log(n); } })());`,
  ],
  [
    'a callee assigns a parameter in a finalizer that runs again',
    `function next(n) { return ++n; }
     hide(function () { const o = { n: hide(3) }; for (let i = 0; i < hide(2); i++) try { hide(); } finally { log(next(o.n)); } })();`,
  ],
  [
    'a callee steps what its caller has converted, into the same variable',
    `function next(n) { return ++n; }
     log(hide(function (make) { let x = make(); x = next(x++); return [x, x]; })(() => 1));`,
  ],
  [
    "an inlined handler passes its exception to the parameter of the caller's",
    `function attempt(run) { try { return run(); } catch (error) { return error; } }
     log(hide(function (run) { try { throw 1; } catch (first) { first = attempt(run); return first; } })(() => { throw 2; }));`,
  ],
  [
    'values sink from two copies of a block',
    `log(hide(function (a, q, o) {
       a |= 0; let x, y;
       for (let i = 0; i < 2; i++) {
         const p = [a * (i + 3)];
         if (i === 0) x = p[0] % 7 / 3; else { y = p[0] % 11 / 5 / a / 3; o.k = p[0]; }
         if (o.c) o.z = i;
       }
       if (q) return [x, y];
     })(5, 1, {}));`,
  ],
  [
    'an optional chain that is kept as written names an inlined parameter twice',
    `function ask(x) { return (x ?? null) === null ? undefined : x.m?.(x); }
     log(hide((make) => ask(make()))(() => ({ m: (self) => typeof self })));`,
  ],
  [
    'an annotated sum names an inlined parameter twice',
    `function add(o) { o.p = /*#__PURE__*/ o.p + o.q; }
     const box = hide({ p: 1, q: 2 }); hide((make) => { add(make()); })(() => box); log(box);`,
  ],
  [
    'a function that takes its name from a variable that is gone is called',
    `log(hide(function () { let g; const reset = () => { g = 1; }; return (g = function () { 'use strict'; return this; })(); })());`,
  ],
  [
    'the right side of `+=` assigns a variable of the same name',
    `function square(x) { return x * x; }
     function grow(x, n) { delete x.z; return x += square(n * 2); }
     log(hide(function (a, n) { n |= 0; return [grow(a(), n), n * 2]; })(() => 1, 3));`,
  ],
])('%s', (_, body) => {
  expectSame(body);
});
