/** Finds which functions of a chunk's modules were to be left as written before they were bundled. */
import type * as t from '@babel/types';
import type { PluginContext } from 'rollup';
import { optOutsByStructure, type ModuleOptOuts } from '../driver/bundled-opt-outs';
import { parseMaybeCompiled } from '../driver/parse';
import type { TextJob } from '../driver/transform';
import type { Settings } from '../options';
import { outlineProgram, type Outline } from '../profile/outline';
import { whyUnreadable } from './build';
import type { LocatedModules } from './module-ranges';
import { pathOfModule } from './options';

type Text = Pick<TextJob, 'code' | 'filename' | 'kind'>;
type Mark = Pick<Outline, 'structure' | 'shortName'>;

interface Original {
  /** By the structure of the function. */
  reasons: ReadonlyMap<string, string>;
  functions: Mark[];
}

/** Hands the tree to `read`. Undefined for text that we cannot read: if the cause has reached the chunk, it is reported there. */
function reading<T>({ code, filename, kind }: Text, read: (program: t.Program) => T): T | undefined {
  try {
    return read(parseMaybeCompiled(code, filename, kind).ast.program);
  } catch (error) {
    if (whyUnreadable(error)) return undefined;
    throw error;
  }
}

/** Undefined if the module has no opt-out. */
function originalOf(context: PluginContext, id: string, { stringifiedBy }: Settings): Original | undefined {
  const code = context.getModuleInfo(id)?.code ?? '';
  return reading({ code, filename: pathOfModule(id), kind: 'bundled' }, (program) => {
    const reasons = optOutsByStructure(program, stringifiedBy);
    if (reasons.size === 0) return undefined;
    const functions = outlineProgram(program).map(({ structure, shortName }) => ({ structure, shortName }));
    return { reasons, functions };
  });
}

/**
 * A bundler changes a function's structure when it drops dead code, and Rolldown even when it prints `undefined`. So if
 * one that is opted out is missing, any function may be it that cannot be recognised as another.
 */
function withChanged({ reasons, functions }: Original, bundled: readonly Outline[]): ReadonlyMap<string, string> {
  const count = (list: readonly Mark[], wanted: string): number =>
    list.filter(({ structure }) => structure === wanted).length;
  const missing = [...reasons].find(([structure]) => count(bundled, structure) < count(functions, structure));
  if (!missing) return reasons;

  const free = functions.filter(({ structure }) => !reasons.has(structure));
  const freeStructures = new Set(free.map(({ structure }) => structure));
  const freeNames = new Set(free.map(({ shortName }) => shortName));
  const keptNames = new Set(functions.filter(({ structure }) => reasons.has(structure)).map((fn) => fn.shortName));
  const suspects = new Set(bundled);
  for (const outline of bundled) {
    const { structure, shortName } = outline;
    if (!freeStructures.has(structure) && !(shortName && freeNames.has(shortName) && !keptNames.has(shortName)))
      continue;
    // An opt-out covers the functions inside, so those around this one have none either.
    for (let around: Outline | undefined = outline; around; around = around.parent) suspects.delete(around);
  }
  return new Map([...[...suspects].map(({ structure }) => [structure, missing[1]] as const), ...reasons]);
}

/** Reads each module once, for all the outputs of a build. */
export class OptOutFinder {
  private readonly originals = new Map<string, Original | undefined>();

  constructor(private readonly settings: Settings) {}

  find(context: PluginContext, chunk: Text, { ranges, lost }: LocatedModules): ModuleOptOuts[] {
    const found: ModuleOptOuts[] = [];
    let outlines: Outline[] | undefined;
    for (const { id, start, end } of ranges) {
      const original = this.original(context, id);
      if (!original) continue;
      outlines ??= reading(chunk, outlineProgram) ?? [];
      const bundled = outlines.filter(({ node }) => start <= node.start! && node.end! <= end);
      found.push({ start, end, reasons: withChanged(original, bundled) });
    }
    for (const id of lost) {
      const original = this.original(context, id);
      // It may be anywhere.
      if (original) found.push({ start: 0, end: chunk.code.length, reasons: original.reasons });
    }
    return found;
  }

  private original(context: PluginContext, id: string): Original | undefined {
    if (!this.originals.has(id)) this.originals.set(id, originalOf(context, id, this.settings));
    return this.originals.get(id);
  }
}
