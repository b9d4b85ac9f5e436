const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const vm = require('node:vm');
const babel = require('@babel/core');
const pathwise = require('../../dist');
const { loadProfile, matchProfile, profileUsageWarning } = require('../../dist/profile');
const { outlineProgram } = require('../../dist/profile/outline');

const ROOT = path.join(__dirname, '../..');
const NO_CONFIG = { configFile: false, babelrc: false };

const folders = [];
afterAll(() => folders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** A temporary folder that holds `files`. */
function project(files = {}) {
  const cwd = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'pathwise-test-')));
  folders.push(cwd);
  const at = (name) => path.join(cwd, name);
  const write = (name, text) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), text);
    return at(name);
  };
  const spawn = (args, env) =>
    spawnSync(process.execPath, args, { cwd, encoding: 'utf8', env: { ...process.env, ...env } });
  const node = (args, env) => {
    const { status, stdout, stderr } = spawn(args, env);
    if (status !== 0) throw new Error(`node ${args.join(' ')} failed:\n${stdout}${stderr}`);
    return stdout;
  };
  for (const [name, text] of Object.entries(files)) write(name, text);
  return { cwd, at, write, spawn, node, read: (name) => fs.readFileSync(at(name), 'utf8') };
}

const parserOptionsFor = (filename) => ({ plugins: filename?.endsWith('.ts') ? ['typescript'] : ['jsx'] });

function transform(code, options, { filename = 'lib.js', ...babelOptions } = {}) {
  return babel.transformSync(code, {
    ...NO_CONFIG,
    filename,
    sourceType: 'unambiguous',
    parserOpts: parserOptionsFor(filename),
    plugins: [[pathwise, options]],
    ...babelOptions,
  });
}

const instrument = (code, mode = true, babelOptions = {}) => transform(code, { instrument: mode }, babelOptions).code;

/** Instruments a script, runs it in a realm that has no Node API, and returns its profile. */
function record(code, mode = true, babelOptions = {}) {
  const realm = vm.createContext({}, { microtaskMode: 'afterEvaluate' });
  vm.runInContext(instrument(code, mode, babelOptions), realm);
  return realm.__pathwiseProfile();
}

/** What a profile says of each function of `code`, by name, and the warning that a build of that file would give. */
function consult(code, profilePath, { cwd, filename = 'lib.js', inputSourceMap } = {}) {
  const parserOpts = parserOptionsFor(filename);
  const { program } = babel.parseSync(code, { ...NO_CONFIG, sourceType: 'unambiguous', parserOpts });
  const loaded = loadProfile(profilePath, cwd);
  const matched = matchProfile(loaded, { program, code, filename, cwd, inputSourceMap });
  const functions = outlineProgram(program).map(({ name, node, points, sites }) => {
    const profile = matched.ofFunction(node);
    return {
      name,
      calls: profile?.calls,
      counts: profile && points.map((point) => profile.countOf(point.node)),
      vouched: matched.vouchesFor(node),
      failed: sites.filter((site) => matched.failedSites.has(site)).map(({ start, end }) => code.slice(start, end)),
    };
  });
  return {
    functions,
    of: (name) => functions.find((fn) => fn.name === name),
    calls: functions.map(({ calls }) => calls),
    warning: profileUsageWarning(loaded, [matched]),
  };
}

/** Records `before`, and consults that profile about `after`. */
function recordThenConsult(before, after = before, mode = true) {
  const { cwd } = project({ 'profile.json': record(before, mode) });
  return consult(after, 'profile.json', { cwd });
}

module.exports = { NO_CONFIG, ROOT, consult, instrument, project, record, recordThenConsult, transform };
