/** The Rollup and Vite plugin. `export =` makes both `require` and `import` give the function. */
import type { Plugin } from 'rollup';
import type { RollupOptions } from './bundler/options';
import { createRollupPlugin } from './bundler/plugin';

function pathwise(options?: RollupOptions): Plugin {
  return createRollupPlugin(options);
}

declare namespace pathwise {
  export type Options = RollupOptions;
}

export = pathwise;
