export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #fff; --raised: #f6f7f9; --text: #1c2128; --muted: #5d6672; --rule: #d9dde3;
  --good: #17753a; --warn: #8f5b00; --bad: #c4262e; --link: #0b5fcc; --keyword: #8a35b8; --heat: #ff9142;
  --mono: ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #14171c; --raised: #1c2129; --text: #e2e6ec; --muted: #98a2b0; --rule: #343c48;
    --good: #5ccb7f; --warn: #e3b04b; --bad: #ff7b7b; --link: #6db1ff; --keyword: #d2a2ff; --heat: #d0601a;
  }
}
* { box-sizing: border-box; }
body {
  margin: 0; height: 100vh; display: grid; grid-template: auto minmax(0, 1fr) / 490px minmax(0, 1fr);
  font: 14px/1.45 system-ui, sans-serif; background: var(--page); color: var(--text);
}
header { grid-column: 1 / -1; padding: 10px 16px; border-bottom: 1px solid var(--rule); background: var(--raised); }
header p { margin: 2px 0 0; }
nav { overflow: auto; border-right: 1px solid var(--rule); }
main { overflow: auto; padding: 12px 18px 40px; }
h1 { margin: 0; font-size: 17px; }
h1 small, a small { color: var(--muted); font-weight: normal; }
h2 { margin: 0; font: 600 19px var(--mono); overflow-wrap: anywhere; }
h2 .badge { margin-left: 12px; vertical-align: middle; }
h3 { margin: 18px 0 6px; font-size: 15px; }
h4 { margin: 0; padding: 4px 10px; font-size: 12px; background: var(--raised); border-bottom: 1px solid var(--rule); }
a { color: inherit; text-decoration: none; }
code { font: 12px var(--mono); white-space: nowrap; }
button, input, select { font: inherit; color: inherit; }
button { padding: 0; border: 0; background: none; color: var(--link); cursor: pointer; white-space: nowrap; }
table { width: 100%; border-collapse: collapse; font-size: 13px; }
th, td { padding: 3px 8px; text-align: left; border-bottom: 1px solid var(--rule); }
.note { margin: 4px 0 10px; color: var(--muted); }
.panel .note, .code button, .graph button, nav table + div > * { margin: 10px; }
.warning { color: var(--warn); }
.reason { padding: 6px 10px; border-left: 3px solid var(--warn); background: var(--raised); }

.badge { padding: 1px 7px; border: 1px solid; border-radius: 9px; font: 11px system-ui, sans-serif; color: var(--muted); }
.badge.optimized, .badge.applied { color: var(--good); }
.badge.skipped, .badge.refused { color: var(--warn); }

.controls { display: flex; gap: 8px; padding: 8px; }
.controls > * { flex: 1; min-width: 0; padding: 4px 8px; border: 1px solid var(--rule); border-radius: 5px; background: var(--page); }
nav table { table-layout: fixed; }
nav th { position: sticky; top: 0; background: var(--page); }
nav th.number { width: 68px; }
nav th:last-child { width: 100px; }
nav th button { color: inherit; }
nav th[aria-sort='descending'] button { text-decoration: underline; }
nav td { white-space: nowrap; overflow: hidden; text-overflow: ellipsis; cursor: pointer; }
nav tbody tr:hover { background: var(--raised); }
nav tbody tr.selected { background: color-mix(in srgb, var(--link) 14%, transparent); }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.bar { background: linear-gradient(to left, color-mix(in srgb, var(--heat) 45%, transparent) var(--share), transparent 0); }

.pair { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 12px; }
.panel, .remarks { border: 1px solid var(--rule); border-radius: 6px; overflow: hidden; }
.remarks { max-height: 260px; overflow: auto; }
.remarks td { vertical-align: baseline; overflow-wrap: anywhere; }
.remarks td:nth-child(-n + 3) { width: 1%; white-space: nowrap; }
.remarks tr:last-child td { border: 0; }

.code { max-height: 380px; overflow: auto; padding: 4px 0; font: 12px/1.45 var(--mono); tab-size: 2; }
.code div { padding-left: 7ch; white-space: pre-wrap; overflow-wrap: anywhere; min-height: 1.45em; }
.code div::before { content: attr(data-line); float: left; width: 6ch; margin-left: -7ch; text-align: right; color: var(--muted); opacity: 0.7; }
.code .applied, .code .added { background: color-mix(in srgb, var(--good) 14%, transparent); }
.code .refused { background: color-mix(in srgb, var(--warn) 14%, transparent); }
.code .removed { background: color-mix(in srgb, var(--bad) 14%, transparent); }
.comment { color: var(--muted); }
.literal { color: var(--link); }
.keyword { color: var(--keyword); }
.tabs { display: flex; flex-wrap: wrap; gap: 6px; margin-bottom: 8px; }
.tabs button { padding: 2px 10px; border: 1px solid var(--rule); border-radius: 5px; color: inherit; }
.tabs button[aria-pressed='true'] { border-color: var(--link); color: var(--link); }

.graph { max-height: 75vh; overflow: auto; }
.graph svg { display: block; margin: auto; max-width: 100%; height: auto; font: 11px var(--mono); cursor: zoom-in; }
.graph.zoomed svg { max-width: none; cursor: zoom-out; }
.block text { fill: var(--text); white-space: pre; }
.block text:first-of-type { font-weight: bold; }
.block .outline { fill: var(--page); stroke: var(--muted); }
.block .heat { fill: var(--heat); }
.block.copy .outline { stroke: var(--link); stroke-width: 3; stroke-dasharray: 6 3; }
.block.merge .outline { stroke: var(--bad); stroke-width: 4; }
.edge { fill: var(--muted); }
.edge path { fill: none; stroke: var(--muted); }
.edge text { text-anchor: middle; }
.key { margin-left: 16px; font-size: 12px; font-weight: normal; color: var(--muted); white-space: nowrap; }
.key::before { content: ''; display: inline-block; box-sizing: border-box; width: 18px; height: 12px; margin-right: 5px; border-radius: 3px; vertical-align: -1px; }
.key.hot::before { background: var(--heat); opacity: 0.55; }
.key.merge::before { border: 2px solid var(--bad); }
.key.copy::before { border: 2px dashed var(--link); }

@media (max-width: 1000px) {
  body { display: block; height: auto; }
  nav { max-height: 40vh; border-bottom: 1px solid var(--rule); }
  .pair { grid-template-columns: minmax(0, 1fr); }
}
`;
