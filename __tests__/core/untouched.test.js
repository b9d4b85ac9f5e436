const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const emit = require('../../dist/emit/structure');
const lower = require('../../dist/lower/weights');
const { optimize, transform } = require('../../tools/shared/compile');
const { countOperations } = require('../support/count-operations');
const { recordCoverage } = require('../support/record-coverage');
const { compare } = require('./support');

const foldable = (name) => `function ${name}(n) { var on = true; return on ? n : -n; }`;
const printed = (source) => transform(source).code;

afterEach(() => jest.restoreAllMocks());

test('a function with nothing to gain keeps its own text, beside one that changes', () => {
  const plain = 'function plain(list) { let n = 0x0; for (const x of list) { n = n + x; } return n; }';
  const { code, entry } = compare(`${plain} ${foldable('gains')} console.log(plain([1, 2]), gains(3));`);
  expect(code).toContain(printed(plain));
  expect([entry('plain').status, entry('gains').status]).toEqual(['unchanged', 'optimized']);
});

test('a change that adds nothing reports a growth of 0, and not -0', () => {
  const { report } = optimize('const S = 2; export function a(x) { return x * S; }', {}, { sourceType: 'module' });
  expect([report.growth, report.functions[0].growth]).toEqual([0, 0]);
});

test('a function that never ran is left as written', () => {
  const source = `${foldable('hot')}\n${foldable('cold')}\nmodule.exports = (n) => (n > 9 ? cold : hot)(n);\n`;
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'pathwise-core-')));
  try {
    const { filename, profile } = recordCoverage(source, [[1], [2]], folder);
    const { code, report } = optimize(source, { profile }, { filename });
    expect(code).toContain(printed(foldable('cold')));
    expect(report.functions.slice(0, 2)).toMatchObject([
      { name: 'hot', status: 'optimized' },
      { name: 'cold', status: 'unchanged', reason: 'it never ran' },
    ]);
    expect(countOperations(code, [[1], [10]]).results).toEqual(countOperations(source, [[1], [10]]).results);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
});

describe.each([
  ['lowering', lower, 'assignWeights', (_, [fn]) => fn],
  ['writing', emit.Structurer.prototype, 'scope', (structurer) => structurer.context.fn],
])('an internal fault in %s', (_, owner, method, functionOf) => {
  const source = `${['first', 'victim', 'last'].map(foldable).join('\n')}\nconsole.log(first(1), victim(2), last(3));`;

  beforeEach(() => {
    const original = owner[method];
    jest.spyOn(owner, method).mockImplementation(function (...args) {
      if (functionOf(this, args).unit.node.id.name === 'victim') throw new TypeError('planted');
      return original.apply(this, args);
    });
  });

  test('costs one function, and warns', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    const { code, report, entry } = compare(source, { onError: undefined });
    expect(report.functions.map(({ status }) => status)).toEqual(['optimized', 'skipped', 'optimized']);
    expect(entry('victim').reason).toBe('internal fault: planted');
    expect(code).toContain(printed(foldable('victim')));
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/line 2: planted; it is left as written/)]]);
  });

  test("fails the build under onError: 'throw'", () => {
    expect(() => optimize(source, { onError: 'throw' })).toThrow(/internal fault in the function at line 2: planted/);
  });
});

describe('a function is skipped, with the reason,', () => {
  const FOLDS = 'var on = true; if (on) n++;';

  test.each([
    ['for a direct eval', `function f(n) { ${FOLDS} return eval('n'); }`, /`eval`/],
    ['for a direct eval in a closure', `function f(n) { ${FOLDS} return (() => eval('on'))(); }`, /`eval`/],
    ['for using `with`', `function f(n) { ${FOLDS} with ({ n: 7 }) return n; }`, /uses a `with`/],
    ['inside `with`', `with ({ k: 7 }) var f = function f(n) { ${FOLDS} return k; };`, /inside a `with`/],
    ['for a directive', `function f(n) { 'use server'; ${FOLDS} return n; }`, /"use server"/],
    [
      'under a directive',
      `var f = (function () { 'worklet'; return function f(n) { ${FOLDS} return n; }; })();`,
      /"worklet"/,
    ],
    [
      'around a directive',
      `function f(n) { ${FOLDS} function save() { 'use server'; return n; } return save(); }`,
      /holds a function with the directive "use server"/,
    ],
    ['for a labelled function', `function f(n) { ${FOLDS} here: function g() {} return n; }`, /sloppy-mode/],
    ['for a variable named arguments', `function f(n) { ${FOLDS} var arguments; return arguments[0]; }`, /`arguments`/],
  ])('%s', (_, definition, reason) => {
    const source = `${definition} console.log(f(1));`;
    const { code, entry } = compare(source, { rewrite: 'always' });
    expect(entry('f')).toMatchObject({ status: 'skipped', reason: expect.stringMatching(reason) });
    expect(code).toContain('if (on) n++;');
  });

  test.each([
    ['an indirect eval', `function f(n) { ${FOLDS} return (0, eval)('typeof n'); }`],
    ['an inner opt-out', `function f(n) { ${FOLDS} return (function () { 'use no pathwise'; return n; })(); }`],
    ['"use strict"', `function f(n) { 'use strict'; ${FOLDS} return [n, typeof this]; }`],
  ])('but not for %s', (_, definition) => {
    expect(compare(`${definition} console.log(f(1));`).entry('f').status).toBe('optimized');
  });
});
