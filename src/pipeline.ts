/** The optimiser's front door: a program in, the same program changed in place, and an account of every function. */
import type * as t from '@babel/types';
import { accessorsOf } from './analysis/accessors';
import { sizeOfTree } from './analysis/size';
import { Budget, type Allowance } from './compile/budget';
import { FileCompiler } from './compile/file';
import { findSkipped } from './compile/skips';
import { findFacts } from './facts';
import type { LoweringContext } from './lower';
import type { Settings } from './options';
import type { FileProfile } from './profile/types';
import type { FileReport, FunctionReport } from './report/types';
import { markAddedBindings, type TopLevel } from './scope/added';
import { analyseScopes } from './scope/analyse';
import { keepConstantsOfEnums } from './scope/enum-constants';
import { forEachChild } from './scope/syntax';
import { markTypeMentions } from './scope/type-mentions';
import type { FunctionUnit } from './scope/types';

export { createSmallFileAllowance } from './compile/budget';

type Entry = Omit<FunctionReport, 'name' | 'line' | 'column'>;

export interface FileJob {
  program: t.Program;
  settings: Settings;
  profile: FileProfile | undefined;
  /** Babel's own top-level assumptions. */
  pureGetters: boolean;
  noDocumentAll: boolean;
  /** What is left of the allowance for small files; a bundler shares one between its modules. */
  smallFileAllowance?: Allowance;
  /** Functions to leave as written, each with the reason. */
  optedOut: ReadonlyMap<t.Function, string>;
  /** Present if other plugins may have added to the program. */
  topLevel?: TopLevel;
  /** Whether the output is still to be compiled as TypeScript. */
  keepsTypeScript?: boolean;
  /** Whether a later step will make a script of this module, and add no `"use strict"`. */
  mayEndSloppy?: boolean;
  /** Whether to record a `FunctionTrace` for each function that is compiled. */
  trace: boolean;
}

export interface FileOutcome extends Omit<FileReport, 'functions'> {
  /** Every function that the program held when the optimiser began. */
  functions: Map<t.Function, Entry>;
  changed: boolean;
  isUntouched: FileCompiler['isUntouched'];
}

/** Optimises the program in place. */
export function optimizeProgram(job: FileJob): FileOutcome {
  const { program, settings, profile, pureGetters, noDocumentAll } = job;
  const scopes = analyseScopes(program, job.mayEndSloppy);
  if (job.topLevel) markAddedBindings(scopes, job.topLevel);
  if (job.keepsTypeScript) {
    markTypeMentions(scopes);
    keepConstantsOfEnums(scopes);
  }
  const foldOuterConstants = settings.passes.has('outer-constants');
  const lowering: LoweringContext = {
    scopes,
    facts: findFacts(
      scopes,
      () => settings.assume.has('standardBuiltins') && !accessorsOf(scopes).mayDefine('charCodeAt'),
    ),
    assume: settings.assume,
    pureGetters,
    noDocumentAll,
    profile,
    foldOuterConstants,
  };
  const size = sizeOfTree(program);
  const budget = new Budget(settings, size, job.smallFileAllowance);
  const skipped = findSkipped(scopes, job.optedOut, job.keepsTypeScript);
  const file = new FileCompiler(settings, lowering, budget, skipped, job.trace);
  file.run();
  const withheld = findWithheldAssumptions(job, lowering);
  return {
    functions: new Map(
      scopes.functions.map((unit) => [unit.node, Object.assign(describe(file, unit), withheld(unit))]),
    ),
    changed: file.written.size + file.relaxed.size > 0,
    isUntouched: file.isUntouched,
    size: Math.round(size),
    budget: Math.round(Math.min(budget.limit, Number.MAX_SAFE_INTEGER)),
    growth: whole(file.growth),
    warnings: file.warnings,
  };
}

/** Never `-0`, which a snapshot of the report would show. */
const whole = (value: number): number => Math.round(value) + 0;

function describe(file: FileCompiler, unit: FunctionUnit): Entry {
  const compiler = file.compilers.get(unit);
  const written = file.written.get(unit);
  const measured = file.lowering.profile?.ofFunction(unit.node)?.calls;
  const calls = compiler?.calls ?? measured ?? 0;
  const entry: Entry = {
    status: 'optimized',
    calls: Math.round(calls),
    profiled: measured !== undefined,
    heat: Math.round(calls * (compiler?.cost ?? 0)),
    saved: written ? whole(calls * compiler!.saved) : 0,
    growth: whole(written?.growth ?? 0),
    remarks: [...(compiler?.remarks.values() ?? [])].filter(({ outcome }) => written || outcome === 'refused'),
  };
  if (compiler?.steps)
    entry.trace = { before: compiler.before, after: written?.picture ?? compiler.before, steps: compiler.steps };
  const reason = file.skipped.get(unit);
  if (reason) return { ...entry, status: 'skipped', reason };
  if (file.removed.has(unit)) return { ...entry, reason: 'inlined at every call, and removed' };
  if (file.relaxed.has(unit)) return { ...entry, reason: 'what its inner functions use is declared with `var`' };
  if (written) return entry;
  const passedOver = file.passedOver.get(unit);
  // Under `always` only a function that cannot be written is passed over.
  const status = passedOver && file.settings.rewrite === 'always' ? 'skipped' : 'unchanged';
  return { ...entry, status, reason: passedOver ?? 'nothing paid' };
}

function findWithheldAssumptions(
  { profile, settings }: FileJob,
  { scopes }: LoweringContext,
): (unit: FunctionUnit) => Pick<Entry, 'assumptionsWithheld'> {
  return (unit) => {
    if (!profile || settings.assume.size === 0) return {};
    if (!profile.vouchesFor(unit.node)) return { assumptionsWithheld: 'function' };
    const places: { line: number; column: number }[] = [];
    const visit = (node: t.Node): void => {
      if (profile.failedSites.has(node) && node.loc)
        places.push({ line: node.loc.start.line, column: node.loc.start.column });
      if (scopes.unitOf.get(node)?.kind !== 'function') forEachChild(node, visit);
    };
    visit(unit.body);
    return places.length > 0 ? { assumptionsWithheld: places } : {};
  };
}
