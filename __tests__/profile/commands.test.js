// `pathwise profile` and `pathwise merge`, and what `optimize` does for a recording build.
const childProcess = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, consult, instrument, project, record } = require('./support');
const { COUNTS, TWINS, WORKLOAD, expectTwinsToldApart } = require('./twins');

const CLI = path.join(ROOT, require('../../package.json').bin.pathwise);
const PROGRAM = TWINS + WORKLOAD;

/** Node's arguments for running the command line in a folder of the project. */
const inFolder = (folder) => ['-e', `process.chdir('${folder}'); require(process.argv[1]);`, CLI];
const pathsOf = (profile) => JSON.parse(profile).files.map((file) => file.path);

describe('profile', () => {
  test('records the processes that a command starts, and leaves it its output', () => {
    const { cwd, node, read } = project({
      'lib.js': PROGRAM.replace('turn < 50', 'turn < 25'),
      'main.js': `require('./lib'); require('child_process').fork('lib.js'); console.log(process.argv.slice(2).join());`,
    });
    expect(node([CLI, 'profile', '-o', 'out/p.json', '--', 'node', 'main.js', '-o', '$HOME; x'])).toBe('-o,$HOME; x\n');
    expect(read('out/p.json')).not.toContain(path.basename(cwd));
    expectTwinsToldApart(PROGRAM, 'out/p.json', { cwd });
  });

  test("records the same when Node's compile cache is warm", () => {
    const { at, node, read } = project({ 'lib.js': PROGRAM, 'main.js': "require('./lib');" });
    const cache = { NODE_COMPILE_CACHE: at('cache') };
    node([CLI, 'profile', '-o', 'cold.json', '--', 'node', 'main.js']);
    node(['main.js'], cache);
    node([CLI, 'profile', '-o', 'warm.json', '--', 'node', 'main.js'], cache);
    expect(read('warm.json')).toBe(read('cold.json'));
  });

  test('takes the counts and checks of an instrumented build', () => {
    const { cwd, node, read } = project({ 'built.js': instrument(PROGRAM, 'check') });
    node([CLI, 'profile', '-o', 'p.json', '--', 'node', 'built.js']);
    expect(read('p.json')).toBe(record(PROGRAM, 'check'));
    expect(consult(PROGRAM, 'p.json', { cwd }).of('busy').vouched).toBe(true);
  });

  test('counts an instrumented build once, though it has a source map', () => {
    const { cwd, node } = project({ 'src/lib.js': PROGRAM });
    node([CLI, 'optimize', 'src', '-o', 'out', '--instrument', '--source-map']);
    node([CLI, 'profile', '-o', 'p.json', '--', 'node', 'out/lib.js']);
    expect(consult(PROGRAM, 'p.json', { cwd, filename: 'src/lib.js' }).of('busy')).toMatchObject({
      calls: 50,
      counts: COUNTS,
    });
  });

  test('does not take the map of a built file for that of its source', () => {
    const { node, read } = project({ 'src/lib.js': PROGRAM });
    node([CLI, 'profile', '-o', 'first.json', '--', 'node', 'src/lib.js']);
    node([CLI, 'optimize', 'src', '-o', 'out', '--profile', 'first.json', '--source-map']);
    node([CLI, 'profile', '-o', 'second.json', '--', 'node', 'src/lib.js']);
    expect(read('second.json')).toBe(read('first.json'));
  });

  test.each([
    ['fails', ['node', '-e', 'process.exit(3)'], 3, /failed with exit code 3/],
    ['does not exist', ['./no-such-command'], 127, /cannot run \.\/no-such-command/],
    ['is below a file', ['./empty.js/run'], 127, /cannot run \.\/empty\.js\/run/],
    ['runs no function', ['node', 'empty.js'], 1, /no function was recorded/],
  ])('keeps the old profile when the command %s', (_, command, exitCode, message) => {
    const { spawn, read } = project({ 'p.json': 'old', 'empty.js': '' });
    const { status, stderr } = spawn([CLI, 'profile', '-o', 'p.json', '--', ...command]);
    expect(stderr).toMatch(message);
    expect([status, read('p.json')]).toEqual([exitCode, 'old']);
  });

  test('names a file that a hook has transformed, and calls none of its functions never run', () => {
    const { cwd, spawn } = project({
      'lib.js': 'function kept() {}\nfunction changed() { return 1; }\nmodule.exports = () => kept(changed());',
      'main.js': `
        require('./lib');
        const text = require('fs').readFileSync('lib.js', 'utf8').replace('1', '1000');
        new module.constructor()._compile(text + 'module.exports();', require.resolve('./lib'));`,
    });
    const { stderr } = spawn([CLI, 'profile', '-o', 'p.json', '--', 'node', 'main.js']);
    expect(stderr).toMatch(/left out functions that ran in 1 file .*: lib\.js\n.*jest --coverage/);
    const { of } = consult(fs.readFileSync(path.join(cwd, 'lib.js'), 'utf8'), 'p.json', { cwd });
    expect([of('kept').calls, of('changed').calls]).toEqual([1, undefined]);
  });

  test('a file outside the project is named from its package, past a manifest that only sets the type', () => {
    const { node, read } = project({
      'node_modules/dep/package.json': '{"name":"dep","main":"cjs/index.js"}',
      'node_modules/dep/cjs/package.json': '{"type":"commonjs"}',
      'node_modules/dep/cjs/index.js': PROGRAM,
      'app/index.js': "(() => require('dep'))();",
    });
    node([...inFolder('app'), 'profile', '-o', 'p.json', '--', 'node', 'index.js']);
    expect(pathsOf(read('app/p.json'))).toEqual(['dep/cjs/index.js', 'index.js']);
  });

  test('keeps the dependencies of another workspace, but no tool that is installed elsewhere', () => {
    const { node, read } = project({
      'global/node_modules/tool/index.js': '(() => require(process.cwd()))();',
      'lib/index.js': "require('dep');",
      'lib/node_modules/dep/package.json': '{"name":"dep"}',
      'lib/node_modules/dep/index.js': PROGRAM,
      'app/index.js': "(() => require('../lib'))();",
    });
    node([...inFolder('app'), 'profile', '-o', 'p.json', '--', 'node', '../global/node_modules/tool']);
    expect(pathsOf(read('app/p.json'))).toEqual(['dep/index.js', 'index.js']);
  });

  test('does not call never run what ran in a terminated worker', () => {
    const code = `${TWINS}
      const { Worker, parentPort } = require('worker_threads');
      if (parentPort) { busy(''); parentPort.on('message', Object).postMessage(0); }
      else new Worker(__filename).on('message', function () { this.terminate(); });`;
    const { cwd, node } = project({ 'built.js': instrument(code) });
    node([CLI, 'profile', '-o', 'p.json', '--', 'node', 'built.js']);
    expect(consult(code, 'p.json', { cwd }).calls).toEqual([undefined, 0, 1]);
  });

  test.each(['out', 'new/', 'lib.js/p.json'])('refuses the output %s before it runs anything', (output) => {
    const { spawn } = project({ 'out/file': '', 'lib.js': 'console.log("ran")' });
    const { status, stdout, stderr } = spawn([CLI, 'profile', '-o', output, '--', 'node', 'lib.js']);
    expect(stderr).toContain(`cannot write ${output}`);
    expect([status, stdout]).toEqual([1, '']);
  });

  test('keeps the recording if it cannot be saved', () => {
    const { cwd, node, spawn } = project({ 'lib.js': `${PROGRAM}require('fs').mkdirSync('p.json');` });
    const { status, stderr } = spawn([CLI, 'profile', '-o', 'p.json', '--', 'node', 'lib.js'], { TMPDIR: cwd });
    expect(status).toBe(1);
    node([CLI, 'merge', /pathwise merge "(.*)" -o/.exec(stderr)[1], '-o', 'saved.json']);
    expect(consult(PROGRAM, 'saved.json', { cwd }).calls).toEqual([50, 0]);
  });

  test('a kept recording gives the profile that would have been saved', () => {
    const { cwd, node, spawn, read } = project({
      'src/lib.js': PROGRAM,
      'block.js': "require('fs').mkdirSync('p.json');",
    });
    const tool = project({ 'node_modules/tool/index.js': '(() => {})();' }).at('node_modules/tool');
    const command = ['node', '-r', tool, 'out/lib.js'];
    node([CLI, 'optimize', 'src', '-o', 'out', '--instrument', '--source-map']);
    node([CLI, 'profile', '-o', 'direct.json', '--', ...command]);
    const blocked = command.toSpliced(1, 0, '-r', './block.js');
    const { stderr } = spawn([CLI, 'profile', '-o', 'p.json', '--', ...blocked], { TMPDIR: cwd });
    node([CLI, 'merge', /pathwise merge "(.*)" -o/.exec(stderr)[1], '-o', 'saved.json']);
    expect(read('saved.json')).toBe(read('direct.json'));
  });

  (process.platform === 'win32' ? describe.skip : describe)('after Ctrl-C has killed a wrapper', () => {
    async function interrupt(handler) {
      const made = project({
        'p.json': 'old',
        'lib.js': `${PROGRAM}${handler}; setTimeout(Object, 20000); console.log('ready');`,
        'node_modules/wrapper.js': `
          process.once('SIGINT', function die() { process.kill(process.pid, 'SIGINT'); });
          require('child_process').fork('lib.js');`,
      });
      const args = [CLI, 'profile', '-o', 'p.json', '--', 'node', 'node_modules/wrapper.js'];
      const env = { ...process.env, TMPDIR: made.cwd };
      const child = childProcess.spawn(process.execPath, args, { cwd: made.cwd, env, detached: true });
      await once(child.stdout, 'data');
      // A terminal signals the whole group.
      process.kill(-child.pid, 'SIGINT');
      const [status] = await once(child, 'exit');
      return { ...made, status };
    }

    test('waits for the server, and keeps the old profile if that writes nothing', async () => {
      const [slow, silent] = await Promise.all(
        ["process.on('SIGINT', () => setTimeout(process.exit, 800))", ''].map(interrupt),
      );
      expect([slow.status, consult(TWINS, 'p.json', slow).calls]).toEqual([0, [50, 0]]);
      expect([silent.status, silent.read('p.json')]).toEqual([130, 'old']);
    }, 30000);
  });
});

