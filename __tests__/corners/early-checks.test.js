/** A method's variable is `undefined` until its declaration has run, and so is a method that an object lacks. */
const { optimize } = require('../../tools/shared/compile');
const { expectSame } = require('./same');

const RUN = 'function run(box) { for (var i = 0, sum = 0; i < 9; i++) sum += box.twice(i); return sum; }';
const TRY = 'show(() => hide(run)({}));';
const USE = 'show(() => hide(run)(new Box()));';
const DEFINITIONS = {
  'a class': 'class Box { twice(n) { return n * 2; } }',
  'a store': 'var Box = function () {}; Box.prototype.twice = function (n) { return n * 2; };',
  'a store of a named function': 'var Box = function () {}; Box.prototype.twice = function twice(n) { return n * 2; };',
};
const compile = (body) => expectSame(`${RUN} ${body}`, { options: { passes: ['inline', 'inline-methods'] } })[0];

describe.each(Object.entries(DEFINITIONS))('the variable for a method that %s defines', (_, definition) => {
  test('is declared there, if no check can run earlier', () => {
    const code = compile(`${definition} ${TRY} ${USE}`);
    expect(code).toMatch(/var twice\$method = Box\.prototype\.twice/);
    expect(code).not.toContain('NaN');
  });

  test.each([
    ['is made earlier', `${TRY} ${definition} ${USE}`],
    ['is made by a function that was handed out', `var later = hide(run); show(() => later({})); ${definition} ${USE}`],
    ['follows an early return', `if (hide(true)) return function () { ${TRY} }(); ${definition} ${USE}`],
    ['follows a branch that holds the definition', `if (hide(false)) { ${definition} } ${TRY}`],
  ])('starts as NaN if a check %s', (_, body) => {
    expect(compile(body)).toContain('twice$method = NaN');
  });
});

test('a check that a setter makes while the method is stored finds no method', () => {
  const code = compile(`var home = hide({ set ['twi' + 'ce'](value) { show(value); } });
    home.first = function () { return run({}); };
    home.twice = function (n) { return n === undefined ? home.first() : n * 2; };`);
  expect(code).toContain('twice$method = NaN');
});

test("a module's variable starts as NaN, since an importer's cycle may call it early", () => {
  const source = `export ${RUN} hook(); export ${DEFINITIONS['a class']}`;
  expect(optimize(source, {}, { sourceType: 'module' }).code).toContain('twice$method = NaN');
});
