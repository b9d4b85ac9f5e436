/** Finds which functions of a chunk's modules were to be left as written before they were bundled. */
import type { PluginContext } from 'rollup';
import { optOutsByStructure, type ModuleOptOuts } from '../driver/bundled-opt-outs';
import { parseMaybeCompiled } from '../driver/parse';
import type { Settings } from '../options';
import { whyUnreadable } from './build';
import type { ModuleRange } from './module-ranges';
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

/** Reads each module once, for all the outputs of a build. */
export class OptOutFinder {
  private readonly reasons = new Map<string, Map<string, string>>();

  constructor(private readonly settings: Settings) {}

  find(context: PluginContext, modules: readonly ModuleRange[]): ModuleOptOuts[] {
    return modules.flatMap(({ id, ...range }) => {
      const reasons = this.reasons.get(id) ?? reasonsIn(context, id, this.settings);
      this.reasons.set(id, reasons);
      return reasons.size > 0 ? [{ ...range, reasons }] : [];
    });
  }
}
