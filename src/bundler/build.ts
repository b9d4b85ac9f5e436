/** What the two stages have in common. */
import type { Plugin, PluginContext } from 'rollup';
import { transformText, type TextJob, type Transformed } from '../driver/transform';
import type { Settings } from '../options';
import { profileUsageWarning, type LoadedProfile } from '../profile';
import { summarize, summarizeInstrumented, type Totals } from '../report/summary';
import { keepingWrapperHead, print, type Emitted } from './print';

export type Stage = Omit<Plugin, 'name' | 'buildStart'> & { buildStart(): void };

/** Undefined for syntax that the bundler knows and we do not. If it is no syntax at all, the bundler will say so. */
export function tryTransform(context: PluginContext, job: TextJob): Transformed | undefined {
  try {
    return transformText({ ...job, mayBeCompiled: true });
  } catch (error) {
    const isUnreadable = (error as { code?: string }).code?.startsWith('BABEL_PARSER');
    if (!isUnreadable || job.settings.onError === 'throw') throw error;
    context.warn(`${job.filename} is left as written, because it cannot be parsed: ${(error as Error).message}`);
    return undefined;
  }
}

/** Passes the warnings on, and prints the tree if it has changed. `wrapped` is the source of a chunk that has a wrapper. */
export function emit(
  context: PluginContext,
  result: Transformed,
  name: string,
  withMap: boolean,
  wrapped?: string,
): Emitted | undefined {
  for (const warning of result.report.warnings) context.warn(`${name}: ${warning}`);
  if (!result.changed) return undefined;
  const run = (): Emitted => print(result.ast, name, withMap);
  return wrapped === undefined ? run() : keepingWrapperHead(wrapped, result.nodes, run);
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
