const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { UNLIMITED_GROWTH, optimize } = require('../../tools/shared/compile');
const { printedBy } = require('./run-program');
const { recordCoverage } = require('./record-coverage');

function optimizeTrained(source, settings, training) {
  if (!training) return optimize(source, settings);
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'pathwise-pass-')));
  try {
    const { filename, profile } = recordCoverage(source, training, folder);
    return optimize(source, { ...settings, profile }, { filename });
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** `spy(x)` converts to `x` and logs each conversion. A result is put in a list, so that a string is shown with its quotes. */
const driver = (inputs) => `
  const spy = (value) => ({ valueOf: () => (console.log('valueOf', value), value) });
  for (const args of ${inputs}) {
    try { console.log([module.exports(...args)]); } catch (error) { console.log('threw', error.name ?? error); }
    console.log(args);
  }`;

/**
 * Optimises the function `subject`, with a profile of the calls in `training` if there are any, and expects the same
 * behaviour for `inputs`, the source of a list of argument lists. Returns the code on one line, and what `pass` reported.
 */
function runPass(pass, subject, inputs, { training, ...options } = {}) {
  const source = `module.exports = ${subject};\n`;
  const { code, report } = optimizeTrained(source, { maxGrowth: UNLIMITED_GROWTH, ...options }, training);
  const [before, after] = [source, code].map((text) => printedBy(text + driver(inputs), { module: {} }));
  expect(after).toEqual(before);
  const remarks = report.functions.flatMap((entry) => entry.remarks).filter((remark) => remark.pass === pass);
  const messages = (outcome) => remarks.filter((remark) => remark.outcome === outcome).map(({ message }) => message);
  return { code: code.replace(/\s+/g, ' '), applied: messages('applied'), refused: messages('refused') };
}

module.exports = { runPass };
