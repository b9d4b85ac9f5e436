import { parseArgs } from 'node:util';
import { resolveProfilePath } from '../profile/load';
import { readRecordings } from '../profile/read';
import { isRun, readRun } from './recorded-run';
import { saveProfile, usageError } from './save-profile';

export const usage = `Usage: pathwise merge PROFILE... -o PROFILE

Adds up profiles of any format, files or folders, and writes one in pathwise's own format.
Given one profile, it converts it. Run it in the project's folder, while the sources are as they were recorded.

  -o, --output PROFILE   the file to write; it may be one of the inputs
  -h, --help             show this text`;

const options = { output: { type: 'string', short: 'o' }, help: { type: 'boolean', short: 'h' } } as const;

export async function run(args: string[]): Promise<number> {
  let parsed;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    return usageError((error as Error).message, usage);
  }
  const { values, positionals } = parsed;
  if (values.help) {
    console.log(usage);
    return 0;
  }
  if (positionals.length === 0) return usageError('name at least one profile to merge.', usage);
  if (!values.output) return usageError('name the file to write with -o.', usage);

  try {
    const cwd = process.cwd();
    const paths = positionals.map((path) => resolveProfilePath(path, cwd));
    const [runs, others] = [paths.filter(isRun), paths.filter((path) => !isRun(path))];
    saveProfile([...readRecordings(others, cwd), ...runs.flatMap((folder) => readRun(folder, cwd))], values.output);
    return 0;
  } catch (error) {
    console.error((error as Error).message);
    return 1;
  }
}
