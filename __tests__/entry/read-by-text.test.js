// Tools that go by the text of the output, and not by what it does.
const { optimize, transform } = require('../../tools/shared/compile');
const { project } = require('../profile/support');
const { printedBy } = require('../support/run-program');

/** As Metro's release builds do, without hoisting the arm's `var`s. */
const deleteDevelopmentArms = () => ({
  visitor: {
    IfStatement(path) {
      if (path.node.test.name !== '__DEV__') return;
      if (path.node.alternate) path.replaceWith(path.node.alternate);
      else path.remove();
    },
  },
});

test.each([
  ['an inlined parameter', 'if (__DEV__) trace(a[i]); sum += square(a[i]);'],
  [
    'a variable that both arms assign',
    'let x; if (__DEV__) x = trace(1); else x = a[i]; console.log(i); sum += square(x);',
  ],
  ['a captured `var`', 'if (__DEV__) { var x = trace(1); } else { x = a[i]; } sum += square([0].map(() => x));'],
  ["a loop's item", 'if (__DEV__) for (const x of a) trace(x); for (const x of a) sum += square(x);'],
])('%s stays declared when a development arm is deleted', (_, body) => {
  const source = `(function () {
    'use strict';
    function trace(x) { console.log('item'); console.log(x); }
    function square(x) { return x * x; }
    hide(function (a) { let sum = 0; for (let i = 0; i < a.length; i++) { ${body} } console.log(sum); })([2, 3]);
  })();`;
  const { code } = optimize(source, { rewrite: 'always' });
  const released = transform(code, { plugins: [deleteDevelopmentArms] }).code;
  const hide = (value) => value;
  expect(printedBy(released, { hide })).toEqual(printedBy(source, { hide, __DEV__: false }));
});

describe("Node finds a CommonJS file's named exports", () => {
  const FORMS = {
    receiver: 'function install(n) { for (var i = 0; i < 100; i++) exports.answer = sum(n); }',
    literal: 'function install(n) { const one = 1, answer = sum(n); module.exports = { one, answer }; }',
    parameter: 'function put(exports, n) { exports.answer = n; } function install(n) { put(module.exports, sum(n)); }',
    local: `function read() { return exports.other; }
      function install(n) { var exports = module.exports; exports.answer = sum(n); while (n--) read(); }`,
    defined: `function install(n) { Object.defineProperty(exports, 'answer', { value: sum(n), configurable: true }); }`,
  };
  const sourceOf = (form) => `(function () {
    function sum(n) { var total = 0; while (n > 0) total += n--; return total; }
    ${form}
    install(2);
    install(3);
  })();`;

  test('in a function', () => {
    const compile = (form) => optimize(sourceOf(form), { rewrite: 'always', maxGrowth: 10 }).code;
    const { node } = project({
      ...Object.fromEntries(Object.entries(FORMS).map(([name, form]) => [`${name}.cjs`, compile(form)])),
      'main.mjs': `for (const name of '${Object.keys(FORMS)}'.split(',')) console.log((await import('./' + name + '.cjs')).answer);`,
    });
    expect(node(['main.mjs'])).toBe('6\n'.repeat(5));
  });

  test('which is still optimised if the name is exported further out as well', () => {
    const statusOf = (source) =>
      optimize(source, { rewrite: 'always' }).report.functions.find(({ name }) => name === 'install').status;
    expect(statusOf(sourceOf(FORMS.receiver))).toBe('skipped');
    expect(statusOf(`exports.answer = void 0; ${sourceOf(FORMS.receiver)}`)).toBe('optimized');
  });
});

describe('the output avoids a form that other tools get wrong:', () => {
  function compile(body) {
    const source = `(function () { ${body} })();`;
    const { code } = optimize(source, { rewrite: 'always' });
    expect(printedBy(code)).toEqual(printedBy(source));
    expect(printedBy(code)).not.toEqual([]);
    return code;
  }

  test("a property's object that is computed just left of an `await`", () => {
    const code = compile(`function set(o, v) { o.value = v; }
      const a = {}, b = {}, state = { current: a, go() { state.current = b; return 1; } };
      [state].map(async (s) => { set(s.current, await s.go()); console.log(a, b); });`);
    expect(code).toMatch(/= s\.current;\s+\w+\.value = await/);
  });

  test('a spread whose result is unused', () => {
    const code = compile(`const drain = (items) => [...items];
      [function* () { console.log('ran'); }].map((make) => { drain(make()); });`);
    expect(code).toContain('drain(make())');
  });

  test('a step of a constant BigInt', () => {
    expect(compile('function next(n) { return ++n; } console.log(2n * next(1n));')).not.toContain('++');
  });
});
