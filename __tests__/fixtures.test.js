// Each folder holds an input, optional plugin options and a snapshot of the output.
// UPDATE_FIXTURES=1 rewrites the snapshots.
const fs = require('node:fs');
const path = require('node:path');
const { optimize, transform } = require('../tools/shared/compile');
const { printedBy } = require('./support/run-program');

const FOLDER = path.join(__dirname, '../fixtures/snapshots');
const SYNTAX = { '.js': [], '.jsx': ['jsx'], '.ts': ['typescript'] };

/** Lowers modules, JSX and TypeScript only now, so that the optimiser has seen them as they were written. */
function run(code, filename) {
  const script = transform(code, {
    filename,
    sourceType: 'unambiguous',
    presets: [require('@babel/preset-typescript')],
    plugins: [
      require('@babel/plugin-transform-modules-commonjs'),
      ...(filename.endsWith('.jsx') ? [require('@babel/plugin-transform-react-jsx')] : []),
    ],
  }).code;
  return printedBy(script, { exports: {} });
}

describe.each(fs.readdirSync(FOLDER))('%s', (name) => {
  const inFixture = (file) => path.join(FOLDER, name, file);
  const extension = Object.keys(SYNTAX).find((candidate) => fs.existsSync(inFixture(`input${candidate}`)));
  const filename = inFixture(`input${extension}`);
  const snapshot = inFixture(`output${extension}`);
  let source, output;

  beforeAll(() => {
    source = fs.readFileSync(filename, 'utf8');
    const options = fs.existsSync(inFixture('options.json')) ? require(inFixture('options.json')) : {};
    const babelOptions = { filename, sourceType: 'unambiguous', parserOpts: { plugins: SYNTAX[extension] } };
    output = `${optimize(source, options, babelOptions).code}\n`;
  });

  test('prints the same before and after', () => {
    const expected = run(source, filename);
    expect(expected).not.toEqual([]);
    expect(run(output, filename)).toEqual(expected);
  });

  test('matches its snapshot', () => {
    if (process.env.UPDATE_FIXTURES === '1') fs.writeFileSync(snapshot, output);
    if (!fs.existsSync(snapshot)) throw new Error(`${snapshot} is missing. Run with UPDATE_FIXTURES=1 to write it.`);
    expect(output).toBe(fs.readFileSync(snapshot, 'utf8'));
  });
});
