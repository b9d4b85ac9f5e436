// `a < b, c > (d)` is two comparisons in JavaScript, and a generic call in TypeScript.
const { rollup } = require('rollup');
const pathwise = require('../../dist/rollup');
const { optimize, transform } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');
const { createProject, isAsWritten, stateMachine } = require('./project');

const compile = (code) =>
  transform(code, { filename: 'main.ts', sourceType: 'module', presets: ['@babel/preset-typescript'] }).code;

const SOURCE = `
  function flags(v: number, lo: number, hi: number) { const low = v < lo; return [low, v > (hi | 0)]; }
  console.log([1, 25].map((v) => flags(v, 2, 9)).join());`;
const PRINTED = ['true,false,false,true'];

async function bundle(source, { before = [], after = [] }) {
  const input = createProject({ 'main.ts': source }).path('main.ts');
  const plugins = [...before, pathwise({ stage: 'module', rewrite: 'always', onError: 'throw' }), ...after];
  const build = await rollup({ input, plugins, onLog() {} });
  return (await build.generate({})).output[0].code;
}

const early = { before: [{ name: 'typescript', transform: compile }] };
const late = { after: [{ name: 'typescript', transform: { order: 'post', handler: compile } }] };

test.each([
  ['comparisons that are compiled', SOURCE.replace('[low,', '[(v < lo),'), early],
  ['comparisons that are yet to be compiled', SOURCE, late],
  ['the same with no types', SOURCE.replaceAll(': number', ''), late],
  ['a generic call', `function f(x) { return String<T>(x); } console.log(f('${PRINTED}'));`, late],
])('the module stage keeps %s', async (_, source, plugins) => {
  expect(printedBy(await bundle(source, plugins))).toEqual(PRINTED);
});

test('a compiled module is optimised, but for constructors that might still go to tsc', async () => {
  const source = `export ${stateMachine('count')}
    export class A extends Object { x = 1; constructor() { super(); const kept = 2; this.y = kept * 3; } }`;
  const code = await bundle(source, early);
  expect(isAsWritten('count', code)).toBe(false);
  expect(code).toContain('this.y = kept * 3');
});

test('the Babel plugin prints no generic call', () => {
  const { code } = optimize(SOURCE, { rewrite: 'always' }, { parserOpts: { plugins: ['typescript'] } });
  expect(printedBy(compile(code))).toEqual(PRINTED);
});

test('nor does it in a file that is still Flow', () => {
  const flow = { parserOpts: { plugins: [['flow', { all: true }]] } };
  const { code } = optimize(SOURCE.replaceAll(': number', ''), { rewrite: 'always' }, flow);
  expect(printedBy(transform(code, flow).code)).toEqual(PRINTED);
});

test('the command line prints no generic call', () => {
  const project = createProject({ 'main.ts': stateMachine('count') + SOURCE.replace('[low,', '[(v < lo),') });
  expect(project.pathwise('optimize', 'main.ts', '-o', 'out.ts').status).toBe(0);
  expect(printedBy(compile(project.read('out.ts')))).toEqual(PRINTED);
});
