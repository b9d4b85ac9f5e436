/** The export of DevTools' Coverage panel, and Puppeteer's default: which text ran, but not how often. */
import type * as t from '@babel/types';
import { parseSource } from '../outline/source';
import { normalizePath } from '../paths';
import { firstIndex, type PlacedFunction, type PlacedRecording, type Span } from '../recording';
import { asList, asNumber, asObject, asString } from './json';
import { withSourcesIfMapped } from './source-maps';

const spanOf = (node: t.Node): Span => ({ start: node.start ?? 0, end: node.end ?? 0 });

function functionsOf(text: string, path: string, used: Span[]): PlacedFunction[] {
  const ran = (node: t.Node): boolean => {
    const { start } = spanOf(node);
    return used[firstIndex(used, ({ end }) => end > start)]?.start <= start;
  };
  return (parseSource(text, path)?.outlines ?? []).map(({ node, shortName, points }) => {
    const unused = points.filter((point) => point.node !== point.owner && !ran(point.node));
    const blocks = unused.map((point) => ({ ...spanOf(point.node), count: 0 })).sort((a, b) => a.start - b.start);
    return {
      ...spanOf(node),
      shortName,
      calls: Number(ran(node.body)),
      blocks: [{ ...spanOf(node), count: null }, ...blocks],
    };
  });
}

export function readUsedRanges(entries: unknown[], folders: string[]): PlacedRecording[] {
  return entries.flatMap((value) => {
    const entry = asObject(value, 'each script');
    const path = normalizePath(asString(entry.url, 'the url of each script'));
    const { text } = entry;
    if (typeof text !== 'string' || path.endsWith('.css')) return [];
    const used = asList(entry.ranges, `the ranges of ${path}`).map((item) => {
      const range = asObject(item, `each range of ${path}`);
      return { start: asNumber(range.start, `each start of ${path}`), end: asNumber(range.end, `each end of ${path}`) };
    });
    used.sort((a, b) => a.start - b.start);
    const functions = functionsOf(text, path, used);
    const script: PlacedRecording = { kind: 'placed', path, unit: 'offset', spans: 'function', functions, text };
    return withSourcesIfMapped(script, { length: text.length, folders });
  });
}
