/** Runs many cases, groups the failures and shrinks the smallest of each group. */
const path = require('node:path');
const { tally } = require('../shared/command');
const { runPool } = require('../shared/pool');

function runCases(action, seeds, { settings, jobs = 1 }, onResult) {
  return runPool({
    workerFile: path.join(__dirname, 'worker.js'),
    execArgv: ['--max-semi-space-size=64'],
    tasks: seeds.map((seed) => ({ action, seed, settings })),
    jobs,
    timeout: action === 'shrink' ? 600_000 : 60_000,
    onResult: (result, { seed }) => onResult(result, seed),
  });
}

/**
 * Tries the seeds from `seed` on, until `count` are done or `maxFailures` have failed. `settings` go to `drawCase`.
 * Returns the totals; `groups` maps each kind of failure to its seeds, the smallest program first.
 */
async function tryCases({ seed, count, maxFailures = Infinity, onProgress, ...run }) {
  const totals = { tried: 0, compared: 0, fired: 0, failed: 0, passes: {}, skips: {}, discards: {} };
  const failures = [];
  const seeds = Array.from({ length: count }, (_, index) => seed + index);
  await runCases('try', seeds, run, ({ discarded, applied = [], skips = [], crash, group = crash, size = 0 }, seed) => {
    totals.tried++;
    onProgress?.(totals.tried, count, totals.failed);
    if (discarded) return tally(totals.discards, discarded);
    totals.compared++;
    if (applied.length > 0) totals.fired++;
    for (const pass of applied) tally(totals.passes, pass);
    for (const reason of skips) tally(totals.skips, reason);
    if (group) totals.failed = failures.push({ group, seed, size });
    return totals.failed < maxFailures;
  });
  const groups = {};
  for (const { group, seed } of failures.sort((a, b) => a.size - b.size || a.seed - b.seed))
    (groups[group] ??= []).push(seed);
  return { ...totals, groups };
}

/** Calls `onResult` with each case's program, output and failure: shrunk, unless `action` is 'show'. */
function explainCases(seeds, { action = 'shrink', ...run }, onResult) {
  return runCases(action, seeds, run, (result, seed) => void onResult(result, seed));
}

module.exports = { explainCases, tryCases };
