// tsc moves parameter properties and field initialisers into constructors, after the optimiser has run.
const ts = require('typescript');
const { UNLIMITED_GROWTH, optimize } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');

const ALWAYS = { rewrite: 'always', maxGrowth: UNLIMITED_GROWTH };
const KEPT = { sourceType: 'module', parserOpts: { plugins: ['typescript', 'decorators'] } };

function run(code) {
  const compilerOptions = { target: 'es2020', module: 'commonjs', useDefineForClassFields: true };
  return printedBy(ts.transpileModule(code, { compilerOptions }).outputText, { exports: {} });
}

const branching = (member, parameter, read) => `
  class A extends B {
    ${member}
    constructor(${parameter}) {
      const k = a > 0 ? 1 : 2;
      super();
      if (k === 1) console.log(${read}); else console.log(!${read});
    }
  }
  new A(1); new A(-1);`;

test.each([
  ['a field', branching('f = 1;', 'a: number', 'this.f')],
  ['a field with no initialiser', branching('f?: number;', 'a: number', 'Reflect.has(this, "f")')],
  ['a private method', branching('#m() { return 1; }', 'a: number', 'this.#m()')],
  [
    'a decorated method',
    `const bound = (_, context) => context.addInitializer(function () { this.isBound = true; });
    ${branching('@bound m() {}', 'a: number', 'this.isBound')}`,
  ],
  ['a parameter property', branching('', 'public a: number', 'this.a')],
  [
    'a parameter property that is assigned before super()',
    'class A extends B { constructor(public a: number) { a = a + 1; super(); console.log(this.a); } } new A(1);',
  ],
  [
    'a name in a field of a base class',
    `let x = 7;
    class A { f = x; constructor(n: number) { for (let x = 0; x < n; x++) console.log(this.f, x); } }
    new A(2);`,
  ],
  [
    'a name that inlining brings into a field, and a parameter',
    `const scale = Number(2), grow = (n: number) => n * scale;
    class A { f = (n: number) => grow(n) + grow(1); constructor(scale: number) {} }
    console.log(new A(100).f(3));`,
  ],
  [
    'a name that inlining brings into a field, and a variable of a block',
    `const scale = Number(2);
    class A {
      grow(n: number) { return n * scale; }
      f = (n: number) => this.grow(n) + this.grow(1);
      constructor(n: number) { for (let scale = 0; scale < n; scale++) console.log(scale); }
    }
    console.log(new A(9).f(3));`,
  ],
  [
    'a name that the check of a method brings into a field',
    `function grow(n: number) { return n * 2; }
    const tools = { grow };
    class A { f = (o: any) => o.grow(3) + o.grow(1); constructor(grow: unknown) {} }
    const other = (n: number) => -n;
    console.log(new A(other).f({ grow: [other][0] }), new A(other).f(tools));`,
  ],
  [
    'a parameter property of a base class',
    `class A { constructor(public a: number) { a++; for (let i = 0; i < 2; i++) console.log(this.a, a); } } new A(1);`,
  ],
  [
    'an object that escapes through a parameter property',
    `const T = { x: 1 }, U = { x: 1 };
    class A { constructor(public t: any, public u = U) {} }
    const a = new A(T);
    a.t.x = a.u.x = 2;
    console.log([0].map(() => T.x + U.x));`,
  ],
])('%s', (_, text) => {
  const source = `export {}; class B {} ${text}`;
  const expected = run(source);
  for (const options of [{}, ALWAYS]) expect(run(optimize(source, options, KEPT).code)).toEqual(expected);
});

test('a constructor is skipped only if TypeScript is left to compile', () => {
  const statusUnder = (config) => optimize(branching('f = 1;', 'a', 'this.f'), ALWAYS, config).report.functions[0];
  expect(statusUnder(KEPT)).toMatchObject({ status: 'skipped', reason: expect.stringContaining('TypeScript') });
  expect(statusUnder({}).status).toBe('optimized');
  expect(statusUnder({ filename: 'a.ts', presets: ['@babel/preset-typescript'] }).status).toBe('optimized');
});
