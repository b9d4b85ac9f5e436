const babel = require('@babel/core');
const pathwise = require('../../dist');
const rollupPlugin = require('../../dist/rollup');

const build = (options) => babel.transformSync('', { configFile: false, plugins: [[pathwise, options]] });

test.each([
  [{ maxgrowth: 1 }, /unknown option "maxgrowth".*maxGrowth/],
  [{ stage: 'chunk' }, /unknown option "stage"/],
  [{ maxGrowth: -1 }, /"maxGrowth" must be a number that is 0 or more, but got -1/],
  [{ maxGrowth: NaN }, /"maxGrowth".*NaN/],
  [{ maxGrowth: '0.1' }, /"maxGrowth".*'0.1'/],
  [{ assume: ['pureGetters'] }, /"assume".*'plainProperties', 'pureCoercion', 'standardBuiltins'.*'pureGetters'/],
  [{ passes: ['magic'] }, /"passes".*'split'.*'magic'/],
  [{ rewrite: true }, /"rewrite" must be one of 'profitable', 'always'/],
  [{ onError: 'ignore' }, /"onError" must be one of 'skip', 'throw'/],
  [{ instrument: 'yes' }, /"instrument" must be one of false, true, 'check'/],
  [{ profile: '' }, /"profile" must be the path of a profile/],
  [{ profile: 'no-such-profile.json' }, /no-such-profile\.json/],
  [{ stringifiedBy: ['run()'] }, /"stringifiedBy" must be a list of callee names/],
])('Babel refuses %p', (options, message) => {
  expect(() => build(options)).toThrow(message);
});

test.each([
  [{ stage: 'bundle' }, /"stage" must be one of 'module', 'chunk'/],
  [{ include: 3 }, /"include" must be a glob/],
  [{ exclud: [] }, /unknown option "exclud".*exclude/],
  ['fast', /the options must be an object/],
])('the Rollup plugin refuses %p', (options, message) => {
  expect(() => rollupPlugin(options)).toThrow(message);
});

test('an instrumented build does not need the profile that it is about to record', () => {
  expect(build({ instrument: true, profile: 'no-such-profile.json' }).code).toContain('__pathwiseProfile');
});
