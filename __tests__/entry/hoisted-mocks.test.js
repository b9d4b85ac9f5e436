// Jest and Vitest move some calls, after the optimiser has run.
const pathwise = require('../../dist');
const { optimize, transform } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');

function run(source, options) {
  const { code } = transform(source, {
    sourceType: 'module',
    plugins: options ? [[pathwise, options]] : [],
    presets: [['@babel/preset-env', { targets: { node: 20 } }], 'babel-preset-jest'],
  });
  const factories = {};
  const jest = { mock: (name, factory) => ((factories[name] = factory), jest), unmock: () => jest };
  const require = (name) => (name === '@jest/globals' ? { jest } : (factories[name]?.() ?? { f: 'real' }));
  return printedBy(code, { jest, require });
}

const body = (receiver) => `const m = require('m'); ${receiver}.mock('m', () => ({ f: 'mock' })); console.log(m.f);`;

test.each([
  ['the global', `function t() { ${body('jest')} } t();`, 'mock'],
  ['a chain', `function t() { ${body('jest.unmock("n")')} } t();`, 'mock'],
  ['a renamed import', `import { jest as j } from '@jest/globals'; function t() { ${body('j')} } t();`, 'mock'],
  ['a namespace', `import * as all from '@jest/globals'; function t() { ${body('all.jest')} } t();`, 'mock'],
  [
    'a function in code that is copied',
    `function t(a) {
      const k = a > 0 ? 1 : 2;
      [0].forEach(function () { ${body('jest')} });
      if (k === 1) t.x = 1; else t.y = 2;
    }
    [-1].map(t);`,
    'mock',
  ],
  [
    'a factory that runs early',
    "import { f } from 'm'; var mockF = 1; jest.mock('m', () => ({ f: mockF })); console.log(f);",
    'undefined',
  ],
])('jest.mock is hoisted: %s', (_, source, printed) => {
  const always = { rewrite: 'always', maxGrowth: 100, onError: 'throw' };
  for (const options of [undefined, {}, always, { instrument: true }, { instrument: 'check' }]) {
    expect(run(source, options)).toEqual([printed]);
  }
});

test.each([
  ['jest.unmock("m")', 'jest.unmock'],
  ['jest.deepUnmock("m")', 'jest.deepUnmock'],
  ['jest.enableAutomock()', 'jest.enableAutomock'],
  ['jest.disableAutomock()', 'jest.disableAutomock'],
  ['_getJestObj().mock("m")', 'jest.mock'],
  ['vi.mock("m")', 'vi.mock'],
  ['vi.unmock("m")', 'vi.unmock'],
  ['const x = vi.hoisted(make)', 'vi.hoisted'],
])('only the functions that hold %s are skipped', (call, name) => {
  const { report } = optimize(`function outer() { return function () { ${call}; return () => other.mock(); }; }`);
  const reasons = report.functions.map(({ status, reason }) => status === 'skipped' && reason);
  const reason = `it holds a call of \`${name}\`, which is hoisted`;
  expect(reasons).toEqual([reason, reason, false]);
});
