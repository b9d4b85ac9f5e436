import type { ConfigAPI, PluginObj } from '@babel/core';
import { resolveOptions, type Options } from './options';
import { optimizeProgram } from './pipeline';

function pathwise(api: ConfigAPI, options: Options): PluginObj {
  api.assertVersion('^7.17.0 || ^8.0.0');
  const settings = resolveOptions(options);
  return {
    name: 'pathwise',
    visitor: {
      Program: {
        exit(path, state) {
          const { functions, changed, ...totals } = optimizeProgram({
            program: path.node,
            settings,
            profile: undefined,
            pureGetters: false,
            noDocumentAll: false,
            optedOut: new Map(),
            trace: false,
          });
          if (changed) path.scope.crawl();
          const entries = [...functions].map(([node, entry]) => ({ name: '', line: node.loc?.start.line, ...entry }));
          Object.assign(state.file.metadata, { pathwise: { functions: entries, ...totals } });
        },
      },
    },
  };
}

export = pathwise;
