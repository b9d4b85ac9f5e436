/** What the two stages have in common. */
import type { Plugin, PluginContext } from 'rollup';
import { transformText, type TextJob, type Transformed } from '../driver/transform';
import { isStackOverflow } from '../lower/unsupported';
import type { Settings } from '../options';
import { profileUsageWarning, type LoadedProfile } from '../profile';
import { summarize, summarizeInstrumented, type Totals } from '../report/summary';
import type { FileReport } from '../report/types';
import type { Emitted } from './print';

export type Stage = Omit<Plugin, 'name' | 'buildStart'> & { buildStart(): void };

/** Why we cannot read code that the bundler can, or undefined for any other error. */
export function whyUnreadable(error: unknown): string | undefined {
  if (isStackOverflow(error)) return 'it is nested too deeply.';
  const { code, message } = error as { code?: string; message: string };
  return code?.startsWith('BABEL_PARSER') ? `it cannot be parsed: ${message}` : undefined;
}

export interface Optimized {
  report: FileReport;
  /** Undefined if nothing has changed. */
  emitted: Emitted | undefined;
}

/** Undefined for code that the bundler can read and we cannot. If it is no JavaScript at all, the bundler will say so. */
export function tryOptimize(
  context: PluginContext,
  job: TextJob,
  print: (result: Transformed) => Emitted,
): Optimized | undefined {
  try {
    const result = transformText({ ...job, mayBeCompiled: true });
    return { report: result.report, emitted: result.changed ? print(result) : undefined };
  } catch (error) {
    const cause = whyUnreadable(error);
    if (!cause || job.settings.onError === 'throw') throw error;
    context.warn(`${job.filename} is left as written, because ${cause}`);
    return undefined;
  }
}

export function passOnWarnings(context: PluginContext, name: string, { warnings }: FileReport): void {
  for (const warning of warnings) context.warn(`${name}: ${warning}`);
}

export function reportBuild(
  context: PluginContext,
  settings: Settings,
  profile: LoadedProfile | undefined,
  totals: readonly Totals[],
): void {
  const warning = profile && profileUsageWarning(profile);
  if (warning) context.warn(warning);
  context.info(settings.instrument ? summarizeInstrumented(totals) : summarize(totals));
}
