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

test('a docblock about the file stays first, though it touches a function', () => {
  expect(outputOf(`/**\n * @jest-environment jsdom\n */\n${USER}\n${HELPER}`)).toMatch(
    /^\/\*\*\s+\* @jest-environment/,
  );
});

test('the tag of a removed helper does not pass to the next statement', () => {
  expect(outputOf(`/** @internal */\n${HELPER}\n${USER}`)).not.toContain('@internal');
});

test.each([
  ['/* c8 ignore start */', true],
  ['/* node:coverage ignore next */', false],
  ['// biome-ignore lint: why', false],
])('%s outlasts a removed helper: %s', (comment, stays) => {
  expect(outputOf(`${comment}\n${HELPER}\n${USER}`).includes(comment)).toBe(stays);
});

// Nothing tells the first from the others, and losing one of those would do more harm than keeping it.
test.each(['/** Adds one. */', '/** Acme 1.0. Free to use if this notice is kept. */', '/** eslint-disable */'])(
  'the untagged %s outlasts a removed helper',
  (comment) => {
    const output = outputOf(`${comment}\n${HELPER}\n${USER}`);
    expect(output).not.toContain('function next');
    expect(output.startsWith(comment)).toBe(true);
  },
);
