// Generated programs must behave the same before and after. `npm run fuzz` runs any number of them.
const { explainCases, tryCases } = require('../tools/fuzz/campaign');
const { drawCase } = require('../tools/fuzz/draw');
const { execute } = require('../tools/fuzz/execute');

const jobs = 2;

async function expectNoFailure(settings, seed, count) {
  const totals = await tryCases({ settings, seed, count, jobs, maxFailures: 5 });
  expect(totals.groups).toEqual({});
  expect(totals.compared).toBeGreaterThan(0.98 * count);
  expect(totals.fired).toBeGreaterThan(0.5 * totals.compared);
}

describe.each(['default', 'assume'])('%s mode', (mode) => {
  test('the optimiser fires in most programs, and changes the behaviour of none', () =>
    expectNoFailure({ mode }, 1, 300));

  test('speculation and guards aside, no call executes more multiplications, loads or calls than before', () =>
    expectNoFailure({ mode, countOperations: true }, 1001, 100));

  test('the trace shows what objects and arrays hold', () => {
    const traceOf = (value) => execute(`log(${value});`, { sourceType: 'script', assuming: mode === 'assume' }).trace;
    expect(traceOf('[1, { x: 2 }]')).not.toEqual(traceOf('[1, { x: 3 }]'));
  });

  test('a seed always gives the same case', () => {
    expect(drawCase(7, { mode })).toEqual(drawCase(7, { mode }));
    expect(drawCase(7, { mode }).source).not.toBe(drawCase(8, { mode }).source);
  });
});

describe('the trace', () => {
  const traceOf = (code) => execute(code, { sourceType: 'script', assuming: false }).trace;

  test.each([
    ['which error it is', '{ const e = Error(); log(e, e); }', 'log(Error(), Error());'],
    ["an error's fields", 'log(Object.assign(Error(), { x: 1 }));', 'log(Object.assign(Error(), { x: 2 }));'],
    ['which symbol it is', '{ const s = Symbol(); log(s, s); }', 'log(Symbol(), Symbol());'],
    ['which symbol a key is', '{ const s = Symbol(); log(s, { [s]: 1 }); }', 'log(Symbol(), { [Symbol()]: 1 });'],
    ["a function's properties", 'log(class { static x = 1; });', 'log(class { static x = 2; });'],
    ["a class's methods", 'log(class { m() {} });', 'log(class {});'],
    ['the last value of an undeclared global', 'x = 1;', 'x = 2;'],
    ["that of a strict script's `var`", "'use strict'; { var x = 1; }", "'use strict'; { var x = 2; }"],
    ['that of a `let`, after promise jobs', 'let x; (async () => (x = await 1))();', 'let x;'],
  ])('shows %s', (_, one, other) => expect(traceOf(one)).not.toEqual(traceOf(other)));

  test.each([
    ["the engine's wording", 'null.x;', 'undefined.y;'],
    ['source text', 'log(function () { return 1; });', 'log(function () { return 2; });'],
    ['what a running function was given', '(function f() { log(f); })(1);', '(function f() { log(f); })(2);'],
  ])('does not show %s', (_, one, other) => expect(traceOf(one)).toEqual(traceOf(other)));
});

describe('a planted fault is caught and shrunk', () => {
  test.each([
    ['invert-comparison', {}, /[<>]/],
    ['commute-product', {}, /\*/],
    ['let-to-var', {}, /for \(let/],
    ['finally-as-sequel', {}, /finally/],
    ['ignore-aliases', { mode: 'assume' }, /\.x/],
    ['copy-error', {}, /throw/],
    ['copy-symbol', {}, /Symbol\(/],
    ['drop-store-to-function', {}, /\.\w+ = /],
    ['drop-store-to-global', {}, /\w = /],
    ['multiply-in-vain', { countOperations: true }, /return/],
  ])('%s', async (plant, extra, culprit) => {
    // With no pass run, what is caught does not depend on what the optimiser makes of these programs.
    const settings = { plant, options: { passes: [], rewrite: 'profitable' }, ...extra };
    const { groups } = await tryCases({ settings, seed: 1, count: 500, maxFailures: 1 });
    expect(Object.keys(groups)).toEqual([expect.stringMatching(/different behaviour|more operations/)]);

    let shrunk;
    await explainCases(Object.values(groups)[0], { settings }, (result) => (shrunk = result));
    expect(shrunk.failure.message).toBe(Object.keys(groups)[0]);
    expect(shrunk.program.source).toMatch(culprit);
    expect(shrunk.program.source.length).toBeLessThan(Math.min(shrunk.originalSize, 300));
  });
});
