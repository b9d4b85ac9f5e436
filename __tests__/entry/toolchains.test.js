/** Builds and runs each project under examples/ with the packed package. */
const fs = require('node:fs');
const acorn = require('acorn');
const { installExamples, installFromGit, run } = require('./installed');
const { textOf } = require('./project');

const INSTALL_TIMEOUT = 900_000;

let examples;
let fromGit;

beforeAll(async () => {
  [examples, fromGit] = await Promise.all([installExamples(), installFromGit()]);
}, INSTALL_TIMEOUT);

const script = (example, ...args) => run(examples.path(example), 'npm', 'run', '--silent', ...args);

async function buildAndStart(example) {
  const { stdout, stderr } = await script(example, 'build');
  return { log: stdout + stderr, printed: (await script(example, 'start')).stdout.trim() };
}

test.each([
  ['babel', /^7\./],
  ['babel-8', /^8\./],
])('%s, with TypeScript and JSX, down to ES5', async (example, version) => {
  const { log, printed } = await buildAndStart(example);
  expect(
    examples.node('-p', `require(require.resolve('@babel/core/package.json', { paths: ['./${example}'] })).version`)
      .stdout,
  ).toMatch(version);
  expect(log).not.toContain('pathwise');
  expect(printed).toBe('<p><i>route</i><b>66</b><i>exit</i><b>9</b></p>');
  const [scanner, main] = ['scanner', 'main'].map((name) => examples.read(`${example}/dist/${name}.js`));
  for (const code of [scanner, main]) acorn.parse(code, { ecmaVersion: 5 });
  expect(textOf('scan', scanner)).not.toContain('State.');
});

test('Rollup, before a minifier', async () => {
  const { log, printed } = await buildAndStart('rollup');
  expect(log.match(/optimised 1 of 1 function/g)).toHaveLength(1);
  expect(printed).toBe(JSON.stringify(['one', 'two, three', 'a "quote"']));
  expect(examples.read('rollup/dist/main.js')).not.toContain('.Quoted');
  expect(examples.node('--enable-source-maps', 'rollup/dist/main.js', '"open').stderr).toMatch(/at .*csv\.js:23:37/);
});

test('Rollup, through its Babel plugin', async () => {
  expect((await buildAndStart('rollup-babel')).printed).toBe('42');
  expect(textOf('evaluate', examples.read('rollup-babel/dist/main.js'))).not.toContain('Op.');
});

test('Vite, with a module excluded', async () => {
  const { log, printed } = await buildAndStart('vite');
  expect(log.match(/optimised [12] of 4 functions \(1 skipped\)/g)).toHaveLength(1);
  expect(printed).toBe('3 lines, 9 words');
});

test('Jest, with coverage, and a snapshot that holds in another folder', async () => {
  const { stdout, stderr } = await script('jest', 'test', '--', '--ci=false', '--no-cache');
  expect(stderr).toMatch(/Tests: +3 passed.*\nSnapshots: +1 written/);
  expect(stdout).toMatch(/basket\.js( +\| +100){4}/);
  expect(examples.read('jest/src/__snapshots__/basket.test.js.snap')).toContain('sum >= 50 ? 0 : 5');
  fs.cpSync(examples.path('jest'), examples.path('moved/jest'), { recursive: true });
  const again = await run(examples.path('moved/jest'), examples.path('node_modules/.bin/jest'), '--ci', '--no-cache');
  expect(again.stderr).toMatch(/Snapshots: +1 passed/);
});

test("React Native's preset, and the Hermes compiler", async () => {
  expect((await buildAndStart('react-native')).printed).toBe('(202) 555-0143');
  expect(textOf('formatPhone', examples.read('react-native/dist/phone.js'))).not.toContain('Part.');
  for (const name of ['phone', 'PhoneField']) {
    expect(fs.statSync(examples.path(`react-native/dist/${name}.hbc`)).size).toBeGreaterThan(0);
  }
});

describe.each([
  ['a tarball', () => examples],
  ['a git URL', () => fromGit],
])('installed from %s', (_, projectOf) => {
  test('it loads by require and by import', () => {
    const project = projectOf();
    project.write(
      'load.mjs',
      `import { createRequire } from 'node:module';
      import babelPlugin from 'babel-plugin-pathwise';
      import rollupPlugin from 'babel-plugin-pathwise/rollup';
      import { optimizedText } from 'babel-plugin-pathwise/snapshot';
      const require = createRequire(import.meta.url);
      console.log(typeof babelPlugin, babelPlugin === require('babel-plugin-pathwise'));
      console.log(rollupPlugin().name, rollupPlugin === require('babel-plugin-pathwise/rollup'));
      console.log(optimizedText('run( )'));`,
    );
    expect(project.node('load.mjs')).toMatchObject({ stdout: 'function true\npathwise true\nrun();\n', stderr: '' });
  });

  test('its command runs', async () => {
    const project = projectOf();
    project.write('input.ts', 'export const one = (): number => 1;');
    await run(project.root, project.path('node_modules/.bin/pathwise'), 'optimize', 'input.ts', '-o', 'output.js');
    await run(project.root, project.path('node_modules/.bin/pathwise'), 'explain', 'input.ts', '-o', 'report.html');
    expect(project.read('output.js')).toBe('export const one = () => 1;\n');
    expect(project.read('report.html')).toContain('input.ts');
  });
});

test('its types check, from both kinds of module', async () => {
  const uses = `
    const options: pathwise.Options = { assume: ['pureCoercion'], maxGrowth: 0.2 };
    const report: pathwise.FileReport | undefined = transformSync('', { plugins: [[pathwise, options]] })?.metadata?.pathwise;
    const plugin: Plugin = rollupPlugin({ ...options, stage: 'module', include: /src/ });
    const text: string = optimizedText('', options);
    // @ts-expect-error: no such stage
    rollupPlugin({ stage: 'bundle' });
    // @ts-expect-error: no such assumption
    const wrong: pathwise.Options = { assume: ['magic'] };
    import { transformSync } from '@babel/core';
    import { optimizedText } from 'babel-plugin-pathwise/snapshot';
    import type { Plugin } from 'rollup';`;
  const imports =
    "import pathwise from 'babel-plugin-pathwise'; import rollupPlugin from 'babel-plugin-pathwise/rollup';";
  examples.write('uses.mts', imports + uses);
  examples.write('uses.cts', imports.replace(/from ('.*?')/g, '= require($1)') + uses);
  const flags = ['--noEmit', '--strict', '--module', 'node16', '--target', 'esnext', '--types', 'node'];
  const { stdout } = await run(examples.root, examples.path('node_modules/.bin/tsc'), ...flags, 'uses.mts', 'uses.cts');
  expect(stdout).toBe('');
});
