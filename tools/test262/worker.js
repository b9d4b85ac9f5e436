/** Judges one test: the optimised program must pass wherever a plain Babel print of it does. */
const { createHash } = require('node:crypto');
const { newFreeName } = require('../shared/free-names');
const { optimize, transform } = require('../shared/compile');
const { serve } = require('../shared/pool');
const { readCase } = require('./case');
const { execute } = require('./execute');

const hash = (text) => createHash('sha1').update(text).digest('base64');
const babelOptionsOf = ({ sourceType }) => ({ sourceType, comments: false });

async function runBaseline(testCase, task) {
  let code;
  try {
    code = transform(testCase.source, babelOptionsOf(testCase)).code;
  } catch {
    return { excluded: 'Babel does not parse it' };
  }
  const tally = { assertions: 0 };
  if (await execute(code, testCase, task, tally)) return { excluded: 'fails without the optimiser' };
  return { printed: hash(code), ...tally };
}

async function judge(code, testCase, baseline, task) {
  try {
    const name = newFreeName(testCase, code);
    if (name) return `${name} has lost its declaration`;
  } catch (error) {
    return `invalid output: ${error.message}`;
  }
  const tally = { assertions: 0 };
  const failure = await execute(code, testCase, task, tally);
  if (failure || tally.assertions === baseline.assertions) return failure;
  return `${tally.assertions} assertions ran, not ${baseline.assertions}`;
}

async function runOptimized(testCase, baseline, task) {
  let code, report;
  try {
    ({ code, report } = optimize(testCase.source, task.options, babelOptionsOf(testCase)));
  } catch (error) {
    return { broken: `internal fault: ${task.show ? error.stack : error.message.split('\n')[0]}`, skips: [] };
  }
  return {
    broken: hash(code) === baseline.printed ? undefined : await judge(code, testCase, baseline, task),
    skips: report.functions.filter(({ status }) => status === 'skipped').map(({ reason }) => reason),
    code: task.show ? code : undefined,
  };
}

serve(async (task) => {
  const testCase = readCase(task.file, task);
  if (testCase.excluded) return testCase;
  if (task.baselineOnly) return runBaseline(testCase, task);
  const input = hash(testCase.source);
  const baseline = task.cached?.input === input ? task.cached : { input, ...(await runBaseline(testCase, task)) };
  if (baseline.excluded) return { baseline, excluded: baseline.excluded };
  return { baseline, ...(await runOptimized(testCase, baseline, task)) };
});
