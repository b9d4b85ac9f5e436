const { createHash } = require('node:crypto');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { parseArgs } = require('node:util');
const {
  UsageError,
  parsePluginOptions,
  percent,
  printCounts,
  runCommand,
  showProgress,
  tally,
  wholeNumber,
} = require('../shared/command');
const { runPool } = require('../shared/pool');

const USAGE = `Usage: npm run test262 -- PATH [filter] [options]

  PATH            a checkout of test262
  filter          run only the tests whose path contains this text
  --built-ins     run the tests of the standard library, not those of the language
  --jobs N        processes to use (default: one for each core)
  --sample N      run N tests, spread evenly over the selection
  --strict        run in strict mode the tests that allow both modes (default: sloppy)
  --options JSON  plugin options, on top of rewrite: 'always'
  --show          print the output, or the stack of the fault, for each broken test`;

const LANGUAGE_SUITES = ['test/language', 'test/annexB/language'];
const BUILT_IN_SUITES = ['test/built-ins', 'test/annexB/built-ins'];

function findTests(root, suites, filter) {
  for (const folder of ['harness', ...suites]) {
    if (!fs.existsSync(path.join(root, folder))) {
      throw new UsageError(`${root} is not a checkout of test262: it has no ${folder}.`);
    }
  }
  const names = suites
    .flatMap((suite) =>
      fs.readdirSync(path.join(root, suite), { recursive: true }).map((name) => path.join(suite, name)),
    )
    .filter((name) => name.endsWith('.js') && !name.includes('_FIXTURE') && name.includes(filter));
  if (names.length === 0) throw new UsageError(`No test has "${filter}" in its path.`);
  return names.sort();
}

function spreadSample(items, size) {
  if (size >= items.length) return items;
  return Array.from({ length: size }, (_, index) => items[Math.floor((index * items.length) / size)]);
}

/** The results without the optimiser, which depend only on the test's text, Node, Babel and the runner. */
function openBaselineCache(mode) {
  const runner = createHash('sha1')
    .update(fs.readFileSync(require.resolve('./execute')))
    .digest('hex')
    .slice(0, 8);
  const versions = `${process.version}-${require('@babel/core/package.json').version}-${runner}`;
  const file = path.join(os.tmpdir(), `pathwise-test262-${versions}-${mode}.json`);
  const read = () => (fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : {});
  const entries = read();
  function save() {
    fs.writeFileSync(`${file}.${process.pid}`, JSON.stringify({ ...read(), ...entries }));
    fs.renameSync(`${file}.${process.pid}`, file);
  }
  return { entries, save };
}

runCommand(USAGE, async () => {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      'built-ins': { type: 'boolean', default: false },
      jobs: { type: 'string', default: String(os.availableParallelism()) },
      sample: { type: 'string' },
      options: { type: 'string', default: '{}' },
      strict: { type: 'boolean', default: false },
      show: { type: 'boolean', default: false },
    },
  });
  if (positionals.length < 1 || positionals.length > 2) throw new UsageError('Give the path of a test262 checkout.');
  const root = path.resolve(process.env.INIT_CWD ?? '.', positionals[0]);
  const sampleSize = values.sample ? wholeNumber('sample', values.sample) : Infinity;
  const suites = values['built-ins'] ? BUILT_IN_SUITES : LANGUAGE_SUITES;
  const names = spreadSample(findTests(root, suites, positionals[1] ?? ''), sampleSize);
  const { strict, show } = values;
  const common = { root, strict, show, options: { rewrite: 'always', ...parsePluginOptions(values.options) } };
  const cache = openBaselineCache(strict ? 'strict' : 'sloppy');

  const [exclusions, skipReasons] = [{}, {}];
  let [done, counted, broken, compiledWhole] = [0, 0, 0, 0];
  const run = (tasks, onResult) =>
    runPool({
      workerFile: path.join(__dirname, 'worker.js'),
      execArgv: ['--experimental-vm-modules', '--no-warnings', '--max-semi-space-size=64'],
      tasks,
      jobs: wholeNumber('jobs', values.jobs),
      timeout: 120_000,
      onResult,
    });
  function judge(result, { name }) {
    showProgress(++done, names.length, broken);
    if (result.baseline) cache.entries[name] = result.baseline;
    if (done % 2000 === 0) cache.save();
    if (result.excluded) return tally(exclusions, result.excluded);
    counted++;
    if (result.skips?.length === 0) compiledWhole++;
    for (const reason of new Set(result.skips)) tally(skipReasons, reason);
    if (result.broken) {
      broken++;
      console.log(`BROKEN ${name}\n  ${result.broken}${result.code ? `\n${result.code}\n` : ''}`);
    }
  }
  const crashed = [];
  await run(
    names.map((name) => ({ ...common, name, file: path.join(root, name), cached: cache.entries[name] })),
    (result, task) => (result.crash ? crashed.push({ ...task, baselineOnly: true, ...result }) : judge(result, task)),
  );
  // A crash is ours only if the test does not bring Node down by itself.
  await run(crashed, (result, task) =>
    judge(result.crash ? { excluded: 'crashes Node without the optimiser' } : { broken: task.crash }, task),
  );
  cache.save();

  printCounts('Not counted:', exclusions);
  printCounts('Tests with a function skipped, by reason:', skipReasons);
  console.log(`\n${names.length} tests, ${counted} counted, ${broken} broken`);
  console.log(`${compiledWhole} (${percent(compiledWhole, counted)}) of the counted tests have no function skipped`);
  return broken === 0;
});
