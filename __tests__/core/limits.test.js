const { LIMITS } = require('../../dist/lower/unsupported');
const { UNLIMITED_GROWTH } = require('../../tools/shared/compile');
const { compare, repeat } = require('./support');

/** `k` gives every function something to fold, so that it is written back. */
const program = (body) => `
  function subject(next) { const k = 2 * 3; var sum = k; ${body} return sum; }
  let count = 0;
  console.log(subject(() => count++ % 7), count);`;

const machine = (states, step) => `var state = 0;
  while (state < ${states}) switch (state) { ${repeat(states, (i) => `case ${i}: sum += k; ${step(i)} break;`)} }`;

const deepestIndent = (code) => Math.max(...code.match(/^ */gm).map(({ length }) => length / 2));

afterEach(() => jest.restoreAllMocks());

describe('generated code is compiled:', () => {
  test.each([
    ['200 tests in a row', repeat(200, (i) => `if (next() === k) sum += ${i};`)],
    ['a chain of 500 `else if`s', `${repeat(500, (i) => `if (next() > ${i % 9} + k) sum = ${i}; else`)} sum = 0;`],
    ['1,000 locals', `${repeat(1000, (i) => `let v${i} = next();`)} sum = [${repeat(1000, (i) => `v${i}`, ',')}];`],
    ['a sum of 600 terms', `sum = ${repeat(600, () => 'next()', '+')};`],
    ['an `||` of 600 terms', `sum = ${repeat(600, () => 'next() > k', '||')};`],
    ['300 nested blocks', `${repeat(300, () => 'if (next() <= k) { sum++;')} ${repeat(300, () => 'sum *= 2; }')}`],
  ])('%s', (_, body) => {
    expect(compare(program(body)).entry('subject').status).toBe('optimized');
  });
});

test('a flag in each of 32 nested `try`s does not multiply their copies', () => {
  const open = (i) => `try { flag = next() > 3 ? 1 : 2; try { if (flag === 1) sum += ${i};`;
  const close = () => '} catch { sum = -1; } if (flag === 1) sum *= 2; } catch { sum = -2; }';
  expect(compare(program(`let flag; ${repeat(16, open)} ${repeat(16, close)}`)).entry('subject').status).toBe(
    'optimized',
  );
});

describe('a state machine', () => {
  test('of 300 states in a row loses its dispatch', () => {
    const source = program(machine(300, (i) => `sum += next(); state = ${i + 1};`));
    expect(compare(source).code).not.toMatch(/switch|while|for \(/);
  });

  test.each([
    ['a loop for each state', 60, (i) => `if (next()) state = ${i + 1}; else state = ${Math.max(i - 1, 0)};`],
    ['more labels than is safe for Babel', 270, (i) => `if (next()) state = ${i + 1}; else state = ${i + 2};`],
  ])('is not threaded into a nest of %s', (_, states, step) => {
    const { code, entry } = compare(program(machine(states, step)), { maxGrowth: UNLIMITED_GROWTH });
    expect(entry('subject').status).toBe('optimized');
    expect(deepestIndent(code)).toBeLessThan(50);
  });
});

describe('past a limit, only that function is skipped:', () => {
  const tests = `${repeat(30, (i) => `let v${i} = next(); if (v${i}) sum += v${i};`)}`;

  // The real limits take many seconds to reach, or more stack than Babel has.
  test.each([
    ['nesting', 20, `sum = ${repeat(30, () => 'next()', '+')};`, /nested more than 20 levels/],
    ['blocks', 50, tests, /more than 50 basic blocks/],
    ['blocksTimesVariables', 1000, tests, /too many variables/],
  ])('%s', (limit, value, body, reason) => {
    const source = `${program(body)} function small() { var on = true; return on ? 1 : 2; }`;
    expect(compare(source).entry('subject').status).toBe('optimized');
    jest.replaceProperty(LIMITS, limit, value);
    const { entry, report } = compare(source);
    expect(entry('subject')).toMatchObject({ status: 'skipped', reason: expect.stringMatching(reason) });
    expect(entry('small').status).toBe('optimized');
    expect(report.warnings).toEqual([]);
  });
});
