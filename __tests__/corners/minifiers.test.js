// Shapes that swc gets wrong are not written. Each output is minified by swc, and must print what the input prints.
const { minifiedBySwc } = require('../support/swc');
const { expectSame } = require('./same');

const expectSameMinified = (body) => expectSame(body, { laterTool: minifiedBySwc });

test.each([
  ['while (i < list.length)', 'const q = x;'],
  ['for (const _ of list)', 'const q = x;'],
  ['while (i < list.length)', 'let q; q = x;'],
])('a closure in a loop captures no plain copy of a `var`: %s %s', (head, copy) => {
  const [, code] = expectSameMinified(`const later = [];
    hide(function (list) { let i = 0; ${head} { const x = list[i++]; log(x); ${copy} later.push(() => q); } })([1, 0]);
    later.forEach(show);`);
  expect(code).toMatch(/q = x \|\| x;/);
});

test('nor does one that an arrow function makes on the spot', () => {
  const [, code] = expectSameMinified(`const later = [];
    hide(function (list) { for (const _ of list) { const x = hide(_); log(x); later.push(((q) => () => q)(x)); } })([1, 0]);
    later.forEach(show);`);
  expect(code).toContain('(x || x)');
});

test.each([
  ['delete o.g === 1', /delete o\.g;/],
  ["typeof { [k]: log(1) } === 'function'", /\}\);\s+log\(2/],
])('a test with effects that cannot hold is folded: %s', (condition, folded) => {
  const [, code] = expectSameMinified(
    `hide(function (o, k) { if (${condition}) log('never'); log(2, o.g); })({ g: 1 }, 'k');`,
  );
  expect(code).toMatch(folded);
  expect(code).not.toContain('never');
});

describe("a function keeps the name that esbuild's `keepNames` sets after its declaration", () => {
  const withKeptName = (code) =>
    code
      .replace(/function handler\(\) \{[^}]*\}/, "$& Object.defineProperty(handler, 'name', { value: 'NAME' });")
      .replaceAll('handler', 'h')
      .replace('NAME', 'handler');

  test.each([
    'return handler;',
    'log(handler.name);',
    'log(new handler().constructor.name);',
    'handler = sum; log(handler);',
  ])('%s', (use) => {
    expectSame(
      `log(hide(function (list) {
        let sum = 0;
        for (const item of list) sum += item;
        function handler() { return sum; }
        ${use}
      })([1, 2]));`,
      { laterTool: withKeptName },
    );
  });
});

test('an optional call gets no `this` where esbuild drops a comma before it lowers the call', () => {
  const [, code] = expectSame(
    `function callbackOf(o) { return o.done; }
    hide(function (o) { log(callbackOf(o)?.(1)); })({ done(x) { 'use strict'; return [typeof this, x]; } });`,
    { laterTool: (text) => text.replaceAll('(0, o.done)', 'o.done') },
  );
  expect(code).toContain('= o.done)?.(1)');
});

test.each(['', 'return undefined;'])(
  'a function whose default has effects is not left empty for esbuild: %s',
  (end) => {
    const [, code] = expectSame(`
    function check(value = log('missing')) { const unused = { value }; ${end} }
    hide(check)();`);
    expect(code).toMatch(/\{\s+var value;/);
  },
);
