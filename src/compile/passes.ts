/** The table of passes, and the one loop that runs, verifies and records them. */
import { costOfCall } from '../analysis/cost';
import { verifyFinalizers } from '../analysis/finalizers';
import { printFunction } from '../ir/print';
import type { FunctionIr } from '../ir/types';
import { verify } from '../ir/verify';
import type { PassName } from '../options';
import { removeBrandChecks } from '../passes/brand-checks';
import { holdBuiltins } from '../passes/builtins';
import { compareCodes } from '../passes/characters';
import { cleanUp } from '../passes/clean-up';
import { coalesceVariables } from '../passes/coalesce';
import { propagateConstants } from '../passes/constants';
import type { Pass, PassContext } from '../passes/context';
import { removeDeadCode } from '../passes/dead-code';
import { arrangeDispatches } from '../passes/dispatch';
import { guardLoops } from '../passes/guards';
import { inlineCalls } from '../passes/inline';
import { expandIntrinsics } from '../passes/intrinsics';
import { screenLetters } from '../passes/letters';
import { flattenLiterals } from '../passes/literals';
import { hoistPatterns } from '../passes/patterns';
import { eliminateRedundancy } from '../passes/pre';
import { releaseClosures } from '../passes/release-closures';
import { rotateLoops } from '../passes/rotate';
import { replaceScalars } from '../passes/scalar-replacement';
import { sinkPartlyDeadCode } from '../passes/sink';
import { chooseSpellings } from '../passes/spelling';
import { splitOnLookups } from '../passes/split-on-lookups';
import { splitOnValues } from '../passes/split-on-values';
import { deferStores } from '../passes/stores';
import { hoistTables } from '../passes/tables';
import { unrollLoops } from '../passes/unroll';
import { numberValues } from '../passes/value-numbering';
import type { FunctionTrace } from '../report/types';
import { refitWeights, tallyEdges } from './refit';

interface Entry {
  name: PassName;
  run: Pass;
  /** Whether it runs until it has nothing left to do before the passes above it look again. */
  repeats?: boolean;
  /** For a finishing pass: whether the simplifying ones will find work after it. */
  leavesWork?: boolean;
  /** Whether it copies tests and decides some of the copies, which upsets the weights of the others. */
  skewsWeights?: boolean;
}

/** These only ever remove code. They run first, and again after every change by a pass below. */
const SIMPLIFYING: readonly Entry[] = [
  { name: 'constants', run: propagateConstants },
  // After constants, so that equal expressions look equal; before dead code, which removes the copies that it frees.
  { name: 'value-numbering', run: numberValues },
  { name: 'dead-code', run: removeDeadCode },
];

/** Each waits until those above it have nothing left to do. The order is for speed alone: the program generator shuffles it. */
export const TRANSFORMING: readonly Entry[] = [
  // First, since it brings the merges and the literals that the others work on, and splitting would multiply its sites.
  { name: 'inline', run: inlineCalls },
  { name: 'dead-code', run: removeBrandChecks },
  { name: 'scalar-replacement', run: releaseClosures },
  { name: 'scalar-replacement', run: replaceScalars },
  { name: 'tables', run: hoistTables },
  { name: 'tables', run: hoistPatterns },
  { name: 'literals', run: flattenLiterals },
  { name: 'characters', run: compareCodes },
  { name: 'intrinsics', run: expandIntrinsics },
  // Before splitting, which would take the loop's count apart.
  { name: 'unroll', run: unrollLoops, skewsWeights: true },
  { name: 'split', run: splitOnValues, skewsWeights: true },
  { name: 'split', run: splitOnLookups, skewsWeights: true },
  // After splitting, which leaves fewer merges in its way. `speculate` and `promote` are parts of it.
  { name: 'pre', run: eliminateRedundancy, repeats: true },
  // Late, so that it guards only what no proof has made safe, and copies loops that have stopped changing.
  { name: 'guards', run: guardLoops },
  // After splitting, which leaves the tests of an inlined predicate in one line.
  { name: 'letters', run: screenLetters, skewsWeights: true },
  // After every reuse has been found: a value that has sunk into one branch is no longer there for the others.
  { name: 'sink', run: sinkPartlyDeadCode },
];

/** These wait until no other change is to come, since those do better with each dispatch and each value in one piece. */
const FINISHING: readonly Entry[] = [
  { name: 'dispatch', run: arrangeDispatches },
  // It copies a loop's hot path once that is as short as it will get, and leads to no further gain that is worth waiting for.
  { name: 'stores', run: deferStores, leavesWork: true },
  // Late, since a function that is held in a variable is no longer known to be the standard one.
  { name: 'builtins', run: holdBuiltins, leavesWork: true },
  { name: 'rotate', run: rotateLoops, leavesWork: true },
  { name: 'value-numbering', run: coalesceVariables },
  // Last: what it tells the writer must hold of the final graph.
  { name: 'spelling', run: chooseSpellings },
];

const MOST_SIMPLIFYING_ROUNDS = 4;
const MOST_RUNS_OF_A_PASS = 12;

export interface PassHost {
  enabled: ReadonlySet<PassName>;
  contextFor(pass: PassName): PassContext;
  steps: FunctionTrace['steps'] | undefined;
  /**
   * How far the frequencies have come to exaggerate. A copied test keeps its old probabilities, which can leave a
   * copied loop with next to no way out; since a split adds no work, any rise in cost is such an error.
   */
  inflation: number;
}

export function record(fn: FunctionIr, pass: string, host: PassHost): void {
  if (process.env.PATHWISE_VERIFY) for (const check of [verify, verifyFinalizers]) check(fn, pass);
  host.steps?.push({ pass, ir: printFunction(fn) });
}

function runPass(fn: FunctionIr, { name, run, skewsWeights }: Entry, host: PassHost): boolean {
  if (!host.enabled.has(name)) return false;
  const context = host.contextFor(name);
  context.noteWork(fn.variables.length + fn.blocks.length);
  const cost = name === 'split' && fn.blocks.length > 1 ? costOfCall(fn) : 0;
  const refits = skewsWeights && context.isProfiled;
  if (refits) tallyEdges(fn);
  if (!run(fn, context)) return false;
  if (refits) refitWeights(fn);
  cleanUp(fn);
  if (cost > 0) host.inflation *= Math.max(1, costOfCall(fn) / cost);
  record(fn, name, host);
  return true;
}

export function simplify(fn: FunctionIr, host: PassHost): void {
  // Stops once every pass has seen the function since it last changed.
  let unchanged = 0;
  for (let turn = 0; unchanged < SIMPLIFYING.length && turn < MOST_SIMPLIFYING_ROUNDS * SIMPLIFYING.length; turn++) {
    unchanged = runPass(fn, SIMPLIFYING[turn % SIMPLIFYING.length], host) ? 1 : unchanged + 1;
  }
}

export function transform(fn: FunctionIr, host: PassHost): void {
  const runs = TRANSFORMING.map(() => 0);
  for (let index = 0; index < TRANSFORMING.length; index++) {
    const entry = TRANSFORMING[index];
    const before = runs[index];
    while (runs[index] < MOST_RUNS_OF_A_PASS && runPass(fn, entry, host)) {
      runs[index]++;
      simplify(fn, host);
      if (!entry.repeats) break;
    }
    if (runs[index] > before) index = -1;
  }
}

export function finish(fn: FunctionIr, host: PassHost): void {
  for (const entry of FINISHING) if (runPass(fn, entry, host) && entry.leavesWork) simplify(fn, host);
}
