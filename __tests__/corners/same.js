const { UNLIMITED_GROWTH, optimize, transform } = require('../../tools/shared/compile');
const { printedBy } = require('../support/run-program');

const SETTINGS = [{}, { rewrite: 'always', maxGrowth: UNLIMITED_GROWTH }, { rewrite: 'always', passes: [] }];

/** `hide` keeps a value from the optimiser, and `show` prints what a function returns or the kind of its error. */
const PRELUDE = `
  var log = console.log, hide = (value) => value;
  function show(run) { try { log(run()); } catch (error) { log('threw', error.name); } }`;

/**
 * Runs `body` as a function's, before and after it is optimised in several ways. Returns each way's output.
 * `syntax` are parser plugins, and `lowering` the Babel plugins that make such syntax run. Each output must
 * also print the same once `laterTool`, a function from text to text, has been over it.
 */
function expectSame(body, { options, syntax = [], lowering = [], laterTool } = {}) {
  const source = `(function () { ${body} })();`;
  const parserOpts = { plugins: syntax };
  const run = (code) => printedBy(PRELUDE + transform(code, { parserOpts, plugins: lowering }).code);
  const expected = run(source);
  expect(expected).not.toEqual([]);
  return SETTINGS.map((settings) => {
    const { code } = optimize(source, { ...settings, ...options }, { parserOpts });
    expect(run(code)).toEqual(expected);
    // With no pass run, the output may keep a shape of the input that the tool gets wrong.
    const allowed = laterTool && settings.passes ? [expected, run(laterTool(source))] : [expected];
    if (laterTool) expect(allowed).toContainEqual(run(laterTool(code)));
    return code;
  });
}

module.exports = { expectSame };
