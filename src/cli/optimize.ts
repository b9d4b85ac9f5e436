import fs from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { GeneratorOptions } from '@babel/generator';
import { openProfile } from '../driver/compilation';
import { isTypeScript } from '../driver/parse';
import { printFile } from '../driver/print';
import { profileUsageWarning } from '../profile';
import { counted, summarize, summarizeInstrumented, totalsOf, type Totals } from '../report/summary';
import { parseArguments, SHARED_OPTIONS } from './arguments';
import { compileFile, type CompiledFile, type FileOptions } from './compile-file';
import { InputError, withinStack } from './errors';
import { listFiles, type FileTask } from './list-files';
import { Progress } from './progress';
import { isMapComment, outputMap } from './source-maps';
import { checkWritable, writeAtomically } from './write-atomically';

export const usage = `Usage: pathwise optimize FILE|DIR -o OUT [OPTIONS]

Optimises JavaScript, TypeScript and JSX, and keeps their syntax; to remove a file's types, give OUT a .js name.
In a folder, other files are copied, and node_modules is left out. If any file fails, nothing is written.

  -o, --output OUT         the file or folder to write
  --source-map             write a source map beside each file
  --instrument             add code that records a profile, instead of optimising
  --check                  as --instrument, and also record where the assumptions fail
  -q, --quiet              print only warnings and errors
${SHARED_OPTIONS}

Example: pathwise optimize build -o dist --profile pathwise-profile.json --source-map`;

interface Product {
  task: FileTask;
  text: string;
  map: string | undefined;
  /** The input's map file, if it does not describe `text`. */
  staleMap: string | undefined;
  totals: Totals;
}

export async function run(args: string[]): Promise<number> {
  const parsed = parseArguments(args);
  if (parsed === 'help') {
    console.log(usage);
    return 0;
  }
  const { input, output, settings, kind, sourceMap, quiet } = parsed;
  const tasks = listFiles(input, output);
  const profile = openProfile(settings, process.cwd());
  const progress = new Progress(quiet);
  const options: FileOptions = { settings, profile, kind, sourceMap, warn: (message) => progress.warn(message) };

  const sources = tasks.filter(({ isSource }) => isSource);
  const products: Product[] = [];
  const problems: string[] = [];
  for (const [index, task] of sources.entries()) {
    progress.show(`[${index + 1}/${sources.length}] ${task.input}`, task.size);
    try {
      products.push(await produce(task, options));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(error.message);
    }
  }
  progress.clear();
  if (problems.length > 0) {
    console.error([...new Set(problems), 'pathwise: nothing was written.'].join('\n'));
    return 1;
  }

  writeAll(tasks, products);
  const warning = profile && profileUsageWarning(profile);
  if (warning) progress.warn(warning);
  const totals = products.map((product) => product.totals);
  const summary = settings.instrument ? summarizeInstrumented(totals) : summarize(totals);
  if (!quiet) console.log(`pathwise: ${summary}; wrote ${counted(products.length, 'file')} to ${output}`);
  return 0;
}

async function produce(task: FileTask, options: FileOptions): Promise<Product> {
  const losesTypes = isTypeScript(task.input) && /\.([cm]?js|jsx)$/i.test(task.output);
  const lower = losesTypes ? (await import('./strip-types.js')).stripTypes : undefined;
  const file = compileFile(task.input, { ...options, lower });
  const totals = totalsOf(file.report);
  if (!file.changed && !options.sourceMap) {
    return { task, text: marked(file.code, file), map: undefined, staleMap: undefined, totals };
  }
  const generatorOptions: GeneratorOptions & { inputSourceMap?: object } = {
    shouldPrintComment: (comment) => !isMapComment(comment),
    sourceMaps: options.sourceMap,
    sourceFileName: pathToFileURL(task.input).href,
    inputSourceMap: options.sourceMap ? file.inputMap?.map : undefined,
  };
  const printed = withinStack(task.input, () => printFile(file.ast, generatorOptions, file.code));
  const map = printed.map && outputMap(printed.map, task.output);
  const text = marked(`${printed.code}\n${map?.comment ?? ''}`, file);
  return { task, text, map: map?.text, staleMap: file.inputMap?.path, totals };
}

/** Output is UTF-8. A browser may need the input's byte-order mark to know that, but a shebang must come first. */
function marked(text: string, { hadByteOrderMark }: CompiledFile): string {
  return hadByteOrderMark && !text.startsWith('#!') && /\P{ASCII}/u.test(text) ? `\uFEFF${text}` : text;
}

function writeAll(tasks: readonly FileTask[], products: readonly Product[]): void {
  const staleMaps = new Set(products.map(({ staleMap }) => staleMap));
  const copies = tasks.filter(
    (task) => !task.isSource && !staleMaps.has(resolve(task.input)) && resolve(task.input) !== resolve(task.output),
  );
  // A failure that can be foreseen must not leave half of the output new.
  for (const { input, output } of copies) {
    fs.accessSync(input, fs.constants.R_OK);
    checkWritable(output);
  }
  for (const { task, map } of products) {
    checkWritable(task.output);
    if (map) checkWritable(`${task.output}.map`);
  }

  for (const task of copies) write(task, fs.readFileSync(task.input));
  for (const { task, text, map } of products) {
    if (map) writeAtomically(`${task.output}.map`, map, modeFor(task) & ~0o111);
    write(task, text);
  }
}

/** What was private stays so. The owner may write, since Windows would not replace a read-only file next time. */
const modeFor = ({ input }: FileTask): number => (fs.statSync(input).mode & 0o777) | 0o200;

/** A program that could be run stays so. */
function write(task: FileTask, content: string | Buffer): void {
  const { input, output } = task;
  writeAtomically(output, content, modeFor(task));
  const [from, to] = [fs.statSync(input), fs.statSync(output)];
  const missing = from.mode & ~to.mode & 0o111;
  if (missing && to.isFile()) fs.chmodSync(output, to.mode | missing);
}
