// A bundler's `define` replaces a path such as `CONFIG.step` only where it is spelled whole.
const { optimize } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');

const DEFINITIONS = [
  [/CONFIG\.size\??\.step/g, '2'],
  [/CONFIG\.size\.base/g, '10'],
  [/(?<=\{[^{}]*\} = )(CONFIG\.size|process\.env)/g, '{ step: 2, base: 10 }'],
  [/module\.hot\.accept\(/g, 'String('],
  [/module\.hot|typeof define === .function.|define\.amd/g, 'true'],
  [/define\(/g, 'String('],
];
const run = (code) => printedBy(DEFINITIONS.reduce((text, [path, value]) => text.replace(path, value), code));

test.each([
  ['paths in a loop', 'for (let i = 0; i < n; i++) s += CONFIG.size.step * i + CONFIG.size.base;'],
  ['an optional path', 'if (CONFIG.size?.step === 2) s = n;'],
  ['a pattern', 'const { step, base } = CONFIG.size; s = step * n + base;'],
  ['a pattern on the environment', 'const { step, base } = process.env; s = step * n + base;'],
  ['a pattern that assigns', 'let step, base; ({ step, base } = process.env); s = step * n + base;'],
  ['module.hot', "if (module.hot) s = module.hot.accept('./a');"],
  ["AMD's define", "if (typeof define === 'function' && define.amd) s = define(n);"],
])('what a bundler defines can still be replaced: %s', (_, body) => {
  const source = `function f(n) { let s = 0; ${body} return s; } console.log(f(3));`;
  for (const assume of [[], 'all']) {
    const { code, report } = optimize(source, { assume, rewrite: 'always' });
    expect(report.functions[0].status).toBe('optimized');
    expect(run(code)).toEqual(run(source));
  }
  expect(run(optimize(source, { instrument: 'check' }).code)).toEqual(run(source));
});

test('a global that is no start of a path is still read once', () => {
  const source = 'function f(i, j) { return TABLE[i] + TABLE[j]; }';
  expect(optimize(source, { assume: 'all', rewrite: 'always' }).code.match(/TABLE\b/g)).toHaveLength(1);
});
