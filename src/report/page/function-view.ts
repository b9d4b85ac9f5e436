/** Everything about one function. */
import type { FunctionTrace } from '../types';
import { codeView, dedent } from './code-view';
import type { FunctionDetail, PageData, PageFunction } from './data';
import { button, compact, html, note, panel, signed, type Child } from './dom';
import { graphView } from './graph-view';
import { remarksView } from './remarks-view';

export function functionView(
  entry: PageFunction,
  { source, functions }: PageData,
  { output, trace }: FunctionDetail,
): HTMLElement {
  const marks = new Map<number, string>();
  for (const { line, outcome } of entry.remarks) if (marks.get(line) !== 'applied') marks.set(line, outcome);
  const listing = codeView(dedent(source.slice(entry.start, entry.end)), entry.line, marks);
  const isChanged = entry.status === 'optimized';
  const linkTo = (line: number): Child => {
    const holdsLine = (other: PageFunction): boolean => other.line <= line && line <= other.lastLine;
    if (holdsLine(entry)) {
      return button(`line ${line}`, () =>
        listing.querySelector(`[data-line="${line}"]`)?.scrollIntoView({ block: 'center' }),
      );
    }
    // The line came here with an inlined function.
    const index = functions.findLastIndex(holdsLine);
    return index >= 0 && button(`line ${line}, in ${functions[index].name}`, () => (location.hash = `f${index}`));
  };

  return html(
    'article',
    {},
    html('h2', {}, entry.name, html('span', { class: `badge ${entry.status}` }, entry.status)),
    note(factsOf(entry)),
    entry.reason !== undefined &&
      html('p', { class: 'reason' }, `${isChanged ? 'It was' : 'Left as written:'} ${entry.reason}.`),
    withheldView(entry),
    html(
      'div',
      { class: 'pair' },
      panel('Source', listing),
      panel(
        'Output',
        output === undefined
          ? note(isChanged ? 'Nothing is left of it.' : 'The same as the source.')
          : codeView(output),
      ),
    ),
    ...(entry.status === 'skipped' ? [] : [html('h3', {}, 'Decisions'), remarksView(entry.remarks, linkTo)]),
    ...(trace ? [...graphsView(trace), html('h3', {}, 'After each pass'), stepsView(trace.steps)] : []),
  );
}

function factsOf({ line, calls, profiled, heat, saved, growth }: PageFunction): string {
  return [
    `line ${line}`,
    `${compact(calls)} calls (${profiled ? 'measured' : 'estimated'})`,
    `${compact(heat)} operations`,
    `${compact(saved)} saved`,
    `${signed(growth)} bytes`,
  ].join(' · ');
}

function withheldView({ assumptionsWithheld: withheld }: PageFunction): HTMLElement | undefined {
  if (!withheld) return undefined;
  const text =
    withheld === 'function'
      ? 'No assumption is made here: the checked profile did not record this function as it is now.'
      : `The checked run saw an assumption fail at ${withheld.map((at) => `${at.line}:${at.column + 1}`).join(', ')}, so none is made there.`;
  return html('p', { class: 'reason' }, text);
}

function graphsView({ before, after }: FunctionTrace): HTMLElement[] {
  const key = (kind: string, text: string): HTMLElement => html('span', { class: `key ${kind}` }, text);
  return [
    html(
      'h3',
      {},
      'Control flow',
      key('hot', 'runs most often (×n for each call)'),
      key('merge', 'merge that loses a useful fact'),
      key('copy', 'copy'),
    ),
    html(
      'div',
      { class: 'pair' },
      panel(`Before: ${before.length} blocks`, before.length > 0 && graphView(before)),
      panel(`After: ${after.length} blocks`, after.length > 0 && graphView(after)),
    ),
  ];
}

/** Shows one pass at a time, beside the step before it, with the lines that differ marked. */
function stepsView(steps: FunctionTrace['steps']): HTMLElement {
  const shown = html('div', { class: 'pair' });
  const show = (index: number): void => {
    tabs.forEach((tab, other) => tab.setAttribute('aria-pressed', String(other === index)));
    const { pass, ir } = steps[index];
    if (index === 0) return shown.replaceChildren(panel(pass, codeView(ir)));
    const previous = steps[index - 1].ir;
    shown.replaceChildren(
      panel(`Before ${pass}`, codeView(previous, 1, linesMissingFrom(ir, previous, 'removed'))),
      panel(`After ${pass}`, codeView(ir, 1, linesMissingFrom(previous, ir, 'added'))),
    );
  };
  const tabs = steps.map(({ pass }, index) => button(pass, () => show(index)));
  if (steps.length > 0) show(Math.min(1, steps.length - 1));
  return html('div', { class: 'steps' }, html('div', { class: 'tabs' }, ...tabs), shown);
}

/** Passes move whole blocks about, so lines are compared whatever their order. */
function linesMissingFrom(other: string, text: string, mark: string): Map<number, string> {
  const unmatched = new Map<string, number>();
  for (const line of other.split('\n')) unmatched.set(line, (unmatched.get(line) ?? 0) + 1);
  const marks = new Map<number, string>();
  text.split('\n').forEach((line, index) => {
    const left = unmatched.get(line) ?? 0;
    if (left > 0) unmatched.set(line, left - 1);
    else marks.set(index + 1, mark);
  });
  return marks;
}
