// Instrumented code behaves as the original does, and its few counters give the true counts.
const fs = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const babel = require('@babel/core');
const { rollup } = require('rollup');
const rollupPlugin = require('../../dist/rollup');
const { formatProfile, readOwnFormat } = require('../../dist/profile/format');
const { outlineProgram } = require('../../dist/profile/outline');
const { printedBy } = require('../support/run-program');
const { NO_CONFIG, ROOT, consult, instrument, project, record, recordThenConsult } = require('./support');
const { COUNTS, TWINS, WORKLOAD } = require('./twins');

const MODES = [true, 'check'];
const { types: t } = babel;

/** The counts of the first function, from a counter at every point. */
function trueCounts(code) {
  const ast = babel.parseSync(code, { ...NO_CONFIG, sourceType: 'script' });
  const [{ points }] = outlineProgram(ast.program);
  const counts = points.map(() => 0);
  babel.traverse(ast, {
    exit(place) {
      const hits = points.flatMap(({ node }, index) =>
        node === place.node ? [t.callExpression(t.identifier('hit'), [t.numericLiteral(index)])] : [],
      );
      if (hits.length === 0) return;
      const statements = hits.map((hit) => t.expressionStatement(hit));
      while (place.parentPath.isLabeledStatement()) place = place.parentPath;
      const { node, container, key } = place;
      if (t.isSwitchCase(node)) node.consequent.unshift(...statements);
      else if (t.isCatchClause(node)) node.body.body.unshift(...statements);
      else
        container[key] = t.isStatement(node)
          ? t.blockStatement([...statements, node])
          : t.sequenceExpression([...hits, node]);
    },
  });
  const counted = babel.transformFromAstSync(ast, code, NO_CONFIG).code;
  vm.runInNewContext(counted, { hit: (index) => counts[index]++ }, { microtaskMode: 'afterEvaluate' });
  return counts;
}

/** Ends each case, so that the flow out of the case has to be right too. */
const AFTER = 'if (n % 2) n++; else n--;';

const FLOWS = {
  'early returns': 'if (n < 3) return; if (n > 15) { if (n & 1) return; } else if (n === 7) throw 0;',
  'short circuits': 'if ((n > 2 && n < 9) || (n & 1 ? n > 12 : null ?? n > 16)) return;',
  'loops with jumps':
    'for (let i = 0; i < n ? i < 9 : false; i += i & 1 ? 2 : 1) { if (i === 3) continue; if (i + n === 12) break; if (n > 17) return; }',
  'do-while':
    'let i = 0; do { if (++i === 2) continue; if (n === 9) return; if (i > 6) break; } while (i & 1 ? i < n : true);',
  'endless loops':
    'for (let i = 0; ; i++) { if (i > n) break; if (i === 14) return; } while (true) if (n++ % 3) break;',
  'for-in and for-of': 'for (const { a = n ? 1 : 2 } of [{}, { a: 1 }]) for (const key in [1, 2]) if (n === a) return;',
  labels:
    'a: b: for (let i = 0; i < 4; i++) { c: { for (const j of [1, 2]) { if (j === n) continue a; if (i === n) break b; if (n > 9) break c; } if (n === 5) return; } }',
  'switch with default last':
    'switch (n % 6) { case 0: case 1: if (n > 9) break; case 2: return; case n > 9 ? 3 : 4: n++; default: if (n > 12) return; }',
  'switch with default first': 'switch (n % 4) { default: if (n > 9) return; case 1: break; case 2: return; }',
  'switch without default':
    'for (const i of [0, 1]) switch ((n + i) % 5) { case 0: continue; case 1: return; case 2: }',
  'caught exceptions': 'try { fail(n % 3); if (n > 9) fail(n % 2); else return; } catch { if (n > 12) return; }',
  'finally that overrides':
    'for (const i of [0, 1]) { try { if (n > 4) break; fail(n); } finally { if (n % 3 || n < 5) continue; } return; }',
  'conditions that have no count':
    'let o = n & 1 ? null : { f() {} }; o?.f(n > 4 ? 1 : 2); o ??= n > 9 ? 1 : 2; const [d = n > 3 ? 1 : 2] = n > 9 ? [] : [1];',
  'functions as arms': 'const f = (n > 3 && function () { if (n) return; }) || (() => (n ? 1 : 2)); f();',
};

const CALLER = 'function fail(yes) { if (yes) throw 0; } for (let n = 0; n < 20; n++) try { subject(n); } catch {}';

describe('counts', () => {
  test.each(Object.entries(FLOWS))('are exact for %s', (_, body) => {
    const code = `function subject(n) { ${body} ${AFTER} } ${CALLER}`;
    expect(recordThenConsult(code).of('subject')).toMatchObject({ calls: 20, counts: trueCounts(code) });
  });

  test('are exact for a generator that is abandoned', () => {
    const code = `function* subject(n) { for (;;) { yield n; ${AFTER} } } for (let n = 0; n < 9; n++) { const [a, b] = subject(n); }`;
    expect(recordThenConsult(code).of('subject').counts).toEqual(trueCounts(code));
  });

  test('still balance when exceptions leave the function', () => {
    const code = `function subject(n) { fail(n > 9); ${AFTER} } ${CALLER}`;
    const [whole, taken, other] = recordThenConsult(code).of('subject').counts;
    expect([taken, whole]).toEqual([5, taken + other]);
  });

  test('take one counter for the entry, and one for each decision', () => {
    const code =
      'function f(a, b) { if (a && b) return 1; else a++; while (a--) b = b ? 1 : 2; switch (a) { case 1: break; default: b++; } }';
    expect(instrument(code).match(/\.n\d+ \+= 1/g)).toHaveLength(1 + 5);
  });
});

