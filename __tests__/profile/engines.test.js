// Profiles recorded on real engines lead to the hot function being optimised, and its twin left alone.
const fs = require('node:fs');
const { describeWithBrowser, startBrowser } = require('./browser');
const { ROOT, consult, instrument, project } = require('./support');
const { TWINS, WORKLOAD, expectTwinsToldApart } = require('./twins');

const PROGRAM = TWINS + WORKLOAD;

test('on QuickJS', () => {
  const { cwd, node } = project({ 'built.js': instrument(PROGRAM) });
  const host = `
    const fs = require('node:fs');
    require(process.argv[1]).getQuickJS().then((engine) => {
      fs.writeFileSync('profile.json', engine.evalCode(fs.readFileSync('built.js', 'utf8') + ';__pathwiseProfile()'));
    });`;
  node(['-e', host, require.resolve('quickjs-emscripten', { paths: [ROOT] })]);
  expectTwinsToldApart(PROGRAM, 'profile.json', { cwd });
});

describe('on Node', () => {
  test.each(['built.cjs', 'built.mjs'])('%s writes its profile at exit', (file) => {
    const { cwd, node } = project({ [file]: instrument(`${PROGRAM}process.chdir('..'); process.exit();`) });
    node([file], { PATHWISE_PROFILE: 'new/profile.json' });
    expectTwinsToldApart(PROGRAM, 'new/profile.json', { cwd });
  });

  test.each(['built.cjs', 'built.mjs'])('%s does so on releases without getBuiltinModule', (file) => {
    const { node, read } = project({ [file]: instrument(PROGRAM), 'old.cjs': 'delete process.getBuiltinModule;' });
    node(['-r', './old.cjs', file], { PATHWISE_PROFILE: 'profile.json' });
    expect(read('profile.json')).toContain('"calls":50');
  });

  test('nothing is written unless it is asked for', () => {
    const { cwd, node } = project({ 'built.js': instrument(PROGRAM) });
    node(['built.js']);
    expect(fs.readdirSync(cwd)).toEqual(['built.js']);
  });

  test('a profile that cannot be written is reported, and the exit code stays', () => {
    const { spawn } = project({ 'built.js': instrument(PROGRAM) });
    const { status, stderr } = spawn(['built.js'], { PATHWISE_PROFILE: 'built.js/profile.json' });
    expect(stderr).toMatch(/cannot write the profile .*built\.js\/profile\.json/);
    expect(status).toBe(0);
  });

  test("the program's own exit listeners are counted, and one may end the process", () => {
    const { cwd, node } = project({
      'late.js': instrument(`${TWINS}process.on('exit', () => { ${WORKLOAD} });`),
      'abrupt.js': instrument(`${PROGRAM}process.on('exit', () => process.exit());`),
    });
    for (const name of ['late', 'abrupt']) {
      node([`${name}.js`], { PATHWISE_PROFILE: `${name}/` });
      expect(consult(TWINS, name, { cwd }).calls).toEqual([50, 0]);
    }
  });

  test.each([
    ['--runInBand', 'profile.json'],
    ['--maxWorkers=2', 'profile/'],
  ])('under Jest with %s, all test files add up', (flag, profile) => {
    const testFile = `test('counts', () => { const busy = require('./lib'); ${WORKLOAD} });`;
    const { cwd, node } = project({
      'package.json': '{ "jest": { "transform": {} } }',
      'lib.js': instrument(`${TWINS}module.exports = busy;`),
      ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`${name}.test.js`, testFile])),
    });
    node([require.resolve('jest/bin/jest'), flag, '--cacheDirectory=cache'], { PATHWISE_PROFILE: profile });
    expect(consult(TWINS, profile, { cwd }).calls).toEqual([150, 0]);
  });

  test('each process adds a file to a folder', () => {
    const { cwd, node } = project({ 'built.js': instrument(PROGRAM.replace('turn < 50', 'turn < 25')) });
    for (let run = 0; run < 2; run++) node(['built.js'], { PATHWISE_PROFILE: 'runs/' });
    expectTwinsToldApart(PROGRAM, 'runs', { cwd });
  });
});

describeWithBrowser('in Chromium', () => {
  let browser;
  beforeAll(async () => (browser = await startBrowser()));
  afterAll(() => browser?.close());

  test('from an instrumented build', async () => {
    const page = await browser.newPage();
    await browser.open(page, '/built.js', instrument(PROGRAM));
    const { cwd } = project({ 'profile.json': await page.evaluate('__pathwiseProfile()') });
    expectTwinsToldApart(PROGRAM, 'profile.json', { cwd });
  });

  test("from Playwright's coverage", async () => {
    const page = await browser.newPage();
    await page.coverage.startJSCoverage();
    await browser.open(page, '/assets/lib.js?v=3', PROGRAM);
    const { cwd } = project({ 'coverage.json': JSON.stringify(await page.coverage.stopJSCoverage()) });
    expectTwinsToldApart(PROGRAM, 'coverage.json', { cwd });
  });

  test('from the DevTools protocol', async () => {
    const page = await browser.newPage();
    const session = await page.context().newCDPSession(page);
    await session.send('Profiler.enable');
    await session.send('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
    await browser.open(page, '/lib.js', PROGRAM);
    const { cwd } = project({ 'coverage.json': JSON.stringify(await session.send('Profiler.takePreciseCoverage')) });
    expectTwinsToldApart(PROGRAM, 'coverage.json', { cwd });
  });
});
