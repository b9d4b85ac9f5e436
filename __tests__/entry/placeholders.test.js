// A later tool replaces these strings.
const { optimize } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');

const SETTINGS = { rewrite: 'always', maxGrowth: 100, assume: ['standardBuiltins'] };

test.each(['__MODE__', '__VITE_ASSET__a$B-1__', 'chunk-!~{001}~.js'])('%s has no known value', (text) => {
  const source = `
    const MODE = "${text}", TEMPLATE = \`${text}\`, CODE = "${text}".charCodeAt(0), TABLE = { "${text}": 1 };
    function kind(value) { switch (value) { case "${text}": return 1; case 'web': return 2; default: return 3; } }
    function run(empty) {
      const local = "${text}", object = { "${text}": 1 }, { "${text}": part } = { web: 4 };
      return [MODE === 'web', MODE.length, TEMPLATE.length, CODE, TABLE.web, kind('web'), local === 'web', object.web,
        part, \`${text}\${empty}\`.length, typeof local, "${text.slice(0, 7)}" + "${text.slice(7)}"];
    }
    console.log(JSON.stringify([''].map(run)));`;
  const run = (code) => printedBy(code.replaceAll(text, 'web'));
  expect(run(optimize(source, SETTINGS, { sourceType: 'module' }).code)).toEqual(run(source));
});

test.each(['__proto__', '__esModule', 'a __MODE__'])('%s is no placeholder', (text) => {
  expect(optimize(`function f() { return '${text}'.length; }`, SETTINGS).code).toContain(`return ${text.length};`);
});
