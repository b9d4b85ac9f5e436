/** Profiles for a generated program: a true one in our own format, and one of invented V8 block counts. */
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const t = require('@babel/types');
const { optimize, parse } = require('../shared/compile');
const { execute } = require('./execute');
const { Random } = require('./random');

const COUNTS = [0, 0, 1, 1, 2, 10, 1000, 1e6, 2 ** 31];
const COUNTED_PARTS = ['consequent', 'alternate', 'body', 'cases', 'handler', 'finalizer'];

function trueProfile(program, filename) {
  const { code } = optimize(program.source, { instrument: true }, { filename, sourceType: program.sourceType });
  return execute(code, program).global.__pathwiseProfile?.();
}

/** The counts contradict the run and each other: an arm may run more often than its `if`. */
function wrongProfile({ source, sourceType, seed }, filename) {
  const random = new Random(seed);
  const rangeOf = ({ start, end }, count = random.pick(COUNTS)) => ({ startOffset: start, endOffset: end, count });
  const entry = (functionName, range) => ({ functionName, isBlockCoverage: true, ranges: [range] });
  const functions = [entry('', rangeOf({ start: 0, end: source.length }, 1))];
  const enclosing = [functions[0]];
  t.traverse(parse(source, { sourceType }).program, {
    enter(node, ancestors) {
      const { node: parent, key } = ancestors.at(-1) ?? {};
      const isArm =
        COUNTED_PARTS.includes(key) && (t.isStatement(parent) || t.isConditional(parent)) && !t.isBlock(parent);
      if (t.isFunction(node)) {
        const calls = random.chance(0.1) ? 0 : random.pick(COUNTS.filter(Boolean));
        enclosing.push(entry(node.id?.name ?? '', rangeOf(node, calls)));
        functions.push(enclosing.at(-1));
      } else if (isArm || (key === 'right' && t.isLogicalExpression(parent))) {
        enclosing.at(-1).ranges.push(rangeOf(node));
      }
    },
    exit: (node) => t.isFunction(node) && enclosing.pop(),
  });
  return JSON.stringify({ result: [{ scriptId: '1', url: pathToFileURL(filename).href, functions }] });
}

let folder;
let profilesWritten = 0;

/** Calls `compile({ profile, filename })` while the program's profile, if it has one, is on disk. */
function withProfile(program, compile) {
  if (!program.profile) return compile({});
  if (!folder) {
    folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'pathwise-fuzz-')));
    process.on('exit', () => fs.rmSync(folder, { recursive: true }));
  }
  const [filename, profile] = ['program.js', 'profile.json'].map((name) => path.join(folder, name));
  fs.writeFileSync(filename, program.source);
  const text = (program.profile === 'true' ? trueProfile : wrongProfile)(program, filename);
  if (text === undefined) return compile({});
  // The plugin keeps a profile until its file changes, and a clock may be too coarse to show that.
  fs.writeFileSync(profile, text);
  fs.utimesSync(profile, ++profilesWritten, profilesWritten);
  return compile({ profile, filename });
}

module.exports = { withProfile };
