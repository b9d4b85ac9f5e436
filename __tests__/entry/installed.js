/** Packs the package, and installs it as users do. */
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { promisify } = require('node:util');
const { ROOT, createProject } = require('./project');

// What npm and Jest set for this suite would mislead the ones that it starts.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_config_local_prefix|NODE_ENV|JEST_.*)$/.test(name)),
);

async function run(cwd, command, ...args) {
  try {
    return await promisify(execFile)(command, args, { cwd, env: { ...env, NO_COLOR: '1', FORCE_COLOR: '0' } });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

const install = (cwd, ...args) => run(cwd, 'npm', ...args, '--prefer-offline', '--no-audit', '--no-fund');

/** A copy of the files that a commit would hold. */
async function copyOfCheckout() {
  const copy = createProject();
  const { stdout } = await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const name of stdout.split('\0').filter((name) => name && fs.existsSync(path.join(ROOT, name)))) {
    copy.write(name, fs.readFileSync(path.join(ROOT, name)));
  }
  return copy;
}

/** Packs a copy without its `prepare` script, which would rewrite dist/ under the other tests. */
async function pack() {
  const copy = await copyOfCheckout();
  fs.cpSync(path.join(ROOT, 'dist'), copy.path('dist'), { recursive: true });
  copy.write('package.json', JSON.stringify({ ...JSON.parse(copy.read('package.json')), scripts: {} }));
  const { stdout } = await run(copy.root, 'npm', 'pack', '--silent');
  return copy.path(stdout.trim());
}

/** The examples, outside the checkout so that they cannot use its node_modules. */
async function installExamples() {
  const examples = createProject();
  const filter = (source) => !['node_modules', 'dist'].includes(path.basename(source));
  fs.cpSync(path.join(ROOT, 'examples'), examples.root, { recursive: true, filter });
  const tarball = await pack();
  // As `npm ci` does, this installs the lockfile's versions.
  const folders = [examples.root, examples.path('babel-8')];
  await Promise.all(folders.map((folder) => install(folder, 'install', '--no-save', tarball)));
  return examples;
}

async function installFromGit() {
  const repository = await copyOfCheckout();
  const git = (...args) =>
    run(repository.root, 'git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--no-gpg-sign', '-m', 'Everything');
  const project = createProject({ 'package.json': '{}' });
  await install(project.root, 'install', `git+file://${repository.root}`);
  return project;
}

module.exports = { installExamples, installFromGit, run };
