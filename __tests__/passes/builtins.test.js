const { optimize } = require('../../tools/shared/compile');
const { runPass } = require('../support/run-pass');
const { printedBy } = require('../support/run-program');

const INPUTS = `[[[1, -2.5, 3]], [[NaN, -0]], [['1', null]], [[1n]], [[]]]`;
const training = [[Array(500).fill(1)]];

const hold = (value, { around = '', assume = ['standardBuiltins'] } = {}) =>
  runPass(
    'builtins',
    `(function () { ${around} return function (a) { const out = []; for (const x of a) out.push(${value}); return out; }; })()`,
    INPUTS,
    { training, assume },
  );

test.each([
  ['Math.max(x, 0)', /Math\$max = Math\.max.*Math\$max\(x, 0\)/],
  ['Object.prototype.toString.call(x)', /Object\$toString\.call\(x\)/],
])('%s is looked up once', (value, expected) => {
  expect(hold(value).code).toMatch(expected);
});

test('the lookups that stay are left as written', () => {
  const subject = `(function () { return function (a) {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += a[i] === 3 ? Math.max(a[i], 4) : Math.abs(a[i]);
    return sum;
  }; })()`;
  const { code } = runPass('builtins', subject, INPUTS, { training, assume: 'all' });
  expect(code).toContain('Math$abs(');
  expect(code).toContain('Math.max(');
});

test.each([
  ['without the assumption', 'Math.max(x, 0)', { assume: [] }],
  ['where the name is shadowed', 'Math.max(x, 0)', { around: 'var Math = globalThis.shadow ?? { max: String };' }],
  ['for a method that a JIT would inline', 'Object.prototype.hasOwnProperty.call(a, x)', {}],
  ['where a polyfill may come later', 'Math.trunc(x)', {}],
])('nothing is held %s', (_, value, options) => {
  expect(hold(value, options).applied).toEqual([]);
});

test.each([
  ['an `eval`', `eval('function isNaN() { return "mine"; }');`],
  ["a block's function", `try { throw 0; } catch (isNaN) { { function isNaN() { return 'mine'; } } }`],
])('a name that %s may hide is not the standard global', (_, hiding) => {
  const source = `function outer() { ${hiding} return function (x) { return typeof isNaN(x); }; } console.log(outer()(1));`;
  expect(printedBy(optimize(source, { assume: ['standardBuiltins'] }).code)).toEqual(['string']);
});

test.each([
  ['an array pattern', '[o.charAt] = [at];'],
  ['an object pattern', '({ at: o.charAt } = { at });'],
  ['the head of a loop', 'for (o.charAt of [at]);'],
  ['a list in a string', `for (const name of 'slice charAt'.split(' ')) o[name] = at;`],
  ['a global', 'var charAt = at; o = globalThis;'],
])('a `charAt` that the file defines by %s is not taken for that of strings', (_, definition) => {
  const source = `var o = {}, at = () => 'a'; ${definition} function f(s) { return s.charAt(0) === 'a'; } console.log(f(o));`;
  expect(printedBy(optimize(source, { assume: 'all' }).code)).toEqual(['true']);
});

test.each(['export function charAt() {}', 'function at() {} export { at as charAt };'])('nor is %s', (definition) => {
  const compile = (text) =>
    optimize(`${text} export const f = (s) => s.charAt(0) === 'a';`, { assume: 'all' }, { sourceType: 'module' }).code;
  expect(compile('')).toContain('charCodeAt');
  expect(compile(definition)).not.toContain('charCodeAt');
});

test('no variable of the function around it takes the name of the global', () => {
  const source = `import './cycle.js';
    function character(code) { return String.fromCharCode(code); }
    export function outer(n) {
      for (let j = 0; j < n; j++) { const String = j * n, one = j ? 1 : 2; if (one === 1) console.log(String, String); }
      return (count) => { let text = ''; for (let i = 0; i < count; i++) text += character(65 + i); return text; };
    }
    console.log(outer(0)(3));`;
  const { code } = optimize(source, { maxGrowth: 100, assume: ['standardBuiltins'] }, { sourceType: 'module' });
  expect(code).toMatch(/String\$fromCharCode/);
  expect(printedBy(code.replace(/^import .*|^export /gm, ''))).toEqual(['ABC']);
});

describe("`'('.charCodeAt(0)` in an outer constant", () => {
  const fold = (around, assume) =>
    runPass(
      'outer-constants',
      `(function () {
        ${around}
        const OPEN = '('.charCodeAt(0), PAST = '('.charCodeAt(1);
        return (codes) => { let count = 0; for (const code of codes) if (code === OPEN || code === PAST) count++; return count; };
      })()`,
      '[[[40, 7, 7, NaN]]]',
      { assume },
    ).code;

  test('is folded under the assumption', () => expect(fold('', ['standardBuiltins'])).toMatch(/code === 40/));
  test('stays without it', () => expect(fold('', [])).not.toMatch(/40/));
  test('stays if the file replaces the method', () =>
    expect(fold('String.prototype.charCodeAt = () => 7;', ['standardBuiltins'])).not.toMatch(/40/));
});
