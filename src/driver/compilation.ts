/** One file's way through the plugin, which every entry point shares. */
import type * as t from '@babel/types';
import type { Settings } from '../options';
import { optimizeProgram, type FileJob, type FileOutcome } from '../pipeline';
import { instrumentProgram, loadProfile, matchProfile, type FileProfile, type LoadedProfile } from '../profile';
import { hasChecks } from '../profile/instrument/check-runtime';
import { isInstrumented } from '../profile/instrument/runtime';
import { entriesFor, skippedEntry } from '../report/entries';
import type { FileReport } from '../report/types';
import { findExportingFunctions, HOLDS_AN_EXPORT } from '../scope/commonjs-exports';
import { keepingHeader } from '../scope/header';
import { anchorAnnotations } from './annotations';
import { pinOrder, sortAsPrinted } from './block-hoist';
import { restoreOptOuts, type ModuleOptOuts } from './bundled-opt-outs';
import { withModuleWrapper, type Wrapper } from './commonjs';
import { findUsedImports, keepImports } from './kept-imports';
import { fileOptOut } from './opt-out';
import { findOrigins, ownOrigins } from './origins';
import { surveyFunctions, type InputFunction } from './survey';
import { topLevelNames } from './top-level-names';

export interface SourceRange {
  start: number;
  end: number;
  reason: string;
}

export interface CompilationInput {
  ast: t.File;
  /** Set if the top-level names are private although the file is no module. */
  wrapper: Wrapper | undefined;
  /** Whether the output is still to be compiled as TypeScript. */
  keepsTypeScript: boolean;
  /** Why the whole file is to be left as written, where its text does not say. */
  optOut?: string;
  code: string;
  filename: string | undefined;
  /** The folder that the paths in a profile are relative to. */
  cwd: string;
  /** Leads from `code` to the text that an earlier tool made it from. */
  inputSourceMap?: object;
  settings: Settings;
  profile: LoadedProfile | undefined;
  /** For a bundle: the parts to leave as written. They stand in for a file-level opt-out, which is one module's. */
  excluded?: readonly SourceRange[];
  /** For a bundle: the functions that were to be left as written in their own modules. */
  moduleOptOuts?: readonly ModuleOptOuts[];
}

export type Tuning = Partial<
  Pick<FileJob, 'pureGetters' | 'noDocumentAll' | 'mayEndSloppy' | 'smallFileAllowance' | 'trace'>
>;

export interface Compiled {
  report: FileReport;
  changed: boolean;
}

/** Construct it on the file as parsed; call `finish` once other plugins have lowered what they will. */
export class Compilation {
  /** In the order of the report's entries. */
  readonly inputs: InputFunction[];
  /** Whether the constructor has added counting code to the tree. */
  readonly instrumented: boolean = false;
  private readonly settings: Settings;
  private readonly wrapper: Wrapper | undefined;
  private readonly keepsTypeScript: boolean;
  private readonly parsedNames: ReadonlySet<string>;
  private readonly optOut: string | undefined;
  private readonly profile: FileProfile | undefined;
  private readonly warnings: string[] = [];

  constructor(input: CompilationInput) {
    const { ast, wrapper, keepsTypeScript, optOut, settings, profile, excluded, moduleOptOuts, ...source } = input;
    this.settings = settings;
    this.wrapper = wrapper;
    this.keepsTypeScript = keepsTypeScript;
    this.inputs = surveyFunctions(ast.program, settings.stringifiedBy);
    this.parsedNames = topLevelNames(ast.program);
    this.optOut = optOut ?? (excluded ? undefined : fileOptOut(ast));
    if (excluded) excludeRanges(this.inputs, excluded);
    if (moduleOptOuts?.length) restoreOptOuts(ast.program, this.inputs, moduleOptOuts);

    const file = { program: ast.program, ...source };
    if (!settings.instrument) {
      this.profile = profile && matchProfile(profile, file);
    } else if (!this.optOut) {
      const optedOut = this.inputs.filter(({ optOut }) => optOut).map(({ node }) => node);
      instrumentProgram(file, settings.instrument, optedOut);
      anchorAnnotations(ast.program);
      this.instrumented = true;
      if (settings.instrument === 'check' && isInstrumented(source.code) && !hasChecks(source.code))
        this.warnings.push('it is instrumented already, so no checks were added. Check the original.');
    }
  }

  /** Why `finish` will leave the whole file as it is. */
  get reasonToSkip(): string | undefined {
    return this.instrumented ? 'this build is instrumented, not optimised' : this.optOut;
  }

  /** `wasLowered` says whether others may have changed the tree meanwhile. `changed` is about this step alone. */
  finish(program: t.Program, wasLowered: boolean, tuning: Tuning = {}): Compiled {
    if (this.reasonToSkip) return { report: this.skipAll(this.reasonToSkip), changed: false };
    if (wasLowered) sortAsPrinted(program);
    const origins = wasLowered ? findOrigins(program, this.inputs) : ownOrigins(this.inputs);
    const optedOut = new Map<t.Function, string>();
    for (const [node, { input }] of origins) if (input.optOut) optedOut.set(node, input.optOut);
    if (wasLowered) for (const node of findExportingFunctions(program)) optedOut.set(node, HOLDS_AN_EXPORT);
    const usedImports = this.keepsTypeScript ? findUsedImports(program) : undefined;
    const job: FileJob = {
      program,
      settings: this.settings,
      profile: this.profile,
      optedOut,
      keepsTypeScript: this.keepsTypeScript,
      pureGetters: false,
      noDocumentAll: false,
      trace: false,
      ...tuning,
    };
    const optimize = (node: t.Node): FileOutcome =>
      optimizeProgram(wasLowered ? { ...job, topLevel: { node, parsedNames: this.parsedNames } } : job);
    const optimizeWithin = (wrapper: t.Function): FileOutcome => {
      optedOut.set(wrapper, 'it stands for the top level');
      return optimize(wrapper.body);
    };
    const { functions, changed, isUntouched, ...totals } = keepingHeader(program, () =>
      this.wrapper ? withModuleWrapper(program, this.wrapper, optimizeWithin) : optimize(program),
    );
    if (changed && usedImports) keepImports(program, usedImports);
    if (changed && wasLowered) pinOrder(program);
    if (changed) anchorAnnotations(program, isUntouched);
    return { report: { functions: entriesFor(this.inputs, origins, functions), ...totals }, changed };
  }

  private skipAll(reason: string): FileReport {
    const functions = this.inputs.map((input) => skippedEntry(input, reason));
    return { functions, size: 0, budget: 0, growth: 0, warnings: this.warnings };
  }
}

/** Both lists are in source order. A function around a range, such as a bundle's wrapper, holds its top-level code. */
function excludeRanges(inputs: readonly InputFunction[], ranges: readonly SourceRange[]): void {
  let next = 0;
  for (const input of inputs) {
    const start = input.node.start!;
    while (next < ranges.length && ranges[next].end <= start) next++;
    if (next < ranges.length && ranges[next].start < input.node.end!) input.optOut ??= ranges[next].reason;
  }
}

/**
 * The profile for one build, with a record of its own of how much of it was used. An instrumented build has none,
 * since its purpose may be to record the first.
 */
export function openProfile({ profile, instrument }: Settings, cwd: string): LoadedProfile | undefined {
  return profile && !instrument ? { ...loadProfile(profile, cwd), usage: new Map() } : undefined;
}
