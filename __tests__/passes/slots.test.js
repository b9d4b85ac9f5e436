const { PASS_NAMES } = require('../../dist/options');
const { runPass } = require('../support/run-pass');

const INPUTS = `[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12].map((kind) => [kind, spy(kind + 1)])`;
const NAMES = [...'abcdefghijkl'].map((letter) => `${letter}Part`);

const branchesOf = (use) =>
  NAMES.map((name, kind) => `if (kind === ${kind}) { const ${name} = x * ${kind}; ${use}([${name}, ${name}]); }`);
const cases = branchesOf('return ');
const compile = (body, options) =>
  runPass('slots', `function (kind, x) { ${body} }`, INPUTS, { rewrite: 'always', ...options }).code;
const declaredIn = (code) => new Set([...code.matchAll(/var (\w+)/g)].map(([, name]) => name));

test('the variables of separate branches become one', () => {
  expect(declaredIn(compile(cases.join('\n')))).toEqual(new Set(['tmp']));
});

test('a variable that gives a function its name keeps it', () => {
  const code = compile(`${cases.join('')} const twice = (y) => y * 2; return [twice.name, [x].map(twice)];`);
  expect(code).toMatch(/var tmp = .*var twice = y =>/);
});

test('a slot of two is named after both', () => {
  const kept = NAMES.map((name) => `const ${name} = x * x;`).join(' ');
  const later = `const first = x + 1, second = x + 2, third = x + 3; return [first, second, third, third, second, first];`;
  expect(compile(`${kept} console.log(${NAMES}); ${later}`)).toMatch(/aPart_first = x \+ 1/);
});

test.each([
  'if (kind > 10) second = first; else { second = x + 2; console.log(second); }',
  'if (kind === 9 || kind > 11) second = first; else { second = x + 2; console.log(second); }',
])('a copy within one slot leaves nothing behind: %s', (choice) => {
  const code = compile(
    `${cases.slice(0, 9).join('')} const first = x + 1; console.log(first, first); let second; ${choice} return [second, second];`,
  );
  expect(code).not.toMatch(/\b(\w+) = \1;|\{\}|else/);
});

test.each([
  ['in a small frame', cases.slice(0, 5), {}],
  ['with the pass off', cases, { passes: PASS_NAMES.filter((pass) => pass !== 'slots') }],
])('names stay %s', (_, branches, options) => {
  expect([...declaredIn(compile(branches.join('\n'), options))]).toEqual(NAMES.slice(0, branches.length));
});

test.each([
  [12, 12],
  [30, 1],
])('with no profile, %i variables of the source get %i names', (count, names) => {
  const branches = Array.from(
    { length: count },
    (_, i) => `if (kind === ${i}) { const v${i} = x * x; return [v${i}, v${i}]; }`,
  );
  const code = compile(`for (var step = 1; x < 9; ) x += step * 2; ${branches.join('')}`, { rewrite: undefined });
  expect(code).not.toContain('step');
  expect(declaredIn(code).size).toBe(names);
});

test.each([
  ['a later turn', 'for (var i = 0; i < 2; i++) { if (i) console.log(kept); BRANCHES var kept = x + i; }'],
  ['a handler', 'var kept = x + 1; try { BRANCHES null.x; } catch (error) { console.log(error.name, kept); }'],
  ['the code after a finalizer', 'var kept; try { kept = x + 1; } finally { BRANCHES } return kept;'],
  ['a reader that expects undefined', 'BRANCHES var kept; if (kind > 3) kept = x + 1; return kept;'],
])('a value lasts until %s', (_, body) => {
  const code = compile(body.replace('BRANCHES', branchesOf('console.log').join('\n')));
  expect(code).not.toMatch(/\bfPart\b/);
});
