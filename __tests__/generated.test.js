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

describe('a planted fault is caught and shrunk', () => {
  test.each([
    ['invert-comparison', {}, /[<>]/],
    ['commute-product', {}, /\*/],
    ['let-to-var', {}, /for \(let/],
    ['finally-as-sequel', {}, /finally/],
    ['ignore-aliases', { mode: 'assume' }, /\.x/],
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
