// The output has to survive a later tool that lowers it to ES5.
const ts = require('typescript');
const { optimize } = require('../../tools/shared/compile');
const { expectSame } = require('../corners/same');
const { printedBy } = require('../support/run-program');
const { loweredBySwc } = require('../support/swc');

const compilerOptions = { target: 'es5', downlevelIteration: true };
const runLowered = (code) => printedBy(ts.transpileModule(code, { compilerOptions }).outputText);

test.each([
  `function* g(a) {
    var ok = true;
    for (var i = 0; i < a.length; i++) { if (a[i] < 0) { ok = false; break; } yield a[i]; }
    if (ok) console.log('all good');
    console.log('end');
  }
  Array.from(g([1, -1]));`,
  `function has(a, x) { for (var i = 0; i < a.length; i++) if (a[i] === x) return true; return false; }
  async function main(rows, x) {
    for (var j = 0; j < rows.length; j++) {
      await 0;
      if (j === 2) continue;
      if (has(rows[j], x)) console.log('found'); else console.log('missing');
      console.log(j);
    }
  }
  main([[1], [2], [1]], 1);`,
])('TypeScript keeps the jumps of a function that can be suspended: %#', (body) => {
  const source = `(function () { ${body} })();`;
  const { code } = optimize(source, { rewrite: 'always' });
  expect(code).toContain('while (false)');
  expect([printedBy(code), runLowered(code)]).toEqual([printedBy(source), printedBy(source)]);
});

describe('a shape that swc gets wrong is not written:', () => {
  const expectSameLowered = (body) => expectSame(body, { laterTool: loweredBySwc });

  test('a labelled block in a loop with closures', () => {
    const [, code] = expectSameLowered(`hide(function (a, fs) {
      for (let i = 0; i < a.length; i++) {
        let ok = false;
        try { const v = JSON.parse(a[i]); fs.push(() => v); ok = true; } catch (e) {}
        log(i);
        if (!ok) log('bad');
      }
    })(['1', 'x'], []);`);
    expect(code).toContain('done: do');
  });

  test('a `var` in such a loop', () => {
    const [, code] = expectSameLowered(`hide(function (a, fs) {
      let hit = null;
      for (let i = 0; i < a.length; i++) { const v = a[i]; fs.push(() => v); const w = v * 2; if (w > 2) { hit = w; break; } }
      if (hit !== null) log(hit);
    })([1, 2], []);`);
    expect(code).toMatch(/var w;[^]*\n +w = v \* 2;/);
  });

  test("a `var` in a loop's head that is used again after an `await`", () => {
    const [, code] = expectSameLowered(`hide(async function (o, f) {
      for (const k in o) if (k > 'm') return;
      const k = f();
      await 0;
      log(k, k);
    })({ a: 1 }, () => 5);`);
    expect(code).toContain('for (k in o)');
  });
});

test.each(['of', 'in'])('TypeScript keeps a captured `var` that an inner for-%s assigns', (word) => {
  const source = `(function (rows) {
    var k, closures = [];
    for (const row of rows) for (k ${word} row) closures.push(() => row.length + k);
    console.log(k, closures[0]());
  })([[1]]);`;
  expect(runLowered(optimize(source, { rewrite: 'always' }).code)).toEqual(printedBy(source));
});

describe('a `var` in a loop with closures is still declared outside it:', () => {
  const expectToSurvive = (body, lower) => {
    const source = `(function (xs, p) { 'use strict'; var a, fs = []; ${body} })([{ a: 1 }, { a: 2 }]);`;
    expect(lower(source)).toEqual(printedBy(source));
    const { code } = optimize(source, { rewrite: 'always' });
    expect([printedBy(code), lower(code)]).toEqual([printedBy(source), printedBy(source)]);
  };
  const runBySwc = (code) => printedBy(loweredBySwc(code));
  const KEPT = 'for (let i = 0; i < 2; i++) { fs.push(() => i); INNER i += 0; }';

  describe.each([
    ['TypeScript', runLowered],
    ['swc', runBySwc],
  ])('%s', (_, lower) => {
    test.each([
      'for (var { a } of xs) console.log(a);',
      'for (var { a, p } of xs) console.log(a, p);',
      'for (var { a } = xs[0], once = 1; once--; ) console.log(a);',
      'var a; console.log(i);',
    ])('in a loop that is kept as written: %s', (inner) =>
      expectToSurvive(`${KEPT.replace('INNER', inner)} a = 5; console.log(a);`, lower),
    );

    test.each([
      'for (const x of xs) { ({ a } = x); fs.push(() => x); }',
      'for (a of xs) { const x = a; fs.push(() => x); }',
      'for (var x of xs) { function f() {} fs.push(() => f); a = x; }',
    ])('where a closure reads it: %s', (loop) =>
      expectToSurvive(`${loop} fs.push(() => a); console.log(fs.pop()());`, lower),
    );
  });

  test('swc, where a `for-in` that is kept as written has a pattern', () =>
    expectToSurvive(KEPT.replace('INNER', 'for (var { length: a } in xs) console.log(a);'), runBySwc));

  test.each([
    'for (var async of xs) log(async);',
    'for (var let of xs) log(let);',
    'for (var a = log(0) in xs) log(a);',
    'try { throw 1; } catch (a) { var a = 2; log(a); } log(a);',
    '{ var f = function () {}, g; log(f.name, g); }',
  ])('moving it changes nothing: %s', (inner) => {
    expectSame(`hide(function (xs, fs) { ${KEPT.replace('INNER', inner)} })([1], []);`);
  });

  test('one that holds a module keeps its declaration', () => {
    const source = `(function (xs) { for (const x of xs) { var m = require('m'); later(() => m[x]); } })([1]);`;
    expect(optimize(source, { rewrite: 'always' }).code).toContain("var m = require('m');");
  });
});
