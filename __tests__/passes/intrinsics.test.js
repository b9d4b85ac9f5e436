const { runPass } = require('../support/run-pass');

const VALUES = `[0, -0, 1.5, NaN, Infinity, -Infinity, Number.MAX_VALUE, '', '7', 'x', null, undefined, true, 1n, Symbol.iterator,
  [], spy(NaN), spy(2n)].map((x) => [x])`;

const expand = (value, assume = ['standardBuiltins']) =>
  runPass('intrinsics', `function (x) { return ${value}; }`, VALUES, { assume });

test.each([
  [`typeof x === 'number' && isNaN(x)`, 'x !== x'],
  ['Number.isNaN(x)', 'x !== x'],
  ['Boolean(x)', '!!x'],
  [`typeof x === 'string' && Number(x)`, '+x'],
  [`typeof x === 'string' && String(x)`, '&& x'],
  ['[].concat(Number.isNaN(x), Boolean(Number.isNaN(-x)))', 'x !== x'],
])('%s needs no call', (value, operators) => {
  const { code } = expand(value);
  expect(code).toContain(operators);
  expect(code).not.toMatch(/isNaN|Boolean|Number|String/);
});

test.each([
  ['where the argument would be converted', 'isNaN(x)'],
  ['where operators would slow JavaScriptCore', `typeof x === 'number' && isFinite(x)`],
  ['where the argument may be a BigInt', 'Number(x)'],
  ['where the argument may convert to one', `typeof x === 'object' && Number(x)`],
  ['where the argument may be a symbol', 'String(x)'],
  ['with no argument', 'Number.isNaN()'],
  ['with a spread', 'Boolean(...[x])'],
  ['under `new`', 'typeof new Boolean(x)'],
  ['where the name is shadowed', '((Boolean) => Boolean(x))(String)'],
])('the call stays %s', (_, value) => {
  expect(expand(value).applied).toEqual([]);
});

test('the call stays without the assumption', () => {
  expect(expand('Boolean(x)', []).code).toContain('Boolean(x)');
});
