/** One run of the benchmark: build, measure, report. */
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import Tinypool from 'tinypool';
import { separateGroupOf } from '../workloads/index.js';
import { buildHarness } from './build.js';
import { ENGINES } from './engines.js';
import { MACHINE } from './machine.js';
import { driverFolder, PEERS } from './paths.js';
import { markdownReport, textReport } from './report.js';
import { parseRequest, USAGE } from './request.js';
import { install } from './setup.js';
import { measure } from './timing.js';
import { needsPeers } from './variants.js';

function showProgress(text) {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

async function installedEngines(names) {
  const installed = [];
  for (const name of names) {
    const reason = await ENGINES[name].missing?.();
    if (reason) console.error(`Leaving out ${ENGINES[name].title}: ${reason}.`);
    else installed.push(name);
  }
  if (names.length > 0 && installed.length === 0) throw new Error('None of the chosen engines is installed.');
  return installed;
}

async function buildAll({ workloads, variants, extraOptions, measureSize }) {
  await buildHarness();
  const threads = Math.min(os.availableParallelism(), workloads.length, 4);
  const pool = new Tinypool({
    filename: new URL('build.js', import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
  });
  showProgress('Building');
  try {
    const build = async (workload) => [workload, await pool.run({ workload, variants, extraOptions, measureSize })];
    return Object.fromEntries(await Promise.all(workloads.map(build)));
  } finally {
    await pool.destroy();
  }
}

function failuresOf(builds, runs) {
  const built = Object.entries(builds).flatMap(([workload, byVariant]) =>
    Object.entries(byVariant).map(([variant, { error }]) => ({ workload, variant, step: 'build', error })),
  );
  const ran = Object.entries(runs).flatMap(([step, cells]) =>
    cells.map(({ workload, variant, error }) => ({ workload, variant, step, error })),
  );
  return [...built, ...ran].filter(({ error }) => error);
}

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

/** Returns whether everything built and gave the original's results. */
export async function main(args) {
  const request = parseRequest(args);
  if (request.help) {
    console.log(USAGE);
    return true;
  }
  const { workloads, variants, effort } = request;
  if (variants.some(needsPeers) || request.engines.some((name) => ENGINES[name].needsPeers)) install(PEERS);
  for (const group of new Set(workloads.map(separateGroupOf))) if (group) install(driverFolder(group));
  const engines = await installedEngines(request.engines);

  const builds = await buildAll(request);
  const plan = workloads.map((workload) => ({
    workload,
    variants: variants.filter((variant) => !builds[workload][variant].error),
  }));
  const runs = {};
  for (const name of engines) runs[name] = await measure(ENGINES[name], plan, effort, showProgress);
  showProgress('');

  const command = ['npm run bench', ...(args.length > 0 ? ['--', ...args] : [])].join(' ');
  const failures = failuresOf(builds, runs);
  const results = { command, machine: MACHINE, workloads, variants, effort, builds, runs, failures };
  console.log(textReport(results));
  if (request.markdownFile) write(request.markdownFile, markdownReport(results));
  if (request.jsonFile) write(request.jsonFile, JSON.stringify(results, null, 1));
  return failures.length === 0;
}
