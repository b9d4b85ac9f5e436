/** The shape of `result.metadata.pathwise`. Plain JSON, so that build caches can store it. */
import type { Assumption, PassName } from '../options';

/** One decision about one candidate, in the user's terms. */
export interface Remark {
  pass: PassName;
  outcome: 'applied' | 'refused';
  line: number;
  message: string;
  /** For a refusal, what would let the change through. */
  unlock?: 'maxGrowth' | 'profile' | Assumption;
}

export interface PictureBlock {
  id: number;
  /** The block's instructions and terminator, as the IR printer writes them. */
  lines: string[];
  /** Executions for each call of the function. */
  frequency: number;
  successors: { id: number; label: string }[];
  /** A merge at which a useful fact was lost. */
  destructiveMerge: boolean;
  /** Made by splitting or inlining. */
  copy: boolean;
}

/** What `pathwise explain` draws. Recorded only on request. */
export interface FunctionTrace {
  before: PictureBlock[];
  after: PictureBlock[];
  /** The IR as lowered, then after each pass that changed it. */
  steps: { pass: string; ir: string }[];
}

export interface FunctionReport {
  name: string;
  line: number;
  column: number;
  status: 'optimized' | 'unchanged' | 'skipped';
  reason?: string;
  /** Calls, measured if `profiled` and estimated otherwise. */
  calls: number;
  profiled: boolean;
  /** Estimated operations executed in this function, over all calls. */
  heat: number;
  /** Estimated operations saved, over all calls. */
  saved: number;
  /** Change of the minified size, in bytes. */
  growth: number;
  remarks: Remark[];
  /** Where a checked profile withholds the assumptions: everywhere, or at these places. */
  assumptionsWithheld?: 'function' | { line: number; column: number }[];
  trace?: FunctionTrace;
}

export interface FileReport {
  /** One entry for each function of the input, in source order. */
  functions: FunctionReport[];
  /** The input's estimated minified size, the growth that was allowed and the growth that was spent, in bytes. */
  size: number;
  budget: number;
  growth: number;
  warnings: string[];
}
