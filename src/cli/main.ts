/** Chooses the command, and turns what it throws into a message and an exit code. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { UsageError } from './errors';

interface Command {
  usage: string;
  run(args: string[]): Promise<number>;
}

/** Loaded on demand, so that no command pays for another's libraries. */
const COMMANDS = new Map<string, () => Promise<Command>>([
  ['optimize', () => import('./optimize.js')],
  ['profile', () => import('./profile.js')],
  ['merge', () => import('./merge.js')],
  ['explain', () => import('./explain.js')],
]);

const USAGE = `Usage: pathwise COMMAND [OPTIONS]

Makes JavaScript faster, without changing what it does.

  optimize FILE|DIR -o OUT             optimise a file or a folder
  profile -o PROFILE -- COMMAND...     run a Node command and write its profile
  merge PROFILE... -o PROFILE          add up profiles of any format
  explain FILE -o REPORT.html          write a page that shows every decision

  -h, --help                           show this text, or after a command, its options
  -v, --version                        show the version

Exit codes: 0 success, 1 the work failed, 2 the command line is wrong.`;

export async function main([name, ...args]: string[]): Promise<number> {
  if (name === 'help' && args.length > 0) return main([args[0], '--help']);
  if (name === 'help' || name === '--help' || name === '-h') return print(USAGE);
  if (name === '--version' || name === '-v') return print(version());

  const load = COMMANDS.get(name === 'optimise' ? 'optimize' : name);
  if (!load) {
    console.error(`pathwise: ${name === undefined ? 'name a command' : `unknown command "${name}"`}.\n\n${USAGE}`);
    return 2;
  }
  try {
    return await (await load()).run(args);
  } catch (error) {
    const { message, stack } = error as Error;
    if (error instanceof UsageError) {
      console.error(`pathwise: ${message}\nRun "pathwise ${name} --help" for the options.`);
      return 2;
    }
    // An error of ours or of the file system explains itself. Any other is a fault, and its stack is needed.
    if (message.startsWith('pathwise: ')) console.error(message);
    else console.error(`pathwise: ${'syscall' in (error as Error) ? message : stack}`);
    return 1;
  }
}

function print(text: string): number {
  console.log(text);
  return 0;
}

function version(): string {
  return (JSON.parse(readFileSync(join(__dirname, '../../package.json'), 'utf8')) as { version: string }).version;
}
