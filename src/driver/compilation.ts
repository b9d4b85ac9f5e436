/** One file's way through the plugin, which every entry point shares. */
import type * as t from '@babel/types';
import type { Settings } from '../options';
import { optimizeProgram, type FileJob } from '../pipeline';
import { entriesFor, skippedEntry } from '../report/entries';
import type { FileReport } from '../report/types';
import { fileOptOut } from './opt-out';
import { findOrigins } from './origins';
import { surveyFunctions, type InputFunction } from './survey';

export interface SourceRange {
  start: number;
  end: number;
  reason: string;
}

export interface CompilationInput {
  ast: t.File;
  code: string;
  filename: string | undefined;
  settings: Settings;
  /** For a bundle: the parts to leave as written. They stand in for a file-level opt-out, which is one module's. */
  excluded?: readonly SourceRange[];
}

export type Tuning = Partial<Pick<FileJob, 'pureGetters' | 'noDocumentAll' | 'smallFileAllowance' | 'trace'>>;

export interface Compiled {
  report: FileReport;
  changed: boolean;
}

/** Construct it on the file as parsed; call `finish` once other plugins have lowered what they will. */
export class Compilation {
  private readonly inputs: InputFunction[];
  private readonly optOut: string | undefined;

  constructor(private readonly source: CompilationInput) {
    const { ast, settings, excluded } = source;
    this.inputs = surveyFunctions(ast.program, settings.stringifiedBy);
    this.optOut = excluded ? undefined : fileOptOut(ast);
    if (excluded) excludeRanges(this.inputs, excluded);
  }

  finish(program: t.Program, tuning: Tuning = {}): Compiled {
    if (this.optOut) return { report: this.skipAll(this.optOut), changed: false };
    const origins = findOrigins(program, this.inputs);
    const optedOut = new Map<t.Function, string>();
    for (const [node, { input }] of origins) if (input.optOut) optedOut.set(node, input.optOut);
    const { functions, changed, ...totals } = optimizeProgram({
      program,
      settings: this.source.settings,
      profile: undefined,
      optedOut,
      pureGetters: false,
      noDocumentAll: false,
      trace: false,
      ...tuning,
    });
    return { report: { functions: entriesFor(this.inputs, origins, functions), ...totals }, changed };
  }

  private skipAll(reason: string): FileReport {
    const functions = this.inputs.map((input) => skippedEntry(input, reason));
    return { functions, size: 0, budget: 0, growth: 0, warnings: [] };
  }
}

/** Both lists are in source order. */
function excludeRanges(inputs: readonly InputFunction[], ranges: readonly SourceRange[]): void {
  let next = 0;
  for (const input of inputs) {
    const start = input.node.start!;
    while (next < ranges.length && ranges[next].end <= start) next++;
    if (next < ranges.length && ranges[next].start <= start) input.optOut ??= ranges[next].reason;
  }
}
