// A banner or a licence at the top of a file stays there.
const { optimize } = require('../../tools/shared/compile');

const HELPER = 'function next(i) { return i + 1; }';
const USER = 'export function pick(i) { return [1, 2, 3, 4][next(i) & 3]; }';
const outputOf = (source) => optimize(source, { rewrite: 'always' }, { sourceType: 'module' }).code;

describe.each([
  ['is removed', `${HELPER}\n${USER}`],
  ['comes to follow a new variable', `${USER}\n${HELPER}`],
])('when the first statement %s', (_, code) => {
  test.each([
    '/* Acme 1.0 */',
    '/*! Acme 1.0 */',
    '/** @license Acme */',
    '// ==UserScript==\n// @name Acme\n// ==/UserScript==',
  ])('%s stays first, once', (header) => {
    const output = outputOf(`${header}\n${code}`);
    expect(output).toMatch(/var \w+\$table/);
    expect(output.startsWith(header)).toBe(true);
    expect(output.split('Acme')).toHaveLength(2);
  });
});

test("a function's own comment stays with it", () => {
  const output = outputOf(`// Acme\n\n/** Picks one. */\n${USER}\n${HELPER}`);
  expect(output).toMatch(/^\/\/ Acme\s+var \w+\$table.*\s+\/\*\* Picks one\. \*\/\s+export function pick/);
});
