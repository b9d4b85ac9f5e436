const { runPass } = require('../support/run-pass');

const INPUTS = `[[[1, 2, 3]], [[NaN, -0, Infinity]], [['1', null]], [[spy(1), spy(NaN)]], [[1n]], [[]]]`;
const training = [[Array(3000).fill(1)]];

const looping = (body) =>
  `function (a) { let k = 0, out = []; for (let i = 0; i < a.length; i++) { const x = a[i]; ${body} } return [k, out]; }`;
const spell = (body) => runPass('spelling', looping(body), INPUTS, { training }).code;

describe('hot code', () => {
  test.each([
    ['has a number on the right', 'out[i] = 4 + i;', /i \+ 4/],
    ['steps a number with `++`', 'k += 1; out[i] = x;', /k\+\+/],
    ['steps a cursor after its statement', 'out[k++] = x;', /out\[k\] = .*; k\+\+/],
    ['tests with `&&` and not with `||`', 'if (x === 5 || x === 1) k = x; else out[i] = x;', /x !== 1 && x !== 5/],
  ])('%s', (_, body, expected) => {
    expect(spell(body)).toMatch(expected);
  });

  test.each([
    ['the order of a sum that may be text', 'out[i] = 4 + x;', /4 \+ /],
    ['`+= 1` on what may be text', 'k = x; k += 1; out[i] = k;', /(\+=|\+) 1/],
    ['a step that its own statement sees', 'out[k++] = k;', /out\[k\+\+\] = k/],
    ['a step that a handler may see', 'try { out[k++] = x.y.z; } catch { out[k] = k; }', /out\[k\+\+\]/],
    ['a comparison that may meet NaN', 'if (!(x < 2)) k++; out[i] = k;', /x < 2/],
  ])('keeps %s', (_, body, expected) => {
    expect(spell(body)).toMatch(expected);
  });
});

test('a cursor whose old value is read twice in one copy of a loop, and never in the other, is stepped in place', () => {
  const body = 'for (let j = 0; j < 2; j++) { const old = { k: k++ }; out[j] = j ? 0 : old.k * old.k; }';
  expect(runPass('unroll', looping(body), INPUTS).applied).toEqual(['unroll the whole loop']);
});

describe('a `let` or `const` that a hot closure uses', () => {
  const factory = (declarations, before = '') => `(function () {
    ${before} ${declarations}
    return function (a) { for (const x of a) total = step(total, x); return total; };
  })()`;
  const relax = (...parts) =>
    runPass('spelling', factory(...parts), INPUTS, { training: Array(2500).fill([[1]]) }).code;

  test('becomes a `var` if it is never used too early', () => {
    expect(relax('let total = 0; const step = Math.max;')).toMatch(/var total = 0; var step/);
  });

  test('keeps its dead zone if it may be', () => {
    const early = 'try { (() => console.log(total))(); } catch (error) { console.log(error.name); }';
    expect(relax('let total = 0; const step = Math.max;', early)).toMatch(/let total/);
  });

  test('stays a constant if something assigns it', () => {
    const assigning =
      'let total = 0; const step = Math.max; try { step = 1; } catch (error) { console.log(error.name); }';
    expect(relax(assigning)).toMatch(/const step/);
  });
});

describe('literals', () => {
  const build = (literal) => runPass('literals', looping(`out[i] = ${literal};`), INPUTS, { training }).code;

  test('inside another are built one by one', () => {
    expect(build('{ x, body: [], at: { i } }')).toMatch(/body: \(0, \[\]\), at: \(0, \{/);
  });

  test('of constants alone are left without a profile, since most are tables that are built once', () => {
    expect(runPass('literals', looping('out[i] = [[1], [2]];'), INPUTS).applied).toEqual([]);
  });
});
