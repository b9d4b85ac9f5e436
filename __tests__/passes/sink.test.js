const { runPass } = require('../support/run-pass');

const INPUTS = `[0, 1].flatMap((p) => [0, 1, spy(1)].flatMap((q) => [2, 'x', spy(3)].map((a) => [p, q, a])))`;

const sink = (body, options) =>
  runPass('sink', `function (p, q, a) { const { log } = console; ${body} }`, INPUTS, { passes: ['sink'], ...options });

describe('an assignment moves', () => {
  test.each([
    ['to the branch that uses it', 'const x = { k: [p] }; if (p) log(x);', /if \(p\) { \w* ?x = { k: \[p\] }/],
    ['with its name', 'const f = () => p; if (q) log(f.name, f());', /if \(q\) { \w* ?f = \(\) => p/],
    ['past a merge', 'const x = [p]; if (p) log(1); if (q) log(x);', /if \(q\) { \w* ?x = \[p\]/],
    ['past a loop', 'const x = [q]; while (p--) log(1); if (q) log(x);', /if \(q\) { \w* ?x = \[q\]/],
    ['past a try', 'const x = [p]; try { log(a.b.c); } catch {} if (p) log(x);', /if \(p\) { \w* ?x = \[p\]/],
    ['to the path that does not replace it', 'let x = []; if (p) x = log(1); log(x);', /else { x = \[\]/],
    ['into one case', 'const x = [p]; switch (p) { case 0: return x; case 2: log(1); }', /case 0: \w* ?x = \[p\]/],
    ['without its operands that have effects', 'const x = [+a]; if (p) log(x);', /\+a; if \(p\)/],
    ['after what uses it', 'const x = [p]; const y = [x, x]; if (p) log(y);', /if \(p\) { \w* ?x = \[p\]; \w* ?y =/],
  ])('%s', (_, body, expected) => {
    expect(sink(body).code).toMatch(expected);
  });
});

describe('an assignment stays', () => {
  test.each([
    ['if it may run code', 'const x = a * 2; if (p) log(x);'],
    ['if an operand changes on the way', 'const x = [p]; p = log(1); if (q) log(x);'],
    ['out of a loop', 'const x = []; for (let i = 0; i < 2; i++) if (p) log(x.push(i));'],
    ['before a loop that may replace it', 'let x = []; while (log(1), p--) { x = 1; if (q) log(2); } if (q) log(x);'],
    ['if a handler reads it', 'let x; try { x = [p]; a.b.c; if (p) log(x); } catch { log(x); }'],
    ['if a closure reads it', 'let x; const f = () => x; x = [p]; log(f()); if (p) log(x);'],
  ])('%s', (_, body) => {
    expect(sink(body, { rewrite: 'always' }).applied).toEqual([]);
  });
});

describe('a test is made earlier', () => {
  const options = { rewrite: 'always' };
  const EARLIER = expect.stringMatching(/make a test earlier/);

  test('with the slice that computes it', () => {
    const { code } = sink('const x = p ? [1] : [2]; log(0); const is = q === 1; if (!is) return 0; return x;', options);
    expect(code).toMatch(/if \(q !== 1\) { log\(0\); return 0; } var x = p \? \[1\] : \[2\]; log\(0\);/);
  });

  test('on one path alone, if another changes its outcome', () => {
    const body = 'let x = 0; if (p) q = log(1); else { x = [p]; log(2); } log(3); if (q) log(x);';
    expect(sink(body, options).applied).toContainEqual(EARLIER);
  });

  test.each([
    ['that may run code', 'const x = p ? [1] : [2]; log(0); if (q > 0) return x;'],
    ['whose operand is assigned after the merge', 'const x = p ? [1] : [2]; q = log(0); if (q) return x;'],
    ['on paths that would not reach it', 'let x = 1; if (p) { x = [1]; if (a === 2) return x; } if (q) return x;'],
  ])('but not one %s', (_, body) => {
    expect(sink(body, options).applied).not.toContainEqual(EARLIER);
  });

  test('but not without room to grow', () => {
    const { applied, refused } = sink('const x = p ? [1] : [2]; log(0); if (q) return x;', { maxGrowth: 0 });
    expect([applied, refused]).toEqual([[], [EARLIER]]);
  });
});
