/** Reads and optimises one file, for `optimize` and `explain`. */
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { transformText, type TextJob, type Transformed } from '../driver/transform';
import { InputError, withinStack } from './errors';
import { readSource, type SourceText } from './read-source';
import { readInputMap, type InputMap } from './source-maps';

export interface CompiledFile extends Transformed, SourceText {
  inputMap: InputMap | undefined;
}

export type FileOptions = Pick<TextJob, 'settings' | 'profile' | 'kind' | 'tuning' | 'lower'> & {
  /** Whether the output's source map should lead through the input's. */
  sourceMap: boolean;
  warn(message: string): void;
};

export function compileFile(path: string, { sourceMap, warn, ...job }: FileOptions): CompiledFile {
  const source = readSource(path);
  const filename = resolve(path);
  let inputMap: InputMap | undefined;
  try {
    inputMap = readInputMap(source.code, path);
  } catch (error) {
    if (sourceMap)
      warn(`${path}: its source map cannot be read, so the new one ends here: ${(error as Error).message}`);
  }
  const kind = job.kind === 'detect' && /\.[jt]sx?$/i.test(path) && isInModulePackage(filename) ? 'module' : job.kind;
  try {
    const result = withinStack(path, () =>
      transformText({ ...job, code: source.code, filename, kind, inputSourceMap: inputMap?.map }),
    );
    for (const warning of result.report.warnings) warn(`${path}: ${warning}`);
    return { ...result, ...source, inputMap };
  } catch (error) {
    const { name, message, loc } = error as Error & { loc?: { line: number; column: number } };
    if (name === 'SyntaxError') {
      const place = loc ? `:${loc.line}:${loc.column + 1}` : '';
      throw new InputError(`${path}${place}: syntax error: ${message.replace(/ \(\d+:\d+\)$/, '')}`);
    }
    throw error;
  }
}

/** Node's rule: the nearest package.json decides. */
function isInModulePackage(file: string): boolean {
  const folder = dirname(file);
  const manifest = join(folder, 'package.json');
  if (!existsSync(manifest)) return folder !== file && basename(folder) !== 'node_modules' && isInModulePackage(folder);
  try {
    return (JSON.parse(readFileSync(manifest, 'utf8').trim()) as { type?: string }).type === 'module';
  } catch (error) {
    throw new InputError(`cannot tell the source type from ${manifest}: ${(error as Error).message}`);
  }
}
