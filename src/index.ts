/** The Babel plugin. `export =` makes both `require` and `import` give the function. */
import { createBabelPlugin, type PluginAPI } from './driver/babel-plugin';
import type * as options from './options';
import type * as report from './report/types';

// The signature names none of Babel's types, which differ between Babel 7 and 8.
function pathwise(api: object, options?: options.Options, dirname: string = process.cwd()): { name?: string } {
  return createBabelPlugin(api as PluginAPI, options, dirname);
}

declare namespace pathwise {
  export type Options = options.Options;
  export type Assumption = options.Assumption;
  export type PassName = options.PassName;
  export type FileReport = report.FileReport;
  export type FunctionReport = report.FunctionReport;
  export type Remark = report.Remark;
}

declare module '@babel/core' {
  interface BabelFileMetadata {
    pathwise?: report.FileReport;
  }
}

export = pathwise;
