// A bundler drops the calls that an annotation leads, so it must stay with its own node.
const { optimize } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');
const { shake } = require('./project');

const QUIET = '/*#__NO_SIDE_EFFECTS__*/';
const LOG = "function log() { console.log('logged'); }";
const USE = `function sum(a) { let s = 0; for (let i = 0; i < a.length; i++) s += square(a[i]); return s; }
  log(); console.log([[1, 2]].map(sum)[0]);`;

test.each([
  [
    'a removed helper after a directive',
    `'use strict';\n${QUIET}\nfunction square(x) { return x * x; }\n${LOG} ${USE}`,
  ],
  ['a removed declarator', `${QUIET} const square = (x) => x * x, log = () => console.log('logged'); ${USE}`],
  [
    'a function that is moved',
    `function f() { 'use strict'; console.log(1);\n${QUIET}\nfunction quiet() {}\n${LOG} [quiet, log].map(String); log(); } [0].map(f);`,
  ],
  [
    'a removed statement',
    `function f() { 'use strict';\n/*#__PURE__*/\nif (false) String(); console.log('logged'); } [0].map(f);`,
  ],
  [
    'a call that becomes a callee',
    `const make = () => () => console.log('logged');
    function f(make) { const made = /*#__PURE__*/ make(); made(); } [make].map(f);`,
  ],
])('%s', async (_, source) => {
  const { code } = optimize(source, { rewrite: 'always' }, { sourceType: 'module' });
  expect(printedBy(await shake(code))).toEqual(printedBy(source));
});

test('an added variable takes no annotation', () => {
  const source = `import 'node:fs';\n${QUIET}\nexport function pick(i) { return [1, 2, 3, 4][i & 3]; }`;
  const { code } = optimize(source, { rewrite: 'always' }, { sourceType: 'module' });
  expect(code).toContain('$table');
  expect(code).toMatch(/__NO_SIDE_EFFECTS__\*\/\s*export function pick/);
});
