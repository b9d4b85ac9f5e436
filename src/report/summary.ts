/** The one line that says what a build gained and what it cost. */
import type { FileReport } from './types';

export interface Totals {
  functions: number;
  optimized: number;
  skipped: number;
  heat: number;
  saved: number;
  size: number;
  growth: number;
}

export function totalsOf({ functions, size, growth }: FileReport): Totals {
  const totals = { functions: functions.length, optimized: 0, skipped: 0, heat: 0, saved: 0, size, growth };
  for (const { status, heat, saved, profiled } of functions) {
    if (status !== 'unchanged') totals[status]++;
    totals.heat += heat;
    // What is saved in an inlined callee is a part of the callee's heat only where calls were counted.
    totals.saved += profiled ? saved : Math.min(saved, heat);
  }
  return totals;
}

export function summarize(files: readonly Totals[]): string {
  const sum = (key: keyof Totals): number => files.reduce((total, file) => total + file[key], 0);
  const skipped = sum('skipped') > 0 ? ` (${sum('skipped')} skipped)` : '';
  const growth = Math.round(sum('growth'));
  const sign = growth < 0 ? '-' : '+';
  return (
    `optimised ${sum('optimized')} of ${counted(sum('functions'), 'function')}${skipped}; ` +
    `an estimated ${percent(sum('saved'), sum('heat'))} fewer operations; ` +
    `minified size ${sign}${counted(Math.abs(growth), 'byte')} (${sign}${percent(Math.abs(growth), sum('size'))})`
  );
}

export function summarizeInstrumented(files: readonly Totals[]): string {
  return `instrumented ${counted(files.length, 'file')} to record a profile; do not ship this build`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function percent(part: number, whole: number): string {
  return `${(whole > 0 ? (100 * part) / whole : 0).toFixed(1)}%`;
}
