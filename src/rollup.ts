/** The Rollup and Vite plugin. `export =` makes both `require` and `import` give the function. */
import type { RollupOptions } from './bundler/options';
import { createRollupPlugin } from './bundler/plugin';

// The result's type names no bundler, so that it suits whichever one the user has installed.
function pathwise(options?: RollupOptions): { name: string } {
  return createRollupPlugin(options);
}

declare namespace pathwise {
  export type Options = RollupOptions;
}

export = pathwise;
