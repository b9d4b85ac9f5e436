// Runs the pairs of programs in docs/assumptions.md.
const fs = require('node:fs');
const path = require('node:path');
const { optimize } = require('../../tools/shared/compile');
const { withCounters } = require('../../tools/shared/count-operations');
const { printedBy } = require('../support/run-program');

const page = fs.readFileSync(path.join(__dirname, '../../docs/assumptions.md'), 'utf8');

function programsOf(assumption) {
  const section = page.split('\n## ').find((text) => text.startsWith(`\`${assumption}\``));
  return [...section.matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);
}

function run(code, driver) {
  const counted = withCounters(code);
  return { printed: printedBy(`${counted.code}\n${driver}`, counted.globals), counts: counted.counts };
}

describe.each([
  ['plainProperties', [], 'load', 'count({ kind: 1, next: { kind: 2, next: { kind: 1, next: null } } }, { kind: 1 })'],
  ['pureCoercion', [], '*', "total(5, '3', 4)"],
  ['standardBuiltins', ['plainProperties', 'pureCoercion'], 'load', 'spread({ width: 4 })'],
  ['stringMethods', ['plainProperties', 'pureCoercion', 'standardBuiltins'], 'load', "pair({ input: 'ab', pos: 0 })"],
])('%s', (assumption, others, operation, call) => {
  const [program, breaker] = programsOf(assumption);
  const compile = (assume) => optimize(program, { assume }).code;

  test('speeds the first program up', () => {
    const [without, withIt] = [others, [...others, assumption]].map((assume) =>
      run(compile(assume), `console.log(${call});`),
    );
    expect(withIt.printed).toEqual(without.printed);
    expect(withIt.counts[operation]).toBeLessThan(without.counts[operation]);
  });

  test('breaks the second, as the page says', () => {
    const [, right, wrong] = /\/\/ (\d+), but (\d+) once optimised/.exec(breaker);
    expect(run(program, breaker).printed).toEqual([right]);
    expect(run(compile(others), breaker).printed).toEqual([right]);
    expect(run(compile([...others, assumption]), breaker).printed).toEqual([wrong]);
  });
});
