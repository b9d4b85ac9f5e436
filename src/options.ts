/** The options that every entry point shares, and their validation. */
import { inspect } from 'node:util';

export const ASSUMPTIONS = ['plainProperties', 'pureCoercion', 'standardBuiltins', 'stringMethods'] as const;
export type Assumption = (typeof ASSUMPTIONS)[number];

export const PASS_NAMES = [
  'outer-constants',
  'constants',
  'value-numbering',
  'dead-code',
  'inline',
  'inline-methods',
  'scalar-replacement',
  'tables',
  'literals',
  'characters',
  'intrinsics',
  'split',
  'pre',
  'speculate',
  'promote',
  'guards',
  'letters',
  'sink',
  'stores',
  'dispatch',
  'builtins',
  'unroll',
  'rotate',
  'spelling',
  'slots',
] as const;
export type PassName = (typeof PASS_NAMES)[number];

export interface Options {
  /** Path of a profile. Without one, frequencies are estimated. */
  profile?: string;
  /** Code that copying and inlining may add, as a share of the file's minified size. Default 0.1. */
  maxGrowth?: number;
  /** Promises about the program that allow more optimisation. Default none. */
  assume?: readonly Assumption[] | 'all';
  /** The optimisations to run. Default all. */
  passes?: readonly PassName[];
  /** `'always'` writes every supported function back and ignores the cost model. For tests. */
  rewrite?: 'profitable' | 'always';
  /** What an internal fault does: cost one function (`'skip'`, the default), or fail the build. */
  onError?: 'skip' | 'throw';
  /** Emit counting code instead of optimising; `'check'` also records where the assumptions fail. */
  instrument?: boolean | 'check';
  /** More calls that turn their function arguments into text, such as `'runInWorker'` or `'*.remote'`. */
  stringifiedBy?: readonly string[];
}

/** Options after validation, with the defaults filled in. */
export interface Settings {
  profile: string | undefined;
  maxGrowth: number;
  assume: ReadonlySet<Assumption>;
  passes: ReadonlySet<PassName>;
  rewrite: 'profitable' | 'always';
  onError: 'skip' | 'throw';
  instrument: boolean | 'check';
  stringifiedBy: readonly string[];
}

export interface OptionRule {
  allowed: string;
  accepts(value: unknown): boolean;
}

const quoted = (values: readonly unknown[]): string => values.map((value) => inspect(value)).join(', ');

export function oneOf(...values: readonly unknown[]): OptionRule {
  return { allowed: `one of ${quoted(values)}`, accepts: (value) => values.includes(value) };
}

function isListOf(value: unknown, names: readonly string[]): boolean {
  return Array.isArray(value) && value.every((item) => names.includes(item));
}

const CALLEE = /^((\*|[\p{ID_Continue}$]+)\.)*[\p{ID_Continue}$]+$/u;

const RULES: Record<keyof Options, OptionRule> = {
  profile: { allowed: 'the path of a profile', accepts: (value) => typeof value === 'string' && value !== '' },
  maxGrowth: { allowed: 'a number that is 0 or more', accepts: (value) => typeof value === 'number' && value >= 0 },
  assume: {
    allowed: `'all' or a list drawn from ${quoted(ASSUMPTIONS)}`,
    accepts: (value) => value === 'all' || isListOf(value, ASSUMPTIONS),
  },
  passes: { allowed: `a list drawn from ${quoted(PASS_NAMES)}`, accepts: (value) => isListOf(value, PASS_NAMES) },
  rewrite: oneOf('profitable', 'always'),
  onError: oneOf('skip', 'throw'),
  instrument: oneOf(false, true, 'check'),
  stringifiedBy: {
    allowed: "a list of callee names such as 'runInWorker', 'pool.run' or '*.remote'",
    accepts: (value) => Array.isArray(value) && value.every((item) => typeof item === 'string' && CALLEE.test(item)),
  },
};

/** Validates `given`. An entry point passes the rules of the options that only it has as `extraRules`. */
export function resolveOptions(given: unknown = {}, extraRules: Record<string, OptionRule> = {}): Settings {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new Error(`pathwise: the options must be an object, but got ${inspect(given)}.`);
  }
  const rules = new Map(Object.entries({ ...RULES, ...extraRules }));
  for (const [name, value] of Object.entries(given)) {
    const rule = rules.get(name);
    if (!rule) throw new Error(`pathwise: unknown option "${name}". The options are ${[...rules.keys()].join(', ')}.`);
    if (value !== undefined && !rule.accepts(value)) {
      throw new Error(`pathwise: option "${name}" must be ${rule.allowed}, but got ${inspect(value)}.`);
    }
  }
  const options = given as Options;
  return {
    profile: options.profile,
    maxGrowth: options.maxGrowth ?? 0.1,
    assume: new Set(options.assume === 'all' ? ASSUMPTIONS : options.assume),
    passes: new Set(options.passes ?? PASS_NAMES),
    rewrite: options.rewrite ?? 'profitable',
    onError: options.onError ?? 'skip',
    instrument: options.instrument ?? false,
    stringifiedBy: options.stringifiedBy ?? [],
  };
}
