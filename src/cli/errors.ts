/** The command line is wrong. */
export class UsageError extends Error {}

/** One input file cannot be used. The others are still checked, so that one run names them all. */
export class InputError extends Error {
  constructor(problem: string) {
    super(`pathwise: ${problem}`);
  }
}

export const tooDeep = (path: string): InputError => new InputError(`${path}: it is nested too deeply to be parsed.`);
