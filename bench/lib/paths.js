import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const BENCH = fileURLToPath(new URL('..', import.meta.url));
export const ROOT = path.dirname(BENCH);
export const PEERS = path.join(BENCH, 'peers');
export const WORK = path.join(BENCH, '.work');
export const HARNESS = path.join(WORK, 'harness.js');

export const driverFolder = (group = '') => path.join(BENCH, 'workloads', group);
export const distFile = (name) => path.join(ROOT, 'dist', name);
export const bundleFile = (workload, variant) => path.join(WORK, workload, `${variant}.js`);
export const runnerFile = (name) => path.join(BENCH, 'runners', name);
