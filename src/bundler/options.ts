import { createFilter } from '@rollup/pluginutils';
import { oneOf, resolveOptions, type OptionRule, type Options, type Settings } from '../options';

type FilterPattern = string | RegExp | readonly (string | RegExp)[] | null;

export interface RollupOptions extends Options {
  /** The modules to optimise, as globs or regular expressions. Default all. */
  include?: FilterPattern;
  /** The modules to leave as written. */
  exclude?: FilterPattern;
  /** Optimise each module on its own, or each finished chunk (the default), which sees across modules. */
  stage?: 'module' | 'chunk';
}

export interface BundlerSettings {
  settings: Settings;
  stage: 'module' | 'chunk';
  isIncluded(id: string): boolean;
}

const isPattern = (value: unknown): boolean =>
  typeof value === 'string' || Object.prototype.toString.call(value) === '[object RegExp]';

const FILTER: OptionRule = {
  allowed: 'a glob, a regular expression or a list of them',
  accepts: (value) => value === null || isPattern(value) || (Array.isArray(value) && value.every(isPattern)),
};

export function resolveBundlerOptions(options: RollupOptions = {}): BundlerSettings {
  const settings = resolveOptions(options, { include: FILTER, exclude: FILTER, stage: oneOf('module', 'chunk') });
  const filter = createFilter(options.include, options.exclude);
  return { settings, stage: options.stage ?? 'chunk', isIncluded: (id) => filter(pathOfModule(id)) };
}

/** Plugins mark the modules that they make with a leading NUL, and variants of a file with a query. */
export function pathOfModule(id: string): string {
  return id.replaceAll('\0', '').replace(/\?[^/\\]*$/, '');
}
