const { optimize } = require('../../tools/shared/compile');
const { runPass } = require('../support/run-pass');
const { printedBy } = require('../support/run-program');

const factory = `function (items, turns) {
  const self = {};
  self.item = function (i) { return items[i]; };
  self.rank = function (i) { return { 0: 3, 1: 5 }[i]; };
  self.sum = function () {
    let sum = 0;
    for (let i = 0; i < turns; i++) sum += self.item(i & 1) * [self.rank][0](i & 1);
    return sum;
  };
  return [self.sum(), Object.keys(self)];
}`;
const INPUTS = '[[[1, 2], 5], [[], 0]]';
const often = (turns) => Array(400).fill([[1, 2], turns]);

test('`call$method` is made in the outermost code, and not on each call of a factory', () => {
  const { code } = runPass('inline', `(function () { return ${factory}; })()`, INPUTS, { training: often(40) });
  expect(code).toMatch(/var call\$method = .*return function \(items, turns\) \{ .*var item\$method = /);
});

test("a factory that is a module's function declaration does not come to need the module's body", () => {
  const source = `export ${factory.replace('function', 'function make')}`;
  const { code } = optimize(source, { maxGrowth: 5, passes: ['inline', 'inline-methods'] }, { sourceType: 'module' });
  expect(code).toMatch(/^export function make\(items, turns\) \{\s+var call\$method = /);
});

describe('where a factory is itself the outermost code', () => {
  const compile = (training) => runPass('inline', factory, INPUTS, { training }).code;

  test('values are held there if each call uses them often', () => {
    expect(compile(often(40))).toMatch(/call\$method = .*\$table = /);
  });

  test('a check that each call makes only a few times is not prepared', () => {
    expect(compile(often(5))).not.toMatch(/call\$method/);
  });

  test('a table that most calls do not need is not built', () => {
    expect(compile([...often(0), ...often(0), ...often(1)])).not.toMatch(/\$table/);
  });
});

test.each([
  ['a literal', (key) => `({ [${key}]() {} })`],
  ['a class', (key) => `(class { [${key}]() {} }).prototype`],
])("a function in the key of %s's method gets its variable", (_, holding) => {
  const source = `(function () { console.log(${holding("[1].map((k) => ['p', 'q', 'r'][k])[0]")}.q.name); })();`;
  const { code } = optimize(source);
  expect(code).toContain('$table');
  expect(printedBy(code)).toEqual(['q']);
});
