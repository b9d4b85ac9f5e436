// The package ships no types.
declare module '@bcoe/v8-coverage' {
  export interface FunctionCov {
    functionName: string;
    isBlockCoverage: boolean;
    ranges: { startOffset: number; endOffset: number; count: number }[];
  }

  export interface ScriptCov {
    scriptId: string;
    url: string;
    functions: FunctionCov[];
  }

  export function mergeScriptCovs(scripts: ScriptCov[]): ScriptCov | undefined;
}
