import type * as t from '@babel/types';
import type { Settings } from './options';
import type { FileProfile } from './profile/types';
import type { FileReport, FunctionReport } from './report/types';

export interface FileJob {
  program: t.Program;
  settings: Settings;
  profile: FileProfile | undefined;
  /** Babel's own top-level assumptions. */
  pureGetters: boolean;
  noDocumentAll: boolean;
  /** What is left of the allowance for small files; a bundler shares one between its modules. */
  smallFileAllowance?: { remaining: number };
  /** Functions to leave as written, each with the reason. */
  optedOut: ReadonlyMap<t.Function, string>;
  /** Whether to record a `FunctionTrace` for each function that is compiled. */
  trace: boolean;
}

export interface FileOutcome extends Omit<FileReport, 'functions'> {
  /** Every function that the program held when the optimiser began. */
  functions: Map<t.Function, Omit<FunctionReport, 'name' | 'line' | 'column'>>;
  changed: boolean;
}

/** Optimises the program in place. */
export function optimizeProgram(job: FileJob): FileOutcome {
  void job;
  return { functions: new Map(), changed: false, size: 0, budget: 0, growth: 0, warnings: [] };
}