describe('optimize', () => {
  test('warns that it adds no checks to a file that counts already', () => {
    const { spawn } = project({ 'in/counted.js': instrument(PROGRAM), 'in/checked.js': instrument(PROGRAM, 'check') });
    const { stderr } = spawn([CLI, 'optimize', 'in', '-o', 'out', '--check', '--quiet']);
    expect(stderr).toMatch(/^pathwise: warning: in.counted\.js: .*no checks were added.*\n$/);
  });
});

test('explain does not write its page over the profile', () => {
  const { spawn, read } = project({ 'lib.js': PROGRAM, 'p.json': record(PROGRAM) });
  const { status, stderr } = spawn([CLI, 'explain', 'lib.js', '-o', 'p.json', '--profile', 'p.json']);
  expect(stderr).toMatch(/would overwrite .*p\.json/);
  expect([status, read('p.json')]).toEqual([2, record(PROGRAM)]);
});

describe('merge', () => {
  test('adds up formats, in any order, and may write over an input', () => {
    const { cwd, node, read } = project({ 'lib.js': PROGRAM, 'own.json': record(PROGRAM) });
    node(['lib.js'], { NODE_V8_COVERAGE: 'coverage' });
    node([CLI, 'merge', 'coverage', 'own.json', '-o', 'other.json']);
    node([CLI, 'merge', 'own.json', 'coverage', '-o', 'own.json']);
    expect(read('own.json')).toBe(read('other.json'));
    expect(consult(PROGRAM, 'own.json', { cwd }).functions).toMatchObject([
      { calls: 100, counts: COUNTS.map((count) => 2 * count) },
      { calls: 0 },
    ]);
  });

  test('keeps every failed site', () => {
    const code = (name) =>
      `function f(o) { return o.a + o.b + o.c; } f(Object.defineProperty({}, '${name}', { get: Date.now }));`;
    const { cwd, node } = project({ 'a.json': record(code('a'), 'check'), 'c.json': record(code('c'), 'check') });
    node([CLI, 'merge', 'a.json', 'c.json', '-o', 'p.json']);
    expect(consult(code('a'), 'p.json', { cwd }).of('f').failed).toEqual(['o.a', 'o.c']);
  });

  test('does not vouch for a function that only an unchecked run entered', () => {
    const code = 'function f(o) { return o.a + o.a; } function g(o) { return o.b; } g({});';
    const { cwd, node } = project({ 'checked.json': record(code, 'check'), 'plain.json': record(`${code} f({});`) });
    node([CLI, 'merge', 'checked.json', 'plain.json', '-o', 'p.json']);
    expect(consult(code, 'p.json', { cwd }).functions).toMatchObject([
      { name: 'f', calls: 1, vouched: false },
      { name: 'g', calls: 2, vouched: true },
    ]);
  });

  test('names the files whose source is gone', () => {
    const { at, node, spawn } = project({ 'lib.js': PROGRAM, 'own.json': record(PROGRAM) });
    node(['lib.js'], { NODE_V8_COVERAGE: 'coverage' });
    fs.rmSync(at('lib.js'));
    expect(spawn([CLI, 'merge', 'coverage', 'own.json', '-o', 'p.json']).stderr).toMatch(/left out 1 file .*lib\.js/);
  });

  test('keeps the old output when an input is bad', () => {
    const { spawn, read } = project({ 'good.json': record(PROGRAM), 'bad.json': '{"result":[', 'p.json': 'old' });
    const { status, stderr } = spawn([CLI, 'merge', 'good.json', 'bad.json', '-o', 'p.json']);
    expect(stderr).toMatch(/bad\.json: it is cut off/);
    expect([status, read('p.json')]).toEqual([1, 'old']);
  });
});

test.each([
  ['profile', ['--', 'node'], /-o/],
  ['profile', ['-o', 'p.json'], /command to run/],
  ['merge', ['-o', 'p.json'], /at least one profile/],
  ['merge', ['a.json', '--bogus'], /--bogus/],
])('%s %j is a usage error', async (name, args, message) => {
  const error = jest.spyOn(console, 'error').mockImplementation(() => {});
  expect(await require(`../../dist/cli/${name}`).run(args)).toBe(2);
  expect(error.mock.calls[0][0].split('\n')[0]).toMatch(message);
  error.mockRestore();
});
