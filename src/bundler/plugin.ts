import { resolve } from 'node:path';
import generate from '@babel/generator';
import type { NormalizedOutputOptions, Plugin, PluginContext, RenderedChunk, SourceMapInput } from 'rollup';
import { Compilation, type SourceRange } from '../driver/compilation';
import { OPT_OUT_DIRECTIVE, textOptOut } from '../driver/opt-out';
import { parseSource } from '../driver/parse';
import { summarize, totalsOf, type Totals } from '../report/summary';
import { locateModules } from './module-ranges';
import { pathOfModule, resolveBundlerOptions, type RollupOptions } from './options';

export function createRollupPlugin(options: RollupOptions | undefined): Plugin {
  const { settings, stage, isIncluded } = resolveBundlerOptions(options);
  let totals: Totals[] = [];
  const compile = (
    context: PluginContext,
    code: string,
    filename: string,
    kind: 'module' | 'commonjs' | 'script',
    excluded?: SourceRange[],
  ): { code: string; map: SourceMapInput } | null => {
    const ast = parseSource(code, filename, kind);
    const { report, changed } = new Compilation({ ast, code, filename, settings, excluded }).finish(ast.program);
    for (const warning of report.warnings) context.warn(warning);
    totals.push(totalsOf(report));
    if (!changed) return null;
    const output = generate(ast, { sourceMaps: true, sourceFileName: filename }, code);
    return { code: output.code, map: output.map };
  };
  const excludedRanges = (context: PluginContext, code: string, chunk: RenderedChunk): SourceRange[] =>
    locateModules(code, chunk).ranges.flatMap(({ id, start, end }) => {
      const reason = isIncluded(id) ? textOptOut(context.getModuleInfo(id)?.code ?? '') : 'its module is excluded';
      return reason ? [{ start, end, reason }] : [];
    });
  return {
    name: 'pathwise',
    onLog: (_level, log) => !(log.code === 'MODULE_LEVEL_DIRECTIVE' && log.message.includes(OPT_OUT_DIRECTIVE)),
    transform: {
      order: 'post',
      handler(code, id) {
        return stage === 'module' && isIncluded(id) ? compile(this, code, pathOfModule(id), 'module') : null;
      },
    },
    renderChunk: {
      order: 'pre',
      handler(code, chunk, output: NormalizedOutputOptions) {
        if (stage !== 'chunk') return null;
        const kind = output.format === 'es' ? 'module' : output.format === 'cjs' ? 'commonjs' : 'script';
        const filename = resolve(output.file ?? resolve(output.dir ?? '.', chunk.fileName));
        return compile(this, code, filename, kind, excludedRanges(this, code, chunk));
      },
    },
    generateBundle() {
      this.info(summarize(totals));
      totals = [];
    },
  };
}
