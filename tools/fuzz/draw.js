/** Turns a seed into a case: a program, the plugin's options and the kind of profile. */
const { PASS_NAMES } = require('../../dist/options');
const { UNLIMITED_GROWTH } = require('../shared/compile');
const { generateProgram } = require('./generate');
const { Random } = require('./random');

/** The passes that may make a run execute an operation which the original would not. */
const MAY_ADD_OPERATIONS = ['speculate', 'guards', 'dispatch', 'inline-methods', 'letters', 'builtins'];

const SHARE_SHUFFLED = 0.5;

function drawOptions(random) {
  const always = (options) => ({ rewrite: 'always', ...options });
  const somePasses = (share) => PASS_NAMES.filter(() => random.chance(share));
  return random.weighted([
    [2, () => ({})],
    [3, () => ({ maxGrowth: 5 })],
    [3, () => always()],
    [7, () => always({ maxGrowth: UNLIMITED_GROWTH })],
    [1, () => always({ maxGrowth: random.pick([0.01, 0.03, 0.5]) })],
    [1, () => always({ maxGrowth: 0 })],
    [3, () => always({ maxGrowth: 5, passes: somePasses(0.7) })],
    [1, () => always({ maxGrowth: 5, passes: somePasses(0.3) })],
    [0.5, () => always({ passes: [] })],
  ])();
}

/** `settings.options` override the drawn options. The program depends only on the seed and the mode. */
function drawCase(seed, { mode = 'default', countOperations = false, plant, options: overrides }) {
  const random = new Random(seed);
  const assuming = mode === 'assume';
  const program = generateProgram(random, { assuming });
  const profile = random.weighted([
    [6, undefined],
    [2, 'true'],
    [2, 'wrong'],
  ]);
  const options = { ...drawOptions(random), ...(assuming && { assume: 'all' }), ...overrides };
  if (countOperations)
    options.passes = (options.passes ?? PASS_NAMES).filter((name) => !MAY_ADD_OPERATIONS.includes(name));
  const passOrder = random.chance(SHARE_SHUFFLED) ? seed : undefined;
  // Without an `export`, a module's output must hold whether it is run as strict code or as sloppy.
  if (program.sourceType === 'module' && random.chance(0.5)) program.source += '\nexport {};';
  else if (program.sourceType === 'module') program.isSloppy = random.chance(0.5);
  return { seed, ...program, assuming, options, passOrder, profile, countOperations, plant, timeout: 2000 };
}

module.exports = { PASS_NAMES, drawCase };
