// Programs that optimisers get wrong. Each must print the same before and after.
const fs = require('node:fs');
const path = require('node:path');
const { UNLIMITED_GROWTH, optimize } = require('../tools/shared/compile');
const { printedBy } = require('./support/run-program');

const FOLDER = path.join(__dirname, '../fixtures/hazards');

const SETTINGS = [
  ['by default', {}],
  ['always rewritten', { rewrite: 'always' }],
  ['with unlimited growth', { rewrite: 'always', maxGrowth: UNLIMITED_GROWTH }],
  ['with no passes', { rewrite: 'always', passes: [] }],
];

/** The functions that use direct `eval`, `with` or a sloppy-mode corner. Every other one must be compiled. */
const MAY_BE_SKIPPED = {
  'direct-eval-sees-locals.js': /eval/,
  'indirect-eval-stays-indirect.js': /eval/,
  'with-intercepts-names.js': /with/,
  'sloppy-block-function-hoisting.js': /sloppy|block/,
  'declarations-in-dead-code-still-bind.js': /sloppy|block/,
  'var-inside-catch-of-same-name.js': /catch/,
};

describe.each(fs.readdirSync(FOLDER))('%s', (file) => {
  const source = fs.readFileSync(path.join(FOLDER, file), 'utf8');

  test.each(SETTINGS)('prints the same %s', (_, options) => {
    const expected = printedBy(source);
    const { code, report } = optimize(source, options);
    expect(expected).not.toEqual([]);
    expect(printedBy(code)).toEqual(expected);

    const skipped = report.functions.filter(({ status }) => status === 'skipped');
    expect(skipped.filter(({ reason }) => !MAY_BE_SKIPPED[file]?.test(reason))).toEqual([]);
    if (options.rewrite === 'always') {
      const statuses = report.functions.map(({ status }) => status);
      expect(statuses).not.toEqual([]);
      expect(statuses).not.toContain('unchanged');
    }
  });
});
