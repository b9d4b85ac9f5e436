/** Finds which functions of a chunk's modules were to be left as written before they were bundled. */
import type { PluginContext, RenderedChunk } from 'rollup';
import { optOutsByStructure, type ModuleOptOuts } from '../driver/bundled-opt-outs';
import { parseMaybeCompiled } from '../driver/parse';
import type { Settings } from '../options';
import { whyUnreadable } from './build';
import { locateModules } from './module-ranges';
import { pathOfModule } from './options';

function reasonsIn(context: PluginContext, id: string, { stringifiedBy }: Settings): Map<string, string> {
  try {
    const { ast } = parseMaybeCompiled(context.getModuleInfo(id)?.code ?? '', pathOfModule(id), 'bundled');
    return optOutsByStructure(ast.program, stringifiedBy);
  } catch (error) {
    // If the cause has reached the chunk, it is reported there.
    if (whyUnreadable(error)) return new Map();
    throw error;
  }
}

export function findModuleOptOuts(
  context: PluginContext,
  code: string,
  chunk: RenderedChunk,
  settings: Settings,
): ModuleOptOuts[] {
  const { ranges, lost } = locateModules(code, chunk);
  return [...ranges, ...lost.map((id) => ({ id, start: 0, end: code.length }))]
    .map(({ id, ...range }) => ({ ...range, reasons: reasonsIn(context, id, settings) }))
    .filter(({ reasons }) => reasons.size > 0);
}
