/** Optimises each finished chunk, in which the constants and helpers of all its modules are in sight. */
import { resolve } from 'node:path';
import type { NormalizedOutputOptions, PluginContext, RenderedChunk } from 'rollup';
import { openProfile, type SourceRange } from '../driver/compilation';
import { textOptOut } from '../driver/opt-out';
import type { SourceKind } from '../driver/parse';
import type { TextJob } from '../driver/transform';
import { createSmallFileAllowance } from '../pipeline';
import type { LoadedProfile } from '../profile';
import { totalsOf, type Totals } from '../report/summary';
import { passOnWarnings, reportBuild, tryOptimize, type Stage } from './build';
import { OptOutFinder } from './module-opt-outs';
import { locateModules, type LocatedModules } from './module-ranges';
import type { BundlerSettings } from './options';
import { keepingWrapperHead, print, type Emitted } from './print';
import { Turns } from './turns';

/** One build may write several outputs, side by side. */
interface OutputState {
  profile: LoadedProfile | undefined;
  allowance: { remaining: number };
  turns: Turns;
  arrived: number;
  totals: Totals[];
}

export function chunkStage({ settings, isIncluded }: BundlerSettings): Stage {
  const states = new WeakMap<NormalizedOutputOptions, OutputState>();
  let profile: LoadedProfile | undefined;
  let optOuts = new OptOutFinder(settings);
  let hasReported = false;

  function stateOf(output: NormalizedOutputOptions): OutputState {
    if (!states.has(output)) {
      states.set(output, {
        profile: profile && { ...profile, usage: new Map() },
        allowance: createSmallFileAllowance(settings),
        turns: new Turns(),
        arrived: 0,
        totals: [],
      });
    }
    return states.get(output)!;
  }

  const whyExcluded = (context: PluginContext, id: string): string | undefined =>
    isIncluded(id) ? context.getModuleInfo(id)?.meta.pathwiseOptOut : 'its module is excluded';

  /** The parts of the chunk to leave as written, or undefined if that is all of it. */
  function excludedRanges(
    context: PluginContext,
    chunk: RenderedChunk,
    { ranges, lost }: LocatedModules,
  ): SourceRange[] | undefined {
    const reasons = new Map<string, string>();
    for (const id of chunk.moduleIds) {
      const reason = whyExcluded(context, id);
      if (reason) reasons.set(id, reason);
    }
    if (reasons.size === 0) return [];
    if (reasons.size === chunk.moduleIds.length) return undefined;
    const missing = lost.find((id) => reasons.has(id));
    if (missing === undefined) {
      return ranges.flatMap(({ id, ...range }) => (reasons.has(id) ? [{ ...range, reason: reasons.get(id)! }] : []));
    }
    context.warn(
      `${chunk.fileName} is left as written: ${missing} must not be optimised, but cannot be found in it. ` +
        "List pathwise before the plugin that rewrites chunks, or use stage: 'module'.",
    );
    return undefined;
  }

  function optimize(
    context: PluginContext,
    code: string,
    chunk: RenderedChunk,
    output: NormalizedOutputOptions,
  ): Emitted | null {
    const state = stateOf(output);
    const located = locateModules(code, chunk);
    const excluded = excludedRanges(context, chunk, located);
    if (!excluded) return null;
    const filename = output.file ? resolve(output.file) : resolve(output.dir ?? '.', chunk.fileName);
    const text = { code, filename, kind: kindOf(output) };
    const job: TextJob = {
      ...text,
      settings,
      profile: state.profile,
      excluded,
      moduleOptOuts: optOuts.find(context, text, {
        ranges: located.ranges.filter(({ id }) => !whyExcluded(context, id)),
        lost: located.lost.filter((id) => !whyExcluded(context, id)),
      }),
      tuning: { smallFileAllowance: state.allowance },
    };
    const result = tryOptimize(context, job, ({ ast, nodes }) => {
      const run = (): Emitted => print(ast, chunk.fileName, Boolean(output.sourcemap));
      return job.kind === 'script' ? keepingWrapperHead(code, nodes, run) : run();
    });
    if (!result) return null;
    state.totals.push(totalsOf(result.report));
    passOnWarnings(context, chunk.fileName, result.report);
    return result.emitted ?? null;
  }

  return {
    buildStart() {
      profile = openProfile(settings, process.cwd());
      optOuts = new OptOutFinder(settings);
      hasReported = false;
    },
    // The bundler drops a module's directives, and other plugins its comments, before the chunk is made.
    transform: {
      order: 'pre',
      handler(code) {
        const reason = textOptOut(code);
        return reason ? { meta: { pathwiseOptOut: reason } } : null;
      },
    },
    renderStart(output) {
      // In watch mode, Rolldown brings the same object to every rebuild.
      states.delete(output);
    },
    // Before minifiers, and while the chunk still holds each module's text.
    renderChunk: {
      order: 'pre',
      handler(code, chunk, output, { chunks }) {
        const state = stateOf(output);
        state.arrived++;
        const key = `${chunk.isEntry ? 0 : 1} ${chunk.name} ${chunk.moduleIds[0]} ${chunk.fileName}`;
        const isEveryoneHere = (): boolean => state.arrived >= Object.keys(chunks).length;
        return state.turns.take(key, () => optimize(this, code, chunk, output), isEveryoneHere);
      },
    },
    generateBundle(output) {
      // Every output holds the same functions.
      if (!hasReported) reportBuild(this, settings, stateOf(output).profile, stateOf(output).totals);
      hasReported = true;
    },
  };
}

/** The other formats wrap the code in a function. */
function kindOf({ format }: NormalizedOutputOptions): SourceKind {
  return format === 'es' ? 'module' : format === 'cjs' ? 'commonjs' : 'script';
}
