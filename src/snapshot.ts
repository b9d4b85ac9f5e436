/** For users' snapshot tests of what the optimiser makes of their code. */
import { openProfile } from './driver/compilation';
import { printFile } from './driver/print';
import { transformText } from './driver/transform';
import { oneOf, resolveOptions, type Options } from './options';

export interface SnapshotOptions extends Options {
  /** Chooses the syntax by its extension, and names the file in a profile. Default `input.js`. */
  filename?: string;
  /** Default: by the file's name and content. */
  sourceType?: 'module' | 'commonjs' | 'script';
}

/** The optimised text of `code`. It is the same on every run and machine, in every folder and with either line end. */
export function optimizedText(code: string, options: SnapshotOptions = {}): string {
  if (typeof code !== 'string') throw new TypeError(`pathwise: the code must be a string, but got ${typeof code}.`);
  const settings = resolveOptions(options, {
    filename: { allowed: 'a file name', accepts: (value) => typeof value === 'string' },
    sourceType: oneOf('module', 'commonjs', 'script'),
  });
  const { ast, report } = transformText({
    code: code.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'),
    filename: options.filename ?? 'input.js',
    kind: options.sourceType ?? 'detect',
    settings,
    profile: openProfile(settings, process.cwd()),
  });
  for (const warning of report.warnings) console.warn(`pathwise: ${warning}`);
  return printFile(ast).code;
}
