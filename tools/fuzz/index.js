const os = require('node:os');
const { parseArgs } = require('node:util');
const {
  UsageError,
  parsePluginOptions,
  percent,
  printCounts,
  runCommand,
  showProgress,
  wholeNumber,
} = require('../shared/command');
const { explainCases, tryCases } = require('./campaign');
const { PLANTED_FAULTS } = require('./planted-faults');

const USAGE = `Usage: npm run fuzz -- [options]

  --seed S          the first program's seed; the next has S + 1 (default 1)
  --count N         programs to try (default 1000)
  --jobs N          processes to use (default: one for each core)
  --mode M          default, or assume: programs that keep the assumptions, under assume: 'all'
  --operations      also fail where a call executes more multiplications, loads or calls than before
  --options JSON    plugin options that override the drawn ones
  --shrink N        failures to shrink and print for each kind (default 1)
  --max-failures N  stop after this many (default 50)
  --show            print the one program of --seed and its output, unshrunk
  --plant FAULT     spoil the output on purpose: ${Object.keys(PLANTED_FAULTS).join(', ')}`;

function choice(name, value, allowed) {
  if (value === undefined || allowed.includes(value)) return value;
  throw new UsageError(`--${name} must be one of ${allowed.join(', ')}, but got "${value}".`);
}

function printCase({ program, code, failure, discarded, crash }, seed) {
  console.log(`\n======== seed ${seed}: ${crash ?? discarded ?? failure?.message ?? 'no difference'}`);
  if (crash) return;
  console.log(`${program.sourceType}, ${program.profile ?? 'no'} profile, options ${JSON.stringify(program.options)}`);
  if (program.passOrder !== undefined) console.log('The passes run in a shuffled order.');
  console.log(`-------- input\n${program.source}`);
  if (code !== undefined) console.log(`-------- output\n${code}`);
  if (failure) console.log(`-------- failure\n${failure.detail}`);
}

function printTotals({ tried, compared, fired, failed, passes, skips, discards, groups }) {
  printCounts('Programs in which a pass was applied:', passes);
  printCounts('Programs with a function skipped:', skips);
  printCounts('Discarded:', discards);
  const describe = ([group, seeds]) => [`${group} (seeds ${seeds.slice(0, 5).join(', ')})`, seeds.length];
  printCounts('Failures:', Object.fromEntries(Object.entries(groups).map(describe)));
  console.log(`\n${tried} programs, ${compared} compared, ${failed} failed`);
  console.log(`The optimiser fired in ${fired} (${percent(fired, compared)})`);
}

runCommand(USAGE, async () => {
  const text = (fallback) => ({ type: 'string', default: fallback });
  const { values } = parseArgs({
    options: {
      seed: text('1'),
      count: text('1000'),
      jobs: text(String(os.availableParallelism())),
      mode: text('default'),
      options: text('{}'),
      shrink: text('1'),
      'max-failures': text('50'),
      plant: { type: 'string' },
      operations: { type: 'boolean' },
      show: { type: 'boolean' },
    },
  });
  const settings = {
    mode: choice('mode', values.mode, ['default', 'assume']),
    plant: choice('plant', values.plant, Object.keys(PLANTED_FAULTS)),
    options: parsePluginOptions(values.options),
    countOperations: values.operations,
  };
  const run = { settings, jobs: wholeNumber('jobs', values.jobs) };
  const seed = wholeNumber('seed', values.seed, 0);
  const shrunkOfEachKind = wholeNumber('shrink', values.shrink, 0);
  if (values.show) {
    let isSound = true;
    await explainCases([seed], { ...run, action: 'show' }, (result) => {
      printCase(result, seed);
      isSound = !result.failure && !result.crash;
    });
    return isSound;
  }

  const count = wholeNumber('count', values.count);
  const maxFailures = wholeNumber('max-failures', values['max-failures']);
  const totals = await tryCases({ ...run, seed, count, maxFailures, onProgress: showProgress });
  await explainCases(
    Object.values(totals.groups).flatMap((seeds) => seeds.slice(0, shrunkOfEachKind)),
    run,
    printCase,
  );
  printTotals(totals);
  return totals.failed === 0;
});
