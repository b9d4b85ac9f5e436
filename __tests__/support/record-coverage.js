const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const DRIVER = `
  const subject = require(process.argv[1]);
  for (const args of JSON.parse(process.argv[2])) subject(...args);`;

/**
 * Writes `code`, which exports a function, into `folder` and calls it with each argument list under
 * NODE_V8_COVERAGE. Returns the file's name and the profile's path.
 */
function recordCoverage(code, calls, folder) {
  const filename = path.join(folder, 'subject.js');
  const profile = path.join(folder, 'coverage');
  fs.writeFileSync(filename, code);
  execFileSync(process.execPath, ['-e', DRIVER, filename, JSON.stringify(calls)], {
    env: { ...process.env, NODE_V8_COVERAGE: profile },
  });
  return { filename, profile };
}

module.exports = { recordCoverage };
