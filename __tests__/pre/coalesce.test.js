const { optimize } = require('../../tools/shared/compile');
const { loadFunction } = require('../support/count-operations');

function compile(subject, createArguments) {
  const source = `module.exports = ${subject};`;
  const { code } = optimize(source, { assume: 'all', rewrite: 'always', maxGrowth: 0 });
  expect(loadFunction(code)(...createArguments())).toBe(loadFunction(source)(...createArguments()));
  return code;
}

const MOVE = /\b[a-z]\w* = [a-z]\w*[;,)]/;

test("a field's variable is merged with the source's", () => {
  const subject = '(o, p) => { let x = o.x; if (p) { p(o); x = o.x; } return x + o.x; }';
  const code = compile(subject, () => [{ x: 1 }, (o) => o.x++]);
  expect(code).not.toMatch(MOVE);
  expect(code).not.toMatch(/x2/);
});

test('two variables stay apart while they hold different values', () => {
  const subject = '(o) => { const start = o.x; while (o.x < 5) o.x++; return o.x - start; }';
  expect(compile(subject, () => [{ x: 1 }])).toMatch(/start/);
});

test('a value computed in the head of a for-of outlasts the temporaries of its body', () => {
  const subject = '(a) => { let s = 0; for (const x of [a - 1, 5]) if (a - 1) s += x * 0 + x * 0 + 1; return s; }';
  expect(compile(subject, () => [3]).match(/a - 1/g)).toHaveLength(1);
});
