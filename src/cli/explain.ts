import { statSync } from 'node:fs';
import { openProfile } from '../driver/compilation';
import { isTypeScript } from '../driver/parse';
import { profileUsageWarning } from '../profile';
import { renderExplainPage } from '../report/explain';
import { summarize, totalsOf } from '../report/summary';
import { parseArguments, SHARED_OPTIONS } from './arguments';
import { compileFile } from './compile-file';
import { UsageError } from './errors';
import { Progress } from './progress';
import { writeAtomically } from './write-atomically';

export const usage = `Usage: pathwise explain FILE -o REPORT.html [OPTIONS]

Writes one page that shows what "pathwise optimize" does to each function of a file, what it refuses, and why.
TypeScript is shown with its types removed from the output. The page needs no network, and holds the file's source.

  -o, --output REPORT      the page to write
  -q, --quiet              print only warnings and errors
${SHARED_OPTIONS}

Example: pathwise explain dist/app.js -o report.html --profile pathwise-profile.json`;

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(args);
  if (parsed === 'help') {
    console.log(usage);
    return 0;
  }
  const { input, output, settings, kind, quiet } = parsed;
  if (settings.instrument)
    throw new UsageError('an instrumented build is not optimised, so there is nothing to explain.');
  const [from, to] = [input, output].map((path) => statSync(path, { throwIfNoEntry: false }));
  if (from?.isDirectory()) throw new UsageError(`${input} is a folder, but a page explains one file.`);

  const profile = openProfile(settings, process.cwd());
  for (const path of profile ? [input, profile.path] : [input]) {
    const read = statSync(path, { throwIfNoEntry: false });
    if (read && to && read.ino === to.ino && read.dev === to.dev)
      throw new UsageError(`the page would overwrite ${path}.`);
  }
  const progress = new Progress(quiet);
  const warn = (message: string): void => progress.warn(message);
  progress.show(input, from?.size ?? 0);
  // As in a build, where enums have become objects by the time that the optimiser sees them.
  const lower = isTypeScript(input) ? (await import('./strip-types.js')).stripTypes : undefined;
  const { code, report, nodes } = compileFile(input, {
    settings,
    profile,
    kind,
    sourceMap: false,
    warn,
    lower,
    tuning: { trace: true },
  });
  const warning = profile && profileUsageWarning(profile);
  if (warning) {
    warn(warning);
    report.warnings.push(warning);
  }
  writeAtomically(output, renderExplainPage({ filename: input, source: code, settings, report, nodes }));
  progress.clear();
  if (!quiet) console.log(`pathwise: ${summarize([totalsOf(report)])}; wrote ${output}`);
  return 0;
}
