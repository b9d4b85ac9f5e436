/** What the two stages have in common. */
import generate from '@babel/generator';
import type { Plugin, PluginContext, SourceMapInput } from 'rollup';
import { transformText, type TextJob, type Transformed } from '../driver/transform';
import type { Settings } from '../options';
import { profileUsageWarning, type LoadedProfile } from '../profile';
import { summarize, summarizeInstrumented, type Totals } from '../report/summary';

export type Stage = Omit<Plugin, 'name' | 'buildStart'> & { buildStart(): void };

export interface Emitted {
  code: string;
  map: SourceMapInput;
}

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

/** Passes the warnings on, and prints the tree if it has changed. */
export function emit(context: PluginContext, result: Transformed, name: string, withMap: boolean): Emitted | undefined {
  for (const warning of result.report.warnings) context.warn(`${name}: ${warning}`);
  if (!result.changed) return undefined;
  const { code, map } = generate(result.ast, { compact: false, sourceMaps: withMap, sourceFileName: name });
  return { code, map: map ?? { mappings: '' } };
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