describe.each(MODES)('instrument: %s', (mode) => {
  test('every hazard prints the same', () => {
    const folder = path.join(ROOT, 'fixtures/hazards');
    for (const file of fs.readdirSync(folder)) {
      const source = fs.readFileSync(path.join(folder, file), 'utf8');
      const printed = printedBy(instrument(source, mode, { sourceType: 'script' }));
      expect({ file, printed }).toEqual({ file, printed: printedBy(source) });
    }
  });

  test.each([[[]], [['@babel/preset-env']]])(
    'a function that is turned into a string runs elsewhere (%j)',
    (presets) => {
      const code = 'const f = (o, k) => (o[k] > 1 ? [o.a].map((x) => x * 2) : 0); String(f);';
      const text = vm.runInNewContext(instrument(code, mode, { presets }));
      expect(vm.runInNewContext(`'use strict'; (${text})({ a: 2 }, 'a')[0]`)).toBe(4);
    },
  );

  test('ES5 stays ES5', () => {
    const code = instrument('function f(a, k) { return a[k] == a.b ? a.c++ : -k; }', mode);
    expect(() => require('acorn').parse(code, { ecmaVersion: 5 })).not.toThrow();
  });

  test('a file may have its own Object, JSON and process, and a function called __proto__', () => {
    const code = '(function () {})(); let Object, JSON, process; function __proto__(a) { return a.b; } __proto__({});';
    expect(recordThenConsult(code, code, mode).of('__proto__').calls).toBe(1);
  });

  test.each(['const globalThis = {};', 'var globalThis = {};', 'function globalThis() {}'])(
    'a module may have its own globalThis: %s',
    (declaration) => {
      const realm = {};
      vm.runInNewContext(`(function () { ${instrument(`${declaration} function f() {} f();`, mode)} })();`, realm);
      expect(realm.__pathwiseProfile()).toMatch(/"name":"f",.*"calls":1/);
    },
  );

  test('functions for other compilers are not touched', () => {
    const code = instrument('function f(x) { "worklet"; return () => x.y; } function g() { "use asm"; }', mode);
    expect(code).not.toMatch(/\.n\d+ \+= 1|\.see\(/);
  });

  test('what later tools match on is not touched', () => {
    const code = instrument('export function f() { return [process.env.MODE, import.meta.url, require("x")]; }', mode);
    expect(code).toContain('[process.env.MODE, import.meta.url, require("x")]');
  });

  test('TypeScript is counted as the JavaScript that it stands for', () => {
    const typed = `enum E { A = 1 << 2 } class C { constructor(private x: number) { type T = 1; if (this.x! > E.A) (this as C).x++; } } new C(5);`;
    const plain = 'class C { constructor(x) { if (this.x > E.A) this.x++; } }';
    const presets = [require.resolve('@babel/preset-typescript')];
    const { cwd } = project({ 'profile.json': record(typed, mode, { filename: 'lib.ts', presets }) });
    expect(consult(plain, 'profile.json', { cwd }).functions).toMatchObject([{ calls: 1, counts: [1, 1] }]);
  });

  test.each(['module', 'chunk'])(
    'a bundle instrumented at the %s stage speaks of its modules and of itself',
    async (stage) => {
      const lib = `${TWINS}export { busy, idle };`;
      const main = `import { busy, idle } from './lib.js';\nglobalThis.kept = [busy, idle];\n${WORKLOAD}`;
      const { cwd, at, node, write } = project({ 'lib.js': lib, 'main.js': main });
      const build = async (plugins) => {
        const bundle = await rollup({ input: at('main.js'), plugins, logLevel: 'silent' });
        return (await bundle.generate({ format: 'iife' })).output[0].code;
      };
      write('built.js', await build([rollupPlugin({ instrument: mode, stage })]));
      node(['built.js'], { PATHWISE_PROFILE: 'profile.json' });
      for (const [filename, code] of [
        ['lib.js', lib],
        ['dist/other.js', await build([])],
      ]) {
        const { functions } = consult(code, 'profile.json', { cwd, filename });
        expect(functions.slice(-2)).toMatchObject([{ calls: 50, counts: COUNTS, vouched: true }, { calls: 0 }]);
      }
    },
  );
});

test('a function is counted before its module has run', () => {
  const { cwd, node } = project({
    'a.mjs': instrument('import "./b.mjs"; export function early() {}', true, { filename: 'a.mjs' }),
    'b.mjs': 'import { early } from "./a.mjs"; early();',
  });
  node(['a.mjs'], { PATHWISE_PROFILE: 'profile.json' });
  expect(consult('function early() {}', 'profile.json', { cwd, filename: 'a.mjs' }).calls).toEqual([1]);
});

test('code that is instrumented already is left as it is', () => {
  const once = instrument(TWINS);
  expect(instrument(once)).toBe(once);
});

test.each(MODES)('the runtime writes what the command line would (%s)', (mode) => {
  const profile = record(`${TWINS + WORKLOAD} function größe() {}`, mode);
  expect(formatProfile(readOwnFormat(JSON.parse(profile)))).toBe(profile);
});
