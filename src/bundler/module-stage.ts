/** Optimises each module on its own, once other plugins have turned it into JavaScript. */
import type { PluginContext, TransformPluginContext } from 'rollup';
import { openProfile } from '../driver/compilation';
import { textOptOut } from '../driver/opt-out';
import { isTypeScript } from '../driver/parse';
import { createSmallFileAllowance } from '../pipeline';
import { profileStamp, type LoadedProfile } from '../profile';
import { readText } from '../profile/paths';
import { totalsOf, type Totals } from '../report/summary';
import { passOnWarnings, reportBuild, tryOptimize, type Optimized, type Stage } from './build';
import { pathOfModule, type BundlerSettings } from './options';
import { print } from './print';
import { Turns } from './turns';

/** Kept in the module's `meta`, which Rollup caches along with its code. */
interface ModuleRecord {
  profileStamp: string;
  totals: Totals;
  /** Whether the result depends on what other modules leave of the allowance. */
  wantsAllowance: boolean;
}

/** Rolldown reads a module as its type says, once the plugins have run. The other types are data, such as `text`. */
const CODE_TYPES = new Set(['js', 'jsx', 'ts', 'tsx']);

export function moduleStage({ settings, isIncluded }: BundlerSettings): Stage {
  const turns = new Turns();
  const parsed = new Set<string>();
  /** What the parsed modules import, which the bundler may not have begun to load. */
  const imported = new Set<string>();
  let allowance = createSmallFileAllowance(settings);
  let profile: LoadedProfile | undefined;
  let stamp = '';

  /** Whether no module is on its way to a transform. */
  function isEveryoneHere(context: PluginContext): boolean {
    const isHere = (id: string): boolean =>
      parsed.has(id) || turns.isWaiting(id) || Boolean(context.getModuleInfo(id)?.isExternal);
    return [...imported].every(isHere) && [...context.getModuleIds()].every(isHere);
  }

  async function optimize(context: TransformPluginContext, code: string, id: string, type: string): Promise<Attempt> {
    const inputSourceMap = profile && context.getCombinedSourcemap();
    const filename = pathOfModule(id);
    // From disk, since the plugins that have run by now may have dropped the comment or the directive.
    const optOut = textOptOut(readText(filename) ?? '');
    // The language is told by the name.
    const name = type.startsWith('ts') && !isTypeScript(filename) ? `${filename}.${type}` : filename;
    const job = { code, filename: name, kind: 'bundled' as const, optOut, settings, profile, inputSourceMap };
    // It prints at once, so that the modules that wait for their turn hold text and not trees.
    const attempt = (): Attempt => {
      const offered = allowance.remaining;
      const smallFileAllowance = { remaining: offered };
      const result = tryOptimize(context, { ...job, tuning: { smallFileAllowance } }, ({ ast }) =>
        print(ast, filename, true),
      );
      return { result, offered, spent: offered - smallFileAllowance.remaining };
    };
    // Most modules need none of the allowance, and so need not wait for their turn.
    const first = attempt();
    if (!(first.spent > 0)) return first;
    const claim = (): Attempt => {
      const final = first.offered === allowance.remaining ? first : attempt();
      allowance.remaining -= final.spent;
      return final;
    };
    return turns.take(id, claim, () => isEveryoneHere(context));
  }

  return {
    buildStart() {
      parsed.clear();
      imported.clear();
      allowance = createSmallFileAllowance(settings);
      const current = settings.profile ? profileStamp(settings.profile, process.cwd()) : '';
      // Cached modules are not matched again, so the record of the profile's use lasts as long as they do.
      if (current !== stamp) profile = openProfile(settings, process.cwd());
      stamp = current;
    },
    shouldTransformCachedModule({ meta }) {
      const record = meta.pathwise as ModuleRecord | undefined;
      // Not `false`, which would answer for other plugins too.
      return record && (record.wantsAllowance || record.profileStamp !== stamp) ? true : null;
    },
    transform: {
      order: 'post',
      async handler(code, id, options?: object) {
        turns.noteProgress();
        const { moduleType = 'js' }: { moduleType?: string } = options ?? {};
        if (!isIncluded(id) || !CODE_TYPES.has(moduleType)) return null;
        const { result, spent } = await optimize(this, code, id, moduleType);
        if (!result) return null;
        const { report, emitted } = result;
        passOnWarnings(this, pathOfModule(id), report);
        const wasRefused = report.functions.some(({ remarks }) => remarks.some(({ unlock }) => unlock === 'maxGrowth'));
        const record: ModuleRecord = {
          profileStamp: stamp,
          totals: totalsOf(report),
          wantsAllowance: spent > 0 || wasRefused,
        };
        return { ...emitted, meta: { pathwise: record } };
      },
    },
    moduleParsed({ id, importedIds, dynamicallyImportedIds }) {
      parsed.add(id);
      for (const other of [...importedIds, ...dynamicallyImportedIds]) imported.add(other);
      turns.noteProgress();
    },
    buildEnd(error) {
      if (error) return;
      const records = [...this.getModuleIds()].map(
        (id) => this.getModuleInfo(id)?.meta.pathwise as ModuleRecord | undefined,
      );
      reportBuild(
        this,
        settings,
        profile,
        records.flatMap((record) => record?.totals ?? []),
      );
    },
  };
}

interface Attempt {
  result: Optimized | undefined;
  /** Bytes of the allowance. */
  offered: number;
  spent: number;
}
