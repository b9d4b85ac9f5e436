const { runPass } = require('../support/run-pass');

const ARRAYS = `[[[1, 2, 3, 4, 5, 6, 7, 8]], [[]], [[spy(1), spy(2), 3]], [['a', 'b']], [[1n]], [null]]`;

describe('unroll', () => {
  const unroll = (body, options) =>
    runPass('unroll', `function (a) { let sum = 0; ${body} return [sum, a]; }`, ARRAYS, options);

  test('makes the counter of a short loop a constant', () => {
    const { code } = unroll('for (let i = 0; i < 3; i++) sum += a[i * 2];');
    expect(code).toMatch(/a\[0\].*a\[2\].*a\[4\]/);
    expect(code).not.toMatch(/\b(for|while)\b/);
  });

  test('repeats the body of a longer loop a number of times that divides its turns', () => {
    expect(unroll('for (let i = 0; i < 21; i++) a[i] = i;').applied).toEqual(['unroll the loop 3 times']);
    expect(unroll('for (let i = 0; i < 23; i++) a[i] = i;').applied).toEqual([]);
  });

  test.each([
    ['a `break`', 'for (let i = 0; i < 4; i++) { if (a[i] > 2) break; sum += i; }'],
    ['a `continue`', 'for (let i = 0; i < 4; i++) { if (a[i] > 2) continue; sum += i; }'],
    ['a counter that is read afterwards', 'for (var i = 7; i > 0; i -= 3) a[i] = 0; sum = i;'],
    ['a step that is no whole number', 'for (let i = 0; i < 0.8; i += 0.1) sum += i;'],
  ])('handles %s', (_, body) => {
    expect(unroll(body).applied).toHaveLength(1);
  });

  test.each([
    ['a second step', 'for (let i = 0; i < 4; i++) { if (a[i] > 1) i++; sum += i; }'],
    ['a step that a turn may skip', 'for (let i = 0; i < 4; ) { if (sum++ & 1) i++; }'],
    ['an unknown start', 'for (let i = a.length & 1; i < 4; i++) sum += i;'],
    ['a call', 'for (let i = 0; i < 4; i++) console.log(i);'],
  ])('leaves a loop with %s', (_, body) => {
    expect(unroll(body).applied).toEqual([]);
  });

  test('needs room to grow', () => {
    expect(unroll('for (let i = 0; i < 64; i++) a[i] = i;', { maxGrowth: 0 }).applied).toEqual([]);
  });
});

describe('rotate', () => {
  const training = [[Array(500).fill(1)]];
  const summing = (body) => `function (a) { let sum = 0; for (let i = 0; i < a.length; i++) { ${body} } return sum; }`;

  test('moves the test of a loop that a profile shows to be hot', () => {
    expect(runPass('rotate', summing('sum += a[i];'), ARRAYS, { training }).code).toMatch(
      /do \{.*\} while \(i < a.length\)/,
    );
  });

  test('keeps the `for` without a profile', () => {
    expect(runPass('rotate', summing('sum += a[i];'), ARRAYS).code).toMatch(/for \(/);
  });

  test('leaves a loop whose body begins with another way out', () => {
    const subject = summing('if (a[i] === 3) break; sum += a[i];');
    expect(runPass('rotate', subject, ARRAYS, { training }).applied).toEqual([]);
  });
});
