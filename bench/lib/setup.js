/** Installs and builds what is missing. It runs on a fresh clone, so it imports nothing that needs installing. */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { filesUnder } from './cache.js';
import { BENCH, distFile, ROOT, WORK } from './paths.js';

function npm(folder, ...args) {
  console.error(`npm ${args.join(' ')} (in ${path.relative(ROOT, folder) || '.'})`);
  // Everything goes to stderr, so that stdout holds the results alone.
  const options = { cwd: folder, stdio: ['ignore', 2, 2], shell: process.platform === 'win32' };
  const { status, error } = spawnSync('npm', args, options);
  if (status !== 0) throw new Error(`"npm ${args.join(' ')}" failed in ${folder}. ${error?.message ?? ''}`);
}

function matchesLockfile(folder) {
  const record = path.join(folder, 'node_modules', '.package-lock.json');
  if (!fs.existsSync(record)) return false;
  const packagesOf = (file) => JSON.parse(fs.readFileSync(file, 'utf8')).packages;
  const installed = packagesOf(record);
  return Object.entries(packagesOf(path.join(folder, 'package-lock.json'))).every(
    ([place, { version, optional }]) => place === '' || optional || installed[place]?.version === version,
  );
}

export function install(folder) {
  // This keeps to the lockfile as `npm ci` does, but bears with an optional package that the registry lacks.
  if (!matchesLockfile(folder)) npm(folder, 'install', '--no-save', '--include=dev');
}

/** The checkout's own packages are the user's to manage, and may be in use: they are installed only if one is missing. */
function hasDependencies() {
  const { dependencies, devDependencies } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  return names.every((name) => fs.existsSync(path.join(ROOT, 'node_modules', name)));
}

function isBuilt() {
  if (!fs.existsSync(distFile('index.js'))) return false;
  const builtAt = fs.statSync(distFile('index.js')).mtimeMs;
  return filesUnder(path.join(ROOT, 'src')).every((file) => fs.statSync(file).mtimeMs <= builtAt);
}

export function setUp() {
  if (!hasDependencies()) install(ROOT);
  if (!isBuilt()) npm(ROOT, 'run', 'build');
  install(BENCH);
  // The bundles are scripts, though the benchmark around them is made of modules.
  fs.mkdirSync(WORK, { recursive: true });
  fs.writeFileSync(path.join(WORK, 'package.json'), '{ "type": "commonjs" }\n');
}
