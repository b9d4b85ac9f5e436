/** Thrown where a function must be left as written for a reason that is no fault of ours. */
export class Unsupported extends Error {}

/** Past these a function is skipped at once. docs/limits.md states them. */
export const LIMITS = { nesting: 2500, blocks: 200_000, blocksTimesVariables: 500_000_000 };

/** By name, since a test runner's sandbox has a `RangeError` of its own. */
export const isStackOverflow = (error: unknown): boolean =>
  (error as Error | undefined)?.name === 'RangeError' && (error as Error).message.includes('call stack');
