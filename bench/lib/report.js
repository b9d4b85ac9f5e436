/** Turns the results of a run into text or Markdown. */
import { GROUPS } from '../workloads/index.js';
import { describeCensus, sumCensuses } from './census.js';
import { ENGINES } from './engines.js';
import { geometricMean } from './statistics.js';
import { alignColumns, markdownTable, textTable } from './tables.js';

const PAGE_WIDTH = 120;
const LEGEND = 'Speed-up over the original (higher is faster), and minified+gzipped size as a share of its size.';

// A failure is NaN, which spreads to every mean that it is part of.
const format = (ratio, digits) => (Number.isNaN(ratio) ? 'FAIL' : ratio.toFixed(digits));

/** The things measured, each as `{ title, variants, ratio(workload, variant) }`. */
function measures({ builds, runs, variants, effort, workloads }) {
  const speeds = Object.entries(effort ? runs : {}).map(([engine, cells]) => ({
    title: ENGINES[engine].title,
    variants,
    ratio: (workload, variant) =>
      cells.find((cell) => cell.workload === workload && cell.variant === variant)?.speedUp ?? NaN,
  }));
  const size = {
    title: 'size',
    variants: variants.filter((variant) => variant !== 'control'),
    ratio: (workload, variant) => builds[workload][variant].size / builds[workload].original.size,
  };
  return builds[workloads[0]].original.size && size.variants.length > 0 ? [...speeds, size] : speeds;
}

function meanGroups(workloads) {
  const whole = Object.entries(GROUPS).filter(([, members]) => members.every((name) => workloads.includes(name)));
  const parts = whole.filter(([, members]) => members.length < workloads.length);
  return workloads.length > 1 ? [...parts, ['all', workloads]] : [];
}

const meanOf = (measure, workloads, variant) =>
  format(geometricMean(workloads.map((workload) => measure.ratio(workload, variant))), 3);

/** One measure: a row for each workload and mean, a column for each variant. */
const detailRows = (measure, workloads) => [
  ['', ...measure.variants],
  ...workloads.map((name) => [name, ...measure.variants.map((variant) => format(measure.ratio(name, variant), 2))]),
  ...meanGroups(workloads).map(([group, members]) => [
    `mean of ${group} (${members.length})`,
    ...measure.variants.map((variant) => meanOf(measure, members, variant)),
  ]),
];

/** The means over all workloads: a row for each variant, a column for each measure. */
const summaryRows = (all, { variants, workloads }) => [
  [workloads.length > 1 ? 'geometric mean' : workloads[0], ...all.map(({ title }) => title)],
  ...variants.map((variant) => [variant, ...all.map((measure) => meanOf(measure, workloads, variant))]),
];

/** Puts as many measures side by side as fit on the page. */
function detailText(all, workloads) {
  const labels = alignColumns([[''], ...detailRows(all[0], workloads).map(([label]) => [label])]);
  const bands = [];
  for (const measure of all) {
    const body = alignColumns(detailRows(measure, workloads).map(([, ...values]) => ['', ...values]));
    const block = alignColumns([` ${measure.title}`, ...body].map((line) => [line]));
    const fits = bands.length > 0 && bands.at(-1)[0].length + block[0].length + 2 <= PAGE_WIDTH;
    bands.push((fits ? bands.pop() : labels).map((line, index) => `${line} |${block[index]}`));
  }
  return bands.map((lines) => lines.map((line) => line.trimEnd()).join('\n'));
}

function censusLines({ builds, variants }) {
  return variants.flatMap((variant) => {
    const censuses = Object.values(builds).flatMap((build) => build[variant].functions ?? []);
    return censuses.length > 0 ? [`${variant}: ${describeCensus(sumCensuses(censuses))}`] : [];
  });
}

function verdict({ failures, runs }) {
  if (failures.length === 0) return Object.keys(runs).length > 0 ? 'Results are identical.' : 'Built.';
  const describe = ({ workload, variant, step, error }) => `FAILED: ${workload}, ${variant}, ${step}. ${error}`;
  return failures.map(describe).join('\n');
}

export function textReport(results) {
  const all = measures(results);
  const details = all.length > 0 && results.workloads.length > 1 ? detailText(all, results.workloads) : [];
  const tables = all.length > 0 ? [LEGEND, ...details, textTable(summaryRows(all, results))] : [];
  return [...tables, [...censusLines(results), verdict(results)].join('\n')].join('\n\n');
}

export function markdownReport(results) {
  const all = measures(results);
  const sections = [
    `\`${results.command}\` on ${results.machine}.`,
    LEGEND,
    markdownTable(summaryRows(all, results)),
    ...all.flatMap((measure) => [`### ${measure.title}`, markdownTable(detailRows(measure, results.workloads))]),
    ['```', ...censusLines(results), verdict(results), '```'].join('\n'),
  ];
  return `${sections.join('\n\n')}\n`;
}
