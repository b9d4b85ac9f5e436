/** The part of the benchmark that runs inside every engine, beside a bundle that has defined `workload`. */
/* global workload */
import { digest, rng } from '../workloads/inputs.js';

let input;
let output;

export function prepare(seed) {
  input = workload.prepare(rng(seed));
}

/** Runs the workload once, and again until `budget` milliseconds have passed on `clock`. Returns the time of one run. */
export function turn(budget, clock) {
  const start = clock();
  let runs = 0;
  let elapsed;
  do {
    output = workload.run(input);
    runs++;
    elapsed = clock() - start;
  } while (elapsed < budget);
  return elapsed / runs;
}

/** The checksum of the latest run. */
export const result = () => digest(output);
