import { isStackOverflow } from '../lower/unsupported';

/** The command line is wrong. */
export class UsageError extends Error {}

/** One input file cannot be used. The others are still checked, so that one run names them all. */
export class InputError extends Error {
  constructor(problem: string) {
    super(`pathwise: ${problem}`);
  }
}

/** Parsing or printing a file may overflow Babel's stack. */
export function withinStack<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw isStackOverflow(error) ? new InputError(`${path}: it is nested too deeply for Babel.`) : error;
  }
}
