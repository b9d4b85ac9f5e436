import type * as babel from '@babel/core';
import { resolveOptions, type Options } from '../options';
import { useProfile } from './babel-profile';
import { Compilation } from './compilation';
import { lowerQueuedHelpers } from './queued-helpers';
import { hasOtherPlugins, refreshScopes } from './refresh-scopes';
import { lowersToSloppy } from './sloppy-output';
import { keepsTypes, keepsTypeScript } from './typed-output';
import { shieldTypedSyntax } from './typed-syntax';

/** What Babel passes to a plugin. Its published types describe only the part that configuration files get. */
export interface PluginAPI extends babel.ConfigAPI {
  traverse: typeof babel.traverse;
  assumption(name: string): boolean | undefined;
  addExternalDependency(path: string): void;
}

export function createBabelPlugin(api: PluginAPI, options: Options | undefined, dirname: string): babel.PluginObj {
  api.assertVersion('^7.17.0 || ^8.0.0');
  const settings = resolveOptions(options);
  const assumptions = {
    pureGetters: api.assumption('pureGetters') ?? false,
    noDocumentAll: api.assumption('noDocumentAll') ?? false,
  };
  const profile = settings.profile && !settings.instrument ? useProfile(api, settings.profile, dirname) : undefined;
  const pending = new WeakMap<babel.BabelFile, Compilation>();

  return {
    name: 'pathwise',
    pre(file) {
      const compilation = new Compilation({
        ast: file.ast,
        wrapper: (file.opts.sourceType as string) === 'commonjs' ? 'commonjs' : undefined,
        keepsTypeScript: keepsTypeScript(file),
        code: file.code,
        filename: file.opts.filename ?? undefined,
        cwd: file.opts.root ?? process.cwd(),
        inputSourceMap: profile && (file.inputMap as { toObject(): object } | null)?.toObject(),
        settings,
        profile,
      });
      if (compilation.instrumented) refreshScopes(file, file.path, api.traverse.cache);
      pending.set(file, compilation);
    },
    visitor: {
      Program: {
        // By now TypeScript and JSX are lowered, and modules are not yet.
        exit(path, { file }) {
          const compilation = pending.get(file);
          // Babel comes here again if a plugin replaces the program.
          if (!compilation) return;
          pending.delete(file);
          if (!compilation.reasonToSkip) lowerQueuedHelpers(path);
          const { report, changed } = compilation.finish(path.node, hasOtherPlugins(file), {
            ...assumptions,
            mayEndSloppy: lowersToSloppy(file),
          });
          if ((changed || compilation.instrumented) && keepsTypes(file)) shieldTypedSyntax(path.node);
          if (changed) refreshScopes(file, path, api.traverse.cache);
          Object.assign(file.metadata, { pathwise: report });
          const place = file.opts.filename ? `${file.opts.filename}: ` : '';
          for (const warning of report.warnings) console.warn(`pathwise: ${place}${warning}`);
        },
      },
    },
  };
}
