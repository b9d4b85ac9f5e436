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

test.each([
  ['without the assumption', 'Math.max(x, 0)', { assume: [] }],
  ['where the name is shadowed', 'Math.max(x, 0)', { around: 'var Math = globalThis.shadow ?? { max: String };' }],
  ['where a polyfill may come later', 'Math.trunc(x)', {}],
])('nothing is held %s', (_, value, options) => {
  expect(hold(value, options).applied).toEqual([]);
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
