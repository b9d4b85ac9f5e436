/** The arguments that `optimize` and `explain` share. */
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import type { SourceKind } from '../driver/parse';
import { ASSUMPTIONS, PASS_NAMES, resolveOptions, type Settings } from '../options';
import { UsageError } from './errors';

export const SHARED_OPTIONS = `  --profile PROFILE        spend the budget where this profile says that the time goes
  --assume A,B|all         promises about the program: ${ASSUMPTIONS.join(', ')}
  --max-growth N           code that may be added, as a share of the minified size (default 0.1)
  --passes A,B             run only these: ${PASS_NAMES.join(', ')}
  --stringified-by A,B     more calls that turn their function arguments into text
  --source-type TYPE       module, commonjs or script (default: detected for each file)
  --on-error skip|throw    whether an internal fault costs one function (default) or the run
  --rewrite always         write every function back, whether or not it gains; for tests
  -h, --help               show this text`;

const FLAGS = {
  output: { type: 'string', short: 'o' },
  profile: { type: 'string' },
  assume: { type: 'string', multiple: true },
  'max-growth': { type: 'string' },
  passes: { type: 'string', multiple: true },
  'stringified-by': { type: 'string', multiple: true },
  'source-type': { type: 'string' },
  'on-error': { type: 'string' },
  rewrite: { type: 'string' },
  'source-map': { type: 'boolean' },
  instrument: { type: 'boolean' },
  check: { type: 'boolean' },
  quiet: { type: 'boolean', short: 'q' },
  help: { type: 'boolean', short: 'h' },
} as const;

export interface Arguments {
  input: string;
  output: string;
  settings: Settings;
  kind: SourceKind;
  sourceMap: boolean;
  quiet: boolean;
}

export function parseArguments(args: string[]): Arguments | 'help' {
  const { values, positionals } = asUsageError(() => parseArgs({ args, options: FLAGS, allowPositionals: true }));
  if (values.help) return 'help';
  if (positionals.length === 0 || positionals[0] === '') throw new UsageError('name the input.');
  if (positionals.length > 1) {
    throw new UsageError(`name one input, not ${positionals.length}: ${positionals.join(', ')}.`);
  }
  if (!values.output) throw new UsageError('name the output with -o.');
  const kind = values['source-type'];
  if (kind !== undefined && kind !== 'module' && kind !== 'commonjs' && kind !== 'script') {
    throw new UsageError(`--source-type must be module, commonjs or script, but got "${kind}".`);
  }
  const assume = listOf(values.assume);
  const options = {
    profile: values.profile,
    assume: assume?.length === 1 && assume[0] === 'all' ? 'all' : assume,
    maxGrowth: numberOf(values['max-growth']),
    passes: listOf(values.passes),
    stringifiedBy: listOf(values['stringified-by']),
    onError: values['on-error'],
    rewrite: values.rewrite,
    instrument: values.check ? 'check' : values.instrument,
  };
  return {
    input: asUsageError(() => existingPath(positionals[0])),
    output: asUsageError(() => pathOf(values.output!)),
    settings: asUsageError(() => resolveOptions(options)),
    kind: kind ?? 'detect',
    sourceMap: values['source-map'] ?? false,
    quiet: values.quiet ?? false,
  };
}

function asUsageError<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    const { message } = error as Error;
    throw new UsageError(message.replace(/^pathwise: option "(\w+)"/, (_, name: string) => flagOf(name)));
  }
}

function listOf(values: string[] | undefined): string[] | undefined {
  return values?.flatMap((value) => value.split(/[\s,]+/)).filter((item) => item !== '');
}

/** Text that is no number stays text, for the error message. */
function numberOf(text: string | undefined): number | string | undefined {
  return text?.trim() && !Number.isNaN(Number(text)) ? Number(text) : text;
}

const pathOf = (given: string): string => (given.startsWith('file://') ? fileURLToPath(given) : given);

/** Scripts that were written on Windows have backslashes. */
function existingPath(given: string): string {
  const path = pathOf(given);
  const withSlashes = path.replaceAll('\\', '/');
  return !existsSync(path) && existsSync(withSlashes) ? withSlashes : path;
}
