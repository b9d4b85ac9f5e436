// Real libraries, built through the plugin by the benchmark's own pipeline, which also installs them. Nothing is timed.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const BENCH = path.join(__dirname, '..', 'bench');
const VARIANTS = ['default', 'profiled', 'assume'];
const WORKLOADS = fs
  .readdirSync(path.join(BENCH, 'workloads'))
  .filter((file) => file.endsWith('.js') && !['index.js', 'inputs.js'].includes(file))
  .map((file) => path.basename(file, '.js'));

const bench = (...args) =>
  spawnSync(process.execPath, ['--max-semi-space-size=64', path.join(BENCH, 'speed.js'), ...args], {
    encoding: 'utf8',
  });

function check(...args) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'pathwise-workloads-'));
  try {
    const file = path.join(folder, 'results.json');
    const { status, stdout, stderr } = bench('--check', '--engines', 'v8', '--json', file, ...args);
    if (!fs.existsSync(file)) throw new Error(`The benchmark gave no results:\n${stdout}${stderr}`);
    return { status, ...JSON.parse(fs.readFileSync(file, 'utf8')) };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

describe('real libraries', () => {
  let results;
  beforeAll(() => {
    results = check('--variants', VARIANTS.join(), '--options', JSON.stringify({ onError: 'throw' }));
  }, 600_000);

  const digestOf = (workload, variant) =>
    results.runs.v8.find((cell) => cell.workload === workload && cell.variant === variant).digest;

  describe.each(WORKLOADS)('%s', (workload) => {
    test.each(VARIANTS)('builds as "%s" and gives the original result', (variant) => {
      const failures = results.failures.filter(
        (failure) => failure.workload === workload && failure.variant === variant,
      );
      expect(failures).toEqual([]);
      expect(results.builds[workload][variant].functions.optimized).toBeGreaterThan(0);
      expect(digestOf(workload, 'original')).toMatch(/^\d+:-?\d+$/);
      expect(digestOf(workload, variant)).toBe(digestOf(workload, 'original'));
    });
  });
});

describe('the benchmark', () => {
  test('fails when a build fails, and says which', () => {
    const { status, failures } = check('earcut', '--variants', 'round-trip', '--options', '{"maxGrowth":-1}');
    expect(status).toBe(1);
    expect(failures).toEqual([
      { workload: 'earcut', variant: 'round-trip', step: 'build', error: expect.stringContaining('maxGrowth') },
    ]);
  });

  test('notices a wrong result and a thrown error', () => {
    expect(bench('earcut', '--build-only', '--no-size', '--variants', 'control').status).toBe(0);
    const folder = fs.mkdtempSync(path.join(BENCH, '.work', 'planted-'));
    const bodies = { original: 'return 1', same: 'return 2 - 1', wrong: 'return 2', throws: 'throw Error("planted")' };
    for (const [name, body] of Object.entries(bodies)) {
      fs.writeFileSync(path.join(folder, `${name}.js`), `var workload = { prepare() {}, run() { ${body}; } };`);
    }
    const plan = [{ workload: path.basename(folder), variants: ['same', 'wrong', 'throws'] }];
    const script = `
      import { ENGINES } from './lib/engines.js';
      import { measure } from './lib/timing.js';
      console.log(JSON.stringify(await measure(ENGINES.v8, JSON.parse(process.argv[1]), undefined, () => {})));`;
    const { stdout } = spawnSync(process.execPath, ['--input-type=module', '-e', script, JSON.stringify(plan)], {
      cwd: BENCH,
    });
    fs.rmSync(folder, { recursive: true });
    expect(JSON.parse(stdout).map(({ error }) => error)).toEqual([
      undefined,
      undefined,
      expect.stringContaining('Wrong result'),
      expect.stringContaining('Error: planted'),
    ]);
  });

  test('names an unknown workload and the known ones', () => {
    const { status, stderr } = bench('tomm');
    expect(status).toBe(2);
    expect(stderr).toMatch(/Unknown workload "tomm".*toml/);
  });
});
