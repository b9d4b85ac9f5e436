/** Builds the variants of one workload under .work/<workload>/. The default export is a task for a worker pool. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { minify } from 'terser';
import { SEEDS } from '../workloads/index.js';
import { bundle, BUNDLE_SOURCES, bundleWorkload } from './bundle.js';
import { cached, fingerprint } from './cache.js';
import { census } from './census.js';
import { BENCH, bundleFile, distFile, HARNESS, PEERS, ROOT, runnerFile, WORK } from './paths.js';
import { TERSER_SETTINGS, VARIANTS } from './variants.js';

const require = createRequire(import.meta.url);
const read = (file) => fs.readFileSync(file, 'utf8');

const BUNDLER = fingerprint(...BUNDLE_SOURCES);
const BUILDER = fingerprint(path.join(BENCH, 'lib', 'build.js'), path.join(BENCH, 'package-lock.json'));
const OPTIMISER = fingerprint(distFile(''), path.join(ROOT, 'package-lock.json'));
const PEER_TOOLS = fingerprint(path.join(PEERS, 'package-lock.json'), path.join(PEERS, 'minifiers.js'));

export function buildHarness() {
  const source = runnerFile('harness.js');
  return cached(HARNESS, [BUNDLER, fingerprint(source)], async () =>
    fs.writeFileSync(HARNESS, await bundle(source, 'harness')),
  );
}

/** Runs the plain bundle on the training seed, and returns the folder of V8's coverage. */
async function recordProfile(workload) {
  const folder = path.join(WORK, workload, 'profile');
  const scripts = [runnerFile('train.cjs'), HARNESS, bundleFile(workload, 'original')];
  await cached(folder, [fingerprint(...scripts), SEEDS.train, process.version], () => {
    execFileSync(process.execPath, [...scripts, String(SEEDS.train)], {
      env: { ...process.env, NODE_V8_COVERAGE: folder },
    });
  });
  return folder;
}

async function runMinifier(name, code) {
  if (name in TERSER_SETTINGS) return (await minify(code, structuredClone(TERSER_SETTINGS[name]))).code;
  const { MINIFIERS } = await import('../peers/minifiers.js');
  return MINIFIERS[name](code);
}

async function runPathwise(workload, name, { stage, options }) {
  if (stage) return { code: await bundleWorkload(workload, [require(distFile('rollup.js'))({ ...options, stage })]) };
  // Coverage is matched by path, so Babel is given the very file that was trained.
  const { code, metadata } = require('@babel/core').transformFileSync(bundleFile(workload, 'original'), {
    configFile: false,
    babelrc: false,
    sourceType: 'script',
    compact: false,
    plugins: [[require(distFile('index.js')), options]],
  });
  fs.writeFileSync(path.join(WORK, workload, `${name}.report.json`), JSON.stringify(metadata.pathwise, null, 1));
  return { code, functions: census(metadata.pathwise.functions) };
}

async function buildVariant(workload, name, extraOptions) {
  const { minifier, profiled, stage, options: ownOptions } = VARIANTS[name];
  const original = bundleFile(workload, 'original');
  const profile = profiled ? await recordProfile(workload) : undefined;
  const options = ownOptions && { ...ownOptions, ...(profile && { profile }), ...extraOptions };
  const ingredients = [
    [BUILDER, fingerprint(original), profile && fingerprint(profile)],
    options && [options, stage, OPTIMISER],
    minifier && [minifier, TERSER_SETTINGS[minifier], PEER_TOOLS],
  ];
  const file = bundleFile(workload, name);
  return cached(file, ingredients, async () => {
    const { code, functions } = options
      ? await runPathwise(workload, name, { stage, options })
      : { code: read(original) };
    fs.writeFileSync(file, minifier ? await runMinifier(minifier, code) : code);
    return { functions };
  });
}

/** Bytes after minifying and gzipping. A minifier's own output is taken as it is. */
async function shippedSize(workload, name) {
  const file = bundleFile(workload, name);
  if (VARIANTS[name]?.minifier) return gzipSync(read(file), { level: 9 }).length;
  const minified = path.join(WORK, workload, 'minified', `${name}.js`);
  await cached(minified, [BUILDER, fingerprint(file)], async () =>
    fs.writeFileSync(minified, await runMinifier('terser', read(file))),
  );
  return gzipSync(read(minified), { level: 9 }).length;
}

/** Returns, for the original and each variant, `{ size, functions }` or `{ error }`. */
export default async function buildWorkload({ workload, variants, extraOptions, measureSize }) {
  const original = bundleFile(workload, 'original');
  await cached(original, BUNDLER, async () => fs.writeFileSync(original, await bundleWorkload(workload)));
  const sizeOf = async (name) => (measureSize ? shippedSize(workload, name) : undefined);
  const builds = { original: { size: await sizeOf('original') } };
  for (const name of variants) {
    try {
      const notes = await buildVariant(workload, name, extraOptions);
      builds[name] = { ...notes, size: await sizeOf(name === 'control' ? 'original' : name) };
    } catch (error) {
      builds[name] = { error: error.stack ?? String(error) };
    }
  }
  return builds;
}
