import type { Plugin, PluginContext } from 'rollup';
import { resolveProfilePath } from '../profile/load';
import { OPT_OUT_DIRECTIVE } from '../scope/syntax';
import type { Stage } from './build';
import { chunkStage } from './chunk-stage';
import { moduleStage } from './module-stage';
import { resolveBundlerOptions, type RollupOptions } from './options';

export function createRollupPlugin(options: RollupOptions | undefined): Plugin {
  const resolved = resolveBundlerOptions(options);
  const { profile, instrument } = resolved.settings;
  const stage: Stage = resolved.stage === 'module' ? moduleStage(resolved) : chunkStage(resolved);
  const plugin: Plugin & { apply: 'build' } = {
    name: 'pathwise',
    // For Vite, whose development server should serve the code as written.
    apply: 'build',
    ...stage,
    buildStart(this: PluginContext) {
      // Watched first, so that mending an unreadable profile starts a rebuild.
      if (profile && !instrument) this.addWatchFile(resolveProfilePath(profile, process.cwd()));
      stage.buildStart();
    },
    // Rollup warns that it ignores the directive, but we do not.
    onLog: (_level, { code, message }) => !(code === 'MODULE_LEVEL_DIRECTIVE' && message.includes(OPT_OUT_DIRECTIVE)),
  };
  return plugin;
}
