const { PASS_NAMES } = require('../../dist/options');
const { runPass } = require('../support/run-pass');

const range = (count, step = 1) => Array.from({ length: count }, (_, index) => index * step);
const repeat = (count, ...args) => range(count).map(() => args);
const returning = (values) => values.map((value) => `case ${JSON.stringify(value)}: return 'r${value}';`).join(' ');
const ODD = `[undefined], [null], [NaN], [-0], [0.5], ['7'], [7n], [true], [Symbol()], [spy(7)], ['a'], ['b'], ['c']`;
const INPUTS = `[${ODD}, ...Array.from({ length: 300 }, (_, index) => [index - 2])]`;

// `spelling` may turn a test round, which would hide the order that is checked here.
const passes = PASS_NAMES.filter((name) => name !== 'spelling');
const arrange = (subject, options) => runPass('dispatch', subject, INPUTS, { passes, ...options });
const casesOf = (code) => [...code.matchAll(/case (\S+):/g)].map((match) => match[1]).join(' ');

describe('a switch', () => {
  test('has its hottest cases first', () => {
    const training = [...repeat(9, 'c'), ...repeat(3, 'b')];
    const { code } = arrange(`function (x) { switch (x) { ${returning(['a', 'b', 'c'])} } }`, { training });
    expect(casesOf(code)).toBe('"c" "b" "a"');
  });

  test('keeps cases that fall through together', () => {
    const subject = `function (x) {
      let s = typeof x;
      switch (x) { case 1: s += 1; break; case 2: s += 2; break; case 3: s += 3; case 4: s += 4; break; default: s += 5; }
      return s;
    }`;
    const { code } = arrange(subject, { training: repeat(9, 3) });
    expect(casesOf(code)).toBe('3 4 1 2');
  });

  test('keeps a hot case that does nothing ahead of the others', () => {
    const subject = `function (x) { switch (x) { ${returning([1, 2, 3])} case 4: break; } return console.log(x); }`;
    expect(casesOf(arrange(subject, { training: repeat(9, 4) }).code)).toBe('4 1 2 3');
  });

  test('that V8 would give a table has a dominant case tested ahead of it', () => {
    const training = [...repeat(30, 7), ...range(10).map((value) => [value])];
    const { code } = arrange(`function (x) { switch (x) { ${returning(range(10))} } }`, { training });
    expect(code).toMatch(/if \(x === 7\).*switch/);
  });

  test('is bisected behind `typeof` where the subject could be anything', () => {
    const { code } = arrange(`function (x) { switch (x) { ${returning(range(60, 5))} default: return 0; } }`);
    expect(code).toMatch(/typeof x [!=]== "number".*x < \d+/);
  });

  test('is bisected with no `typeof` where the subject is a number, even across a fall-through', () => {
    const cases = range(24, 7).map((value) => `case ${value}: s += ${value}; ${value % 3 ? 'break;' : ''}`);
    const { code } = arrange(`function (x) { let s = 0; switch (x & 255) { ${cases.join(' ')} } return s; }`);
    expect(code).toMatch(/ < \d+/);
    expect(code).not.toMatch(/typeof/);
  });

  test('is not bisected where V8 would lose its table', () => {
    expect(arrange(`function (x) { switch (x) { ${returning(range(100))} } }`).applied).toEqual([]);
  });

  test('is not bisected without room to grow', () => {
    const { code, refused } = arrange(`function (x) { switch (x) { ${returning(range(40, 7))} } }`, { maxGrowth: 0 });
    expect(code).not.toMatch(/</);
    expect(refused).toEqual([expect.stringMatching(/bisect/)]);
  });

  test('keeps its order without a profile, but for cases that only throw', () => {
    const subject = `function (x) { switch (x) { case 'a': throw 1; case 'b': throw 2; ${returning(['d', 'c'])} } }`;
    expect(casesOf(arrange(subject).code)).toBe('"d" "c" "a" "b"');
  });

  test('moves no case past one that runs code', () => {
    const subject = `function (x) { switch (x) { case 1: return 1; case console.log(0): return 2; case 3: return 3; } }`;
    expect(arrange(subject, { training: repeat(9, 3) }).applied).toEqual([]);
  });
});

describe('a chain of tests', () => {
  const training = repeat(9, 3);

  test.each([
    ['if (x === 1) return 10; else if (x === 2) return 20; else if (x === 3) return 30;', /x === 3.*x === 1.*x === 2/],
    ['if (x === 1 || x === 2 || 3 === x) return 1;', /3 === x \|\| x === 1 \|\| x === 2/],
    ['if (x !== 1 && x !== 2 && x !== 3) return 1;', /x !== 3 && x !== 1 && x !== 2/],
    ['return x === 1 || x === 2 || x === 3 || x === 4;', /x === 3 \|\| x === 1 \|\| x === 2 \|\| x === 4/],
    ['return [].concat(x === 1 || x === 3 ? 5 : 6);', /concat\(x === 3 \|\| x === 1 \? 5 : 6\)/],
  ])('has its likeliest first: %s', (body, expected) => {
    expect(arrange(`function (x) { ${body} }`, { training }).code).toMatch(expected);
  });

  test.each([
    ['loose tests', 'if (x == 1) return 10; if (x == 2) return 20; if (x == 3) return 30;'],
    ['tests that can both hold', 'if (x === y) return 10; if (x === 3) return 30;'],
    ['an effect in between', 'if (x === 1) return 10; y = [x].pop(); if (x === 3) return y;'],
  ])('keeps its order with %s', (_, body) => {
    expect(arrange(`function (x, y) { ${body} }`, { training }).applied).toEqual([]);
  });

  test('becomes a switch if it is long and dense', () => {
    const tests = range(20).map((value) => `if (x === ${value}) return 'r${value}';`);
    expect(casesOf(arrange(`function (x) { ${tests.join(' else ')} }`).code)).toBe(range(20).join(' '));
  });

  test('stays as it is if it is short and nothing has been measured', () => {
    expect(arrange('function (x) { if (x === 1 || x === 2 || x === 3) return 1; }').applied).toEqual([]);
  });
});

test('after a split, the test that remains is judged by the runs that still reach it', () => {
  // Nearly every run takes the first case, but those get there with no test, and the rest mostly take the last.
  const subject = `function (list) {
    let sum = 0;
    for (let i = 0; i < list.length; i++) {
      const item = list[i];
      const kind = item === null ? 'none' : item;
      switch (kind) {
        case 'none': sum += 1; break;
        case 'rare': sum += 2; break;
        case 'usual': sum += 3;
      }
    }
    return sum;
  }`;
  const training = [[[...Array(9000).fill(null), ...Array(1000).fill('usual'), 'rare']]];
  const { code } = runPass('split', subject, `[[[null, 'none', 'rare', 'usual', 7]]]`, { training });
  expect(code).toMatch(/["']usual["'].*["']none["']/);
});
