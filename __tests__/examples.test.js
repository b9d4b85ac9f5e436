// What each optimisation must achieve, as counts of executed operations.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { examples } = require('../fixtures/examples');
const { UNLIMITED_GROWTH, optimize } = require('../tools/shared/compile');
const { countOperations } = require('./support/count-operations');
const { recordCoverage } = require('./support/record-coverage');

const exporting = (subject) => `module.exports = ${subject};\n`;

function optimizeExample({ subject, calls, options, profiled }) {
  const source = exporting(subject);
  const settings = { rewrite: 'always', maxGrowth: UNLIMITED_GROWTH, ...options };
  if (!profiled) return optimize(source, settings).code;
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'pathwise-example-')));
  try {
    const { filename, profile } = recordCoverage(source, calls, folder);
    return optimize(source, { ...settings, profile }, { filename }).code;
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

describe.each([...new Set(examples.map(({ group }) => group))])('%s', (group) => {
  test.each(examples.filter((example) => example.group === group).map((example) => [example.name, example]))(
    '%s',
    (_, example) => {
      const before = countOperations(exporting(example.subject), example.calls);
      const ideal = countOperations(exporting(example.ideal), example.calls);
      expect(ideal.counts[example.count]).toBeLessThan(before.counts[example.count]);

      const code = optimizeExample(example);
      const after = countOperations(code, example.calls);
      expect(after.results).toEqual(before.results);
      const [reached, wanted] = [after, ideal].map(({ counts }) => counts[example.count]);
      if (reached > wanted) throw new Error(`${reached} of '${example.count}', where ${wanted} is ideal:\n${code}`);
    },
  );
});

describe('the operation counter', () => {
  test.each([
    ['(a) => { a *= 2; return a * a; }', [3], { '*': 2 }],
    ['(o) => { o.n++; o.m = o.n; const { n, m } = o; return n + m; }', [{ n: 1 }], { load: 4, store: 2 }],
    ['(o) => o.list.concat(new Array(1))', [{ list: [] }], { load: 1, call: 1 }],
    ['(a, b) => { if (!(a && b) || a) return 1; }', [1, 1], { branch: 3 }],
    ['(a, b) => a && b', [1, 1], { branch: 1 }],
    ['(a) => { while (true) switch (a) { case 0: case 1: return a ??= 2; } }', [1], { branch: 2 }],
    ['(o) => o?.p?.q.r', [{}], { branch: 2, load: 1 }],
  ])('%s', (subject, args, expected) => {
    const { counts } = countOperations(exporting(subject), [args]);
    expect(counts).toEqual({ '*': 0, load: 0, store: 0, call: 0, branch: 0, ...expected });
  });
});
