/** What the command-line tools have in common. */
const { resolveOptions } = require('../../dist/options');

class UsageError extends Error {}

function wholeNumber(name, text, least = 1) {
  if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
  throw new UsageError(`--${name} must be a whole number, ${least} or more, but got "${text}".`);
}

function parsePluginOptions(json) {
  try {
    const options = JSON.parse(json);
    resolveOptions(options);
    return options;
  } catch (error) {
    throw new UsageError(`--options must be the plugin's options in JSON. ${error.message}`);
  }
}

function percent(part, whole) {
  return `${(whole === 0 ? 0 : (100 * part) / whole).toFixed(1)}%`;
}

function tally(counts, key) {
  counts[key] = (counts[key] ?? 0) + 1;
}

function printCounts(title, counts) {
  const rows = Object.entries(counts).sort((a, b) => b[1] - a[1]);
  if (rows.length > 0) console.log(`\n${title}`);
  for (const [key, count] of rows) console.log(`${String(count).padStart(8)}  ${key}`);
}

function showProgress(done, total, failures) {
  if (done % 1000 === 0 && done < total) console.error(`${done} of ${total}, ${failures} failed`);
}

/** Runs `main`, which resolves to whether all is well. Exits with 1 for a failure and 2 for a bad command line. */
function runCommand(usage, main) {
  main().then(
    (ok) => (process.exitCode = ok ? 0 : 1),
    (error) => {
      const misused = error instanceof UsageError || error.code?.startsWith('ERR_PARSE_ARGS');
      console.error(misused ? `${error.message}\n\n${usage}` : error);
      process.exitCode = 2;
    },
  );
}

module.exports = { UsageError, parsePluginOptions, percent, printCounts, runCommand, showProgress, tally, wholeNumber };
