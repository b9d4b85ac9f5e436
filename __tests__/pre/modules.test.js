// Each subject is a module that imports itself, which is the shortest cycle.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { UNLIMITED_GROWTH, optimize } = require('../../tools/shared/compile');

const EAGER = { rewrite: 'always', maxGrowth: UNLIMITED_GROWTH };
const ALL = { ...EAGER, assume: 'all' };

const compile = (source, options) => optimize(source, options, { sourceType: 'module' }).code;

function printedByModule(code) {
  const directory = fs.mkdtempSync(path.join(os.tmpdir(), 'pathwise-'));
  try {
    const file = path.join(directory, 'self.mjs');
    fs.writeFileSync(file, code);
    return execFileSync(process.execPath, [file], { encoding: 'utf8' });
  } finally {
    fs.rmSync(directory, { recursive: true });
  }
}

function expectSame(source, options = ALL) {
  expect(printedByModule(compile(source, options))).toBe(printedByModule(source));
}

const switchOn = (state, change) => `
  function run(A, B, C, D, box) {
    let out = '';
    for (let i = 0; i < 6; i++) {
      switch (${state}) {
        case A: out += 'a'; break;
        case B: out += 'b'; break;
        case C: out += 'c'; break;
        case D: out += 'd'; if (i === 2) ${change}; break;
      }
    }
    return out;
  }`;

const CYCLE = `import { current as state } from './self.mjs';
  export let current = 0;
  export ${switchOn('state', 'current = 1')}
  console.log(run(1, 2, 3, 0));`;

describe('an import is read again after', () => {
  test.each([[{}], [EAGER], [ALL]])('an assignment to an export, with %j', (options) => expectSame(CYCLE, options));

  test('a store to a property, which it is in CommonJS', () => {
    const source = `import { state } from 'other'; ${switchOn('state', 'box.state = 1')}`;
    const outcomeOf = (code) =>
      new Function('other', `with (other) { ${code.replace(/^import .*?;/, '')} return run(1, 2, 3, 0, other); }`)({
        state: 0,
      });
    expect(outcomeOf(compile(source, ALL))).toBe(outcomeOf(source));
  });
});

describe('in sight of a direct eval', () => {
  const EVAL = 'export function evaluate(text) { return eval(text); }';

  test('an export still shows in the namespace object', () => {
    expectSame(`import * as self from './self.mjs'; ${EVAL}
      let a = 1; export { a as b };
      export function f(o) { const before = o.b; a = 2; return [before, o.b]; }
      console.log(f(self));`);
  });

  test('an import still follows an export', () => expectSame(CYCLE + EVAL));
});

describe('an export in its dead zone', () => {
  const expectSameEarly = (body) =>
    expectSame(`import * as self from './self.mjs';
      const alias = self;
      export var first = 1;
      export function f(zero, one, nothing) { ${body} }
      try { console.log(f(0, 1, null)); } catch (error) { console.log(error.name); }
      export let late = 2;`);

  test.each(['self', 'alias', 'one ? self : nothing'])('is not read ahead of need from %s', (object) => {
    expectSameEarly(`const o = ${object}; let s = o.first;
      for (let i = 0; i < one; i++) if (zero !== i) s += o.late;
      return s;`);
  });

  test.each(['const t = o.late;', 'const { late: t } = o;'])('throws before a later load in %s', (read) =>
    expectSameEarly(`const o = self; let s = 0; if (zero) s = nothing.a; ${read} return [s, t, nothing.a, o];`),
  );

  test('throws after an earlier load', () => {
    expectSameEarly('const o = self; let s = 0; if (zero) s = o.late; const t = nothing.a; return [s, t, o.late];');
  });

  test('throws although its value is not used', () => {
    expectSameEarly('const o = self; if (o) { const unused = o.late; } return 1;');
  });
});
