// What JSX mentions once it is compiled, by a later tool or in the same pass.
const pathwise = require('../../dist');
const { optimize, transform } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');
const { expectSame } = require('./same');

const JSX = '@babel/plugin-transform-react-jsx';
const KEPT = { syntax: ['jsx'], lowering: [JSX] };

test.each([
  ['is hidden at the call', `function tag() { return <b />; } log(hide((h) => [tag(), h])(1));`],
  ['is also called directly', `show(() => [h('i'), <b />]);`],
])('the factory %s', (_, body) => {
  const lowering = [[JSX, { pragma: 'h' }]];
  expectSame(`function h(name) { return name; } ${body}`, { syntax: ['jsx'], lowering });
});

test('a factory that a pragma names stays, and so does the pragma', () => {
  const source = `/** @jsx make */
    function twice(text) { return text + text; }
    function make(tag) { return tag + '!'; }
    export const render = (text) => make(twice(text)) + <b />;
    console.log(render('a'));`;
  const babel = { sourceType: 'module', parserOpts: { plugins: ['jsx'] } };
  const { code } = optimize(source, {}, babel);
  expect(code).not.toMatch(/make\(twice/);
  const lowered = transform(code, { ...babel, plugins: [JSX] }).code;
  expect(printedBy(lowered.replace('export ', ''))).toEqual(['aa!b!']);
});

test.each([
  [
    'after the last statement',
    `function dom(t) { return t; } const f = (n) => dom(n); log(hide(f)(1), <a />); /** @jsx dom */`,
  ],
  [
    'in a function',
    `function f(n) { /** @jsx dom */ const dom = (t) => 'dom:' + t; return [dom(n), <a />]; } log(hide(f)(1));`,
  ],
  ['in code that never runs', `const dom = (t) => t + '!'; if (false) { /** @jsx dom */ log(1); } log(dom(1), <a />);`],
  [
    'with a name that is not ASCII',
    `/** @jsx créer */ log(hide((n) => créer(n))(1), <a />); function créer(t) { return t; }`,
  ],
])('a pragma %s', (_, body) => void expectSame(body, KEPT));

test.each([
  'function tag() { return <this />; } class A { static go() { return tag(); } } log(A.go());',
  'class A { #tag() { return <this />; } go(o) { return o.#tag() === o; } } log(new A().go(new A()));',
])('`this` as a tag: %s', (body) => {
  expectSame(`'use strict'; const React = { createElement: (tag) => tag }; ${body}`, KEPT);
});

describe('a factory on `this`', () => {
  const body = `/** @jsx this.h */
    class A { constructor(n) { this.n = n; } h(t) { return this.n + t; } #el() { return <a />; } go(o) { return o.#el(); } }
    console.log(new A(1).go(new A(2)));`;

  test('is seen in JSX that is kept', () => void expectSame(body, KEPT));

  test('is seen once it is compiled', () => {
    expect(printedBy(transform(body, { plugins: [[pathwise, { onError: 'throw' }], JSX] }).code)).toEqual(['2a']);
  });
});

test('code that another plugin has written as a name keeps what it uses', () => {
  const spell = () => ({
    visitor: { Identifier: ({ node }) => void (node.name === 'CALL' && (node.name = 'twice(n)')) },
  });
  const source = `(function () {
    function twice(n) { return n * 2; }
    function f() { let n = 1; n += twice(1); return CALL; }
    console.log(f());
  })();`;
  const { code, metadata } = transform(source, {
    plugins: [[pathwise, { onError: 'throw', rewrite: 'always' }], spell],
  });
  expect(printedBy(code)).toEqual(['6']);
  expect(metadata.pathwise.functions.find(({ name }) => name === 'f').reason).toMatch(/code as if it were a name/);
});
