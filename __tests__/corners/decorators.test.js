// Decorators that a later tool compiles.
const { optimize } = require('../../tools/shared/compile');
const { expectSame } = require('./same');

const syntax = ['decorators-legacy'];

/** Stands in for that tool: `@name` passes what a method returns, or a property's value, through `name`. */
const applyDecorators = ({ types: t }) => ({
  visitor: {
    Decorator(path) {
      const { parent, node } = path;
      const [holder, key] = parent.body ? [parent.body.body.at(-1), 'argument'] : [parent, 'value'];
      holder[key] = t.callExpression(node.expression, [holder[key]]);
      path.remove();
    },
  },
});

const loop = (term) => `let s = 0; for (let i = 0; i < n; i++) s += ${term}; return s;`;

test.each([
  [
    'a private method',
    `class A { @twice #p(x) { return x + 1; } run(n) { ${loop('this.#p(i)')} } } log(new A().run(3));`,
  ],
  ['a method', `class A { @twice p(x) { return x + 1; } run(n) { ${loop('this.p(i)')} } } log(new A().run(3));`],
  ["a literal's method", `const o = { @twice p(x) { return x + 1; } }; log([3].map((n) => { ${loop('o.p(i)')} }));`],
  [
    'a guarded method',
    `const o = { @twice p(x) { return x + 1; }, run(n) { ${loop('this.p(i)')} } }; log(hide(o).run(3));`,
  ],
  ["a literal's property", `const o = { @twice k: 2 }; log([3].map((n) => { ${loop('o.k + twice(i)')} }));`],
  [
    'a local decorator',
    'show(() => { const d = hide(twice), o = { @d k: 2, @d m() { return 1; } }; return o.k + o.m(); });',
  ],
])('%s', (_, body) => {
  expectSame(`function twice(x) { return 2 * x; } ${body}`, { syntax, lowering: [applyDecorators] });
});

test('a helper that decorates a parameter stays', () => {
  const source = `function mark(x) { return x + 1; } export class A { run(@mark n) { ${loop('mark(i)')} } }`;
  const { code } = optimize(source, { rewrite: 'always' }, { sourceType: 'module', parserOpts: { plugins: syntax } });
  expect(code).toContain('function mark');
});

test("a checked build keeps the `this` of a class's decorator", () => {
  const source = 'export function define(tools) { @tools.mark class A {} return A; }';
  const babel = { sourceType: 'module', filename: 'define.js', parserOpts: { plugins: ['decorators'] } };
  const { code } = optimize(source, { instrument: 'check' }, babel);
  expect(code).toMatch(/@\(.*\.see\(tools, [^()]*\)\.mark\)/);
});
