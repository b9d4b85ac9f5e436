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
