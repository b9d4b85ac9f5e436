const { runPass } = require('../support/run-pass');

const VALUES = `[3, -0, NaN, '4', 'abc', 5n, undefined, null, Symbol(), spy(2), [1, 2]]`;
const INPUTS = `[0, 3].flatMap((n) => ${VALUES}.flatMap((a) => ${VALUES}.map((b) => [n, a, b])))`;
const training = [[500, 3, 4]];

const guard = (body, options = { training }) =>
  runPass('guards', `function (n, a, b) { let s = 0; ${body} return s; }`, INPUTS, options);
const count = (code, pattern) => code.split(pattern).length - 1;

describe('a loop gets a guarded version', () => {
  test.each([
    ['a counted loop', 'for (let i = 0; i < n; i++) s += a * b - a;'],
    ['a loop with a test at its end', 'do s += a * b; while (n-- > 0);'],
    ['an iteration', 'for (const item of new Array(n).fill(1)) { s += item + a * b; if (s > 1e6) break; }'],
    ['a loop that holds a try', 'while (n-- > 0) try { s += a * b; if (s < 0) return -1; } catch { s++; }'],
    ['a loop within a try', 'try { while (n-- > 0) s += a * b; } finally { console.log(s); }'],
    ['a loop whose turns are captured', 'for (let i = 0; i < n; i++) s += [() => i].pop()() + a * b;'],
    ['nested loops', 'for (let i = 0; i < 4; i++) for (let j = 0; j < n; j++) s += a * b;'],
  ])('%s', (_, body) => {
    const { code } = guard(body);
    expect(code).toMatch(/typeof a === "number" && typeof b === "number"/);
    expect(count(code, 'typeof')).toBe(2);
  });

  test('for the length of what is used as a string', () => {
    const { code } = guard('for (let i = 0; i < a.length; i++) s += a.charCodeAt(i);', {
      training: [[0, 'x'.repeat(99)]],
    });
    expect(code).toMatch(/typeof a === "string".*(\w+) = a\.length.*i < \1/);
  });

  test('only once, however much room there is', () => {
    const { code } = guard('for (let i = 0; i < n; i++) s += a * b;', { rewrite: 'always' });
    expect(count(code, 'a * b')).toBe(2);
  });
});

describe('a loop is left alone', () => {
  test.each([
    ['if an operand changes', 'for (let i = 0; i < n; i++) { s += a * b; a = s; }'],
    ['if the types would let nothing out of it', 'for (let i = 0; i < n; i++) s += a * i;'],
    ['if nothing suggests a type', 'for (let i = 0; i < n; i++) s += a + b;'],
    ['if the work is seldom reached', 'for (let i = 0; i < n; i++) if (i === 2) s += a * b;'],
  ])('%s', (_, body) => {
    expect(guard(body).code).not.toMatch(/typeof/);
  });

  test('if it is too short to repay the guards', () => {
    expect(guard('for (let i = 0; i < n; i++) s += a * b;', { training: [[3, 1, 1]] }).applied).toEqual([]);
  });

  test('if it may end early and nothing has been measured', () => {
    const loop = (exit) => `for (let i = 0; i < a.length; i++) { s += a.charCodeAt(i); ${exit} }`;
    expect(guard(loop(''), {}).applied).toHaveLength(1);
    expect(guard(loop('if (s > 32) break;'), {}).applied).toEqual([]);
  });

  test('without room to grow', () => {
    const { code, refused } = guard('for (let i = 0; i < n; i++) s += a * b;', { training, maxGrowth: 0 });
    expect(code).not.toMatch(/typeof/);
    expect(refused).toEqual([expect.stringMatching(/budget/)]);
  });
});
