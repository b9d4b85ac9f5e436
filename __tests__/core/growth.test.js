const { UNLIMITED_GROWTH, optimize, transform } = require('../../tools/shared/compile');
const { countOperations } = require('../support/count-operations');
const { compareModule, repeat } = require('./support');

/** Gives every variable and label a name of one letter, and drops the braces around single statements. */
const shorten = () => ({
  visitor: {
    Identifier(path) {
      if ((path.isReferencedIdentifier() || path.isBindingIdentifier()) && path.scope.hasBinding(path.node.name, true))
        path.node.extra = { isVariable: true };
    },
    Program: {
      exit(program) {
        program.traverse({
          Identifier({ node }) {
            if (node.extra?.isVariable) node.name = 'v';
          },
          'LabeledStatement|BreakStatement|ContinueStatement'({ node }) {
            if (node.label) node.label.name = 'l';
          },
          'IfStatement|Loop'({ node }) {
            for (const key of ['consequent', 'alternate', 'body'])
              if (node[key]?.type === 'BlockStatement' && node[key].body.length === 1) node[key] = node[key].body[0];
          },
        });
      },
    },
  },
});

/** The length of really printed text, which owes nothing to the optimiser's own estimate. */
const minifiedSize = (code) =>
  transform(code, { sourceType: 'module', minified: true, comments: false, plugins: [shorten] }).code.length;

describe('a merge, 20 independent tests and then a use', () => {
  const source = `module.exports = function (wide, bits) {
    let unit, sum = 0;
    if (wide) unit = 2; else unit = 1;
    ${repeat(20, (i) => `if (bits & ${1 << i}) sum += bits % ${i + 3};`)}
    return sum + unit * 10;
  };`;
  const calls = [0, 1].flatMap((wide) => [0, 1, 0x55555, 0xfffff].map((bits) => [wide, bits]));

  test('about doubles, and the use is folded', () => {
    const { code } = optimize(source, { maxGrowth: UNLIMITED_GROWTH, rewrite: 'always' });
    const [before, after] = [source, code].map((text) => countOperations(text, calls));
    expect(after.results).toEqual(before.results);
    expect([before.counts['*'], after.counts['*']]).toEqual([calls.length, 0]);
    expect(minifiedSize(code) / minifiedSize(source)).toBeGreaterThan(1.7);
    expect(minifiedSize(code) / minifiedSize(source)).toBeLessThan(2.2);
  });
});

describe('maxGrowth', () => {
  const scanner = (i) => `
    export function scan${i}(text, strict) {
      let count = 0;
      for (let at = 0; at < text.length; at++) {
        const code = text.charCodeAt(at);
        let weight;
        if (isWord(code)) weight = ${i + 2}; else weight = 1;
        console.log('visit', at, code, count);
        if (weight === 1) count = count * 3 % ${i + 101}; else count += weight * 4;
        if (strict) count ^= at;
      }
      return count;
    }
    console.log(scan${i}('a_9 Z-', ${i % 2}));`;
  const IS_WORD = 'export const isWord = (c) => c >= 97 && c <= 122 || c >= 65 && c <= 90 || c === 95;';
  const source = `${IS_WORD} ${repeat(12, scanner)} export const padding = '${'-'.repeat(6000)}';`;
  const size = minifiedSize(source);

  test.each([0.02, 0.1, 0.2])('of %d is used, and not passed', (maxGrowth) => {
    // A smaller file would get an allowance besides.
    expect(size).toBeGreaterThan(8000);
    const { code, report } = compareModule(source, { maxGrowth });
    expect(report.growth).toBeLessThanOrEqual(report.budget);
    const growth = minifiedSize(code) / size - 1;
    expect(growth).toBeLessThanOrEqual(maxGrowth);
    expect(report.functions.flatMap(({ remarks }) => remarks)).toContainEqual(
      expect.objectContaining({ pass: 'inline', outcome: 'applied' }),
    );
    // Forecasts of size can be a dozen bytes too high for each function, and that much of the budget stays unspent.
    expect(growth * size).toBeGreaterThan((maxGrowth * size) / 5 - 12 * report.functions.length);
  });

  test('is taken from a cold function that long constants have grown, and not from the copies of a hot one', () => {
    const tags = repeat(50, (i) => `const TAG${i} = '[object Something${i}]';`);
    const cold = `export const isKnown = (tag) => ${repeat(50, (i) => `tag === TAG${i} ||`)} false;`;
    const { code, report } = compareModule(`${tags} ${cold} ${IS_WORD} ${scanner(0)} console.log(isKnown(TAG7));`);
    expect(report.growth).toBeLessThanOrEqual(report.budget);
    expect(code).not.toContain('isWord(code)');
    expect(report.functions[0]).toMatchObject({ status: 'unchanged', reason: expect.stringContaining('budget') });
  });

  test.each(['profitable', 'always'])('of 0 copies nothing, under rewrite: %s', (rewrite) => {
    const { code } = compareModule(source, { maxGrowth: 0, rewrite });
    expect(code.match(/'visit'|"visit"/g)).toHaveLength(12);
    expect(code.match(/<= 122/g)).toHaveLength(1);
  });

  test.each([0.05, 0.1, 0.11])('of %d gives a small file an allowance, which its one function uses', (maxGrowth) => {
    const small = `${IS_WORD} ${scanner(0)}`;
    const { code, report } = compareModule(small, { maxGrowth });
    expect(report.budget).toBe(8000 * maxGrowth);
    expect(report.growth).toBeLessThanOrEqual(report.budget);
    expect(code).not.toContain('isWord(code)');
  });
});
