/** Judges one case: runs it, optimises it, runs the output and compares. */
const { optimize, transform } = require('../shared/compile');
const { withCounters } = require('../shared/count-operations');
const { newFreeName } = require('../shared/free-names');
const { execute } = require('./execute');
const { withPassOrder } = require('./pass-order');
const { PLANTED_FAULTS } = require('./planted-faults');
const { withProfile } = require('./profiles');

const DIFFERENT = 'different behaviour';
const BOUNDED_OPERATIONS = ['*', 'load', 'call'];

/** Without the names, numbers and paths, so that one fault has one message. */
function generalize(message) {
  const firstLine = message.split('\n')[0].replace(/^(\S*program\.js|unknown file): /, '');
  return firstLine.replace(/(["'`]).*?\1|\bmain\b|\b(?:fn|gen|read|apply)\d+\b/g, '…').replace(/\d+/g, 'N');
}

function compile(program) {
  const { source, sourceType, options, plant } = program;
  const { code, report } = withProfile(program, ({ profile, filename }) =>
    withPassOrder(program.passOrder, () => optimize(source, { ...options, profile }, { sourceType, filename })),
  );
  return { report, code: plant ? transform(code, { sourceType, plugins: [PLANTED_FAULTS[plant]] }).code : code };
}

function firstDifference(before, after) {
  let index = 0;
  while (index < before.length && before[index] === after[index]) index++;
  if (index === before.length && index === after.length) return undefined;
  const lines = before.slice(Math.max(0, index - 3), index).map((line) => `          ${line}`);
  return [...lines, `expected: ${before[index] ?? '(the end)'}`, `received: ${after[index] ?? '(the end)'}`].join('\n');
}

/** The operations executed up to the end of each call of the program's main function, one entry for each call. */
function operationsByCall(code, program) {
  const counted = withCounters(code, { sourceType: program.sourceType });
  const calls = [];
  function afterCall() {
    calls.push({ ...counted.counts });
    for (const kind of BOUNDED_OPERATIONS) counted.counts[kind] = 0;
  }
  execute(counted.code, { ...program, globals: { ...counted.globals, afterCall } });
  return calls;
}

function addedOperations(program, code) {
  const [before, after] = [program.source, code].map((text) => operationsByCall(text, program));
  for (const [call, counts] of after.entries()) {
    const kind = BOUNDED_OPERATIONS.find((name) => counts[name] > before[call]?.[name]);
    if (kind)
      return {
        message: `more operations of kind ${kind}`,
        detail: `call ${call}: ${before[call][kind]} before, ${counts[kind]} after`,
      };
  }
  return undefined;
}

function judgeOutput(program, code, before) {
  let after;
  try {
    after = execute(code, program);
    // On a busy machine a time-out proves little.
    if (after.runaway && program.timeout > 500) after = execute(code, { ...program, timeout: 2 * program.timeout });
  } catch (error) {
    return { message: `invalid output: ${generalize(error.message)}`, detail: error.message };
  }
  const detail = firstDifference(before.trace, after.trace) ?? (after.runaway && 'the output does not end');
  if (detail) return { message: DIFFERENT, detail };
  const name = newFreeName(program, code);
  if (name) return { message: 'a name has lost its declaration', detail: name };
  return program.countOperations ? addedOperations(program, code) : undefined;
}

/**
 * Returns `{ discarded }` for a program that is no fair test. Otherwise returns the output's `code`, the passes that
 * were `applied`, the reasons for `skips`, and `failure: { message, detail }` if there is one.
 */
function check(program) {
  let before, code, report;
  try {
    before = execute(program.source, program);
  } catch (error) {
    return { discarded: `invalid program: ${generalize(error.message)}` };
  }
  if (before.runaway) return { discarded: 'the original hits a limit of time, stack or trace' };
  try {
    ({ code, report } = compile(program));
  } catch (error) {
    return {
      failure: { message: `internal fault: ${generalize(error.message)}`, detail: (error.cause ?? error).stack },
    };
  }
  const withStatus = (wanted) => report.functions.filter(({ status }) => status === wanted);
  const remarks = withStatus('optimized').flatMap((entry) => entry.remarks);
  return {
    code,
    applied: [...new Set(remarks.filter(({ outcome }) => outcome === 'applied').map(({ pass }) => pass))],
    skips: [...new Set(withStatus('skipped').map(({ reason }) => generalize(reason)))],
    failure: judgeOutput(program, code, before),
  };
}

module.exports = { check };
