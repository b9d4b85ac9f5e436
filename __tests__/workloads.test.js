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

/** The cells of `plan` on V8, or on an engine that differs from it by `changes`. */
function measure(plan, effort, changes) {
  const script = `
    import { ENGINES } from './lib/engines.js';
    import { measure } from './lib/timing.js';
    const { plan, effort, changes } = JSON.parse(process.argv[1]);
    console.log(JSON.stringify(await measure({ ...ENGINES.v8, ...changes }, plan, effort, () => {})));`;
  const args = ['--input-type=module', '-e', script, JSON.stringify({ plan, effort, changes })];
  return JSON.parse(spawnSync(process.execPath, args, { cwd: BENCH }).stdout);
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
    const cells = measure(plan);
    fs.rmSync(folder, { recursive: true });
    expect(cells.map(({ error }) => error)).toEqual([
      undefined,
      undefined,
      expect.stringContaining('Wrong result'),
      expect.stringContaining('Error: planted'),
    ]);
  });

  test('counts collections that only some short turns have', () => {
    // Invented times: a run takes 1 ms, and a collection of 9 ms follows every second one, or every third in the variant.
    const runner = `
      import { serve } from './runners/serve.js';
      let period, runs = 0;
      function turn(budget) {
        const first = runs;
        let elapsed = 0;
        while (elapsed < budget) elapsed += ++runs % period ? 1 : 10;
        return elapsed / (runs - first);
      }
      await serve({ load: (files) => (period = files[1].endsWith('original.js') ? 2 : 3), turn, result: () => 0 });`;
    const engine = { command: [process.execPath, '--input-type=module', '-e', runner], turn: 1 };
    const [, variant] = measure([{ workload: 'invented', variants: ['leaner'] }], { launches: 1, rounds: 6 }, engine);
    expect(variant.speedUp).toBeCloseTo(5.5 / 4, 1);
  });

  test('names an unknown workload and the known ones', () => {
    const { status, stderr } = bench('tomm');
    expect(status).toBe(2);
    expect(stderr).toMatch(/Unknown workload "tomm".*toml/);
  });
});
