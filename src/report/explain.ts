/** Writes the explain page: one file that holds its data, its script and the layout library. */
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { deflateSync } from 'node:zlib';
import generate from '@babel/generator';
import type * as t from '@babel/types';
import type { Settings } from '../options';
import { STYLE } from './explain-style';
import type { FunctionDetail, PageData, PageFunction } from './page/data';
import { summarize, totalsOf } from './summary';
import type { FileReport } from './types';

export interface Explanation {
  filename: string;
  source: string;
  settings: Settings;
  report: FileReport;
  /** The node of each entry of the report, after optimisation. */
  nodes: readonly t.Function[];
}

export function renderExplainPage({ filename, source, settings, report, nodes }: Explanation): string {
  const functions: PageFunction[] = [];
  const details: string[] = [];
  report.functions.forEach(({ trace, ...entry }, index) => {
    const node = nodes[index];
    functions.push({ ...entry, start: node.start!, end: node.end!, lastLine: node.loc!.end.line });
    // An optimised function has a reason only if it was removed.
    const output = entry.status === 'optimized' && !entry.reason ? printFunction(node) : undefined;
    if (trace || output) details.push(packDetail(index, { trace, output }));
  });
  const data: PageData = { source, functions };
  const script = pageScript();
  const hash = createHash('sha256').update(script).digest('base64');
  const name = escapeHtml(basename(filename));

  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>${name} · pathwise explain</title>
<style>${STYLE}</style>
<header>
<h1>${name} <small>${escapeHtml(describeSettings(settings, report))}</small></h1>
<p>pathwise ${escapeHtml(summarize([totalsOf(report)]))}.</p>
${report.warnings.map((warning) => `<p class="warning">${escapeHtml(warning)}</p>`).join('\n')}
</header>
<nav aria-label="Functions"></nav>
<main><noscript>This page needs JavaScript.</noscript></main>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
${details.join('\n')}
<script>${script}</script>
</html>
`;
}

function describeSettings({ profile, assume, maxGrowth }: Settings, { budget }: FileReport): string {
  return [
    profile ? `profile ${basename(profile)}` : 'no profile: frequencies are estimated',
    assume.size > 0 ? `assuming ${[...assume].join(', ')}` : 'no assumptions',
    `maxGrowth ${maxGrowth} (a budget of ${Math.round(budget)} bytes)`,
  ].join(' · ');
}

/** Without the comments around it, which the source beside it does not show either. */
function printFunction(node: t.Function): string {
  return generate({ ...node, leadingComments: null, trailingComments: null }, { compact: false }).code;
}

function packDetail(index: number, detail: FunctionDetail): string {
  const packed = deflateSync(JSON.stringify(detail)).toString('base64');
  return `<script type="text/plain" id="detail-${index}">${packed}</script>`;
}

/** The layout library, then the compiled modules of `page/` with just enough of a `require` to join them. */
function pageScript(): string {
  const dagre = join(dirname(require.resolve('@dagrejs/dagre/package.json')), 'dist', 'dagre.min.js');
  const folder = join(__dirname, 'page');
  const modules = readdirSync(folder)
    .filter((file) => file.endsWith('.js'))
    .sort()
    .map((file) => `'./${basename(file, '.js')}'(exports, require) {\n${readText(join(folder, file))}}`);
  return `
${readText(`${dagre}.LEGAL.txt`)}
${readText(dagre).replace(/^\/\/# sourceMappingURL=.*/m, '')}
{
const modules = {${modules.join(',\n')}};
const loaded = {};
const require = (name) => {
  if (!loaded[name]) modules[name]((loaded[name] = {}), require);
  return loaded[name];
};
require('./main');
}
`;
}

/** Browsers hash a script after normalising its line ends. */
const readText = (path: string): string => readFileSync(path, 'utf8').replaceAll('\r\n', '\n');

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
