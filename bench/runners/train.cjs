/** Runs a bundle so that NODE_V8_COVERAGE can record it: node train.cjs HARNESS BUNDLE SEED */
/* global harness */
const [harnessFile, bundleFile, seed] = process.argv.slice(2);

// Enough for the workload to outweigh loading the library and making the input.
const RUNS = 10;

require(harnessFile);
require(bundleFile);
harness.prepare(Number(seed));
for (let run = 0; run < RUNS; run++) harness.turn(0, Date.now);
