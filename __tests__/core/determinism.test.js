const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { optimize } = require('../../tools/shared/compile');

const yamlFile = (name) => path.join(path.dirname(require.resolve('js-yaml/package.json')), 'lib', name);

const COMPILE = `
  const { optimize } = require(process.argv[1]);
  const source = require('node:fs').readFileSync(process.argv[2], 'utf8');
  console.log(JSON.stringify(optimize(source, { assume: 'all' }, { sourceType: 'module' })));`;

test('output and report are the same in a fresh process, and after another file', () => {
  const [library, other] = ['type/int.js', 'snippet.js'].map(yamlFile);
  const compile = (file) => optimize(fs.readFileSync(file, 'utf8'), { assume: 'all' }, { sourceType: 'module' });
  const args = ['-e', COMPILE, require.resolve('../../tools/shared/compile'), library];
  const fresh = execFileSync(process.execPath, args, { encoding: 'utf8' }).trimEnd();
  expect(JSON.parse(fresh).report.functions).toContainEqual(expect.objectContaining({ status: 'optimized' }));
  compile(other);
  expect(JSON.stringify(compile(library))).toBe(fresh);
});
