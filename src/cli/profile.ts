import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { isInPackage, isInside, portablePath } from '../profile/paths';
import { readRecordings } from '../profile/read';
import { BY_CTRL_C, recordCommand } from './record-command';
import { markAsRun, readRun } from './recorded-run';
import { NothingRecorded, saveProfile, usageError } from './save-profile';
import { checkWritable } from './write-atomically';

export const usage = `Usage: pathwise profile -o PROFILE -- COMMAND...

Runs a command and writes the profile of every Node process that it starts. The code needs no special build;
if it was built with the "instrument" option, its own counts and checks are used.
If the command fails, nothing is written and its exit code is passed on. Ctrl-C is no failure.

  -o, --output PROFILE   the file to write
  -h, --help             show this text

Example: pathwise profile -o pathwise-profile.json -- node server.js --self-test`;

const options = { output: { type: 'string', short: 'o' }, help: { type: 'boolean', short: 'h' } } as const;

/** Whether a process has written counts of more than installed tools. */
function holdsProject(folder: string, cwd: string): boolean {
  // Yarn runs from `.yarn` in the project, and Corepack's tools from a cache outside it.
  const isInstalled = (path: string): boolean => path.startsWith('.yarn/') || isInPackage(path);
  const isOwn = (path: string): boolean =>
    fs.existsSync(path) && isInside(cwd, path) && !isInstalled(portablePath(path, cwd));
  try {
    return readRecordings([folder], cwd).some(({ kind, path }) => kind === 'keyed' || isOwn(path));
  } catch {
    // The folder is empty, or a file is half written.
    return false;
  }
}

export async function run(args: string[]): Promise<number> {
  let parsed;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    return usageError((error as Error).message, usage);
  }
  const { values, positionals: command } = parsed;
  if (values.help) {
    console.log(usage);
    return 0;
  }
  if (!values.output) return usageError('name the file to write with -o.', usage);
  if (!command[0]) return usageError('give the command to run after "--".', usage);

  const { output } = values;
  checkWritable(output);

  const cwd = process.cwd();
  const folder = fs.mkdtempSync(join(tmpdir(), 'pathwise-'));
  let isKept = false;
  const keep = (): void => {
    isKept = true;
    markAsRun(folder);
    console.error(`pathwise: the recording is kept. To save it, run: pathwise merge "${folder}" -o "${output}"`);
  };
  try {
    const { exitCode, interrupted } = await recordCommand(command, folder, () => holdsProject(folder, cwd));
    // A wrapper's counts alone must not replace the old profile.
    if (interrupted && exitCode !== 0 && !holdsProject(folder, cwd)) {
      console.error(
        `pathwise: no counts of the project's code arrived after Ctrl-C, so ${output} was not written. ` +
          "The program needs process.on('SIGINT', () => process.exit()).",
      );
      // The counts may yet arrive, or be those of code outside the project.
      if (fs.readdirSync(folder).length > 0) keep();
      return exitCode;
    }
    if (exitCode !== 0 && !(interrupted && exitCode === BY_CTRL_C)) {
      console.error(`pathwise: the command failed with exit code ${exitCode}, so ${output} was not written.`);
      if (interrupted) keep();
      return exitCode;
    }
    if (fs.readdirSync(folder).length === 0) {
      throw new NothingRecorded(
        `pathwise: ${command[0]} ran no Node process to its end, so ${output} was not written.`,
      );
    }
    saveProfile(readRun(folder, cwd), output);
    return 0;
  } catch (error) {
    console.error((error as Error).message);
    if (!(error instanceof NothingRecorded)) keep();
    return 1;
  } finally {
    if (!isKept) fs.rmSync(folder, { recursive: true, force: true });
  }
}
