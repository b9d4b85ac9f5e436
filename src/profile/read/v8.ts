/** V8's block coverage, as Node, the DevTools protocol, Playwright and Puppeteer write it. */
import { mergeScriptCovs, type FunctionCov, type ScriptCov } from '@bcoe/v8-coverage';
import { shortNameOf } from '../outline/names';
import { normalizePath } from '../paths';
import { groupBy, type PlacedFunction, type PlacedRecording } from '../recording';
import { asCount, asList, asNumber, asObject, asString, isObject, type JsonObject } from './json';
import { withSourcesIfMapped } from './source-maps';

export interface V8Script {
  url: string;
  functions: FunctionCov[];
  text: string | undefined;
  /** The entry of Node's `source-map-cache`. */
  cachedMap: JsonObject | undefined;
}

function readFunction(value: unknown, url: string): FunctionCov {
  const entry = asObject(value, `each function of ${url}`);
  const ranges = asList(entry.ranges, `the ranges of each function of ${url}`).map((item) => {
    const range = asObject(item, `each range of ${url}`);
    return {
      startOffset: asNumber(range.startOffset, `each startOffset of ${url}`),
      endOffset: asNumber(range.endOffset, `each endOffset of ${url}`),
      count: asCount(range.count, `each count of ${url}`),
    };
  });
  return {
    functionName: typeof entry.functionName === 'string' ? entry.functionName : '',
    isBlockCoverage: entry.isBlockCoverage !== false,
    ranges: ranges.filter((range) => range.startOffset < range.endOffset),
  };
}

export function readV8Scripts(entries: unknown[], sourceMapCache?: unknown): V8Script[] {
  return entries.flatMap((value) => {
    const entry = asObject(value, 'each script');
    const url = asString(entry.url, 'the url of each script');
    if (url.startsWith('node:')) return [];
    const raw = isObject(entry.rawScriptCoverage) ? entry.rawScriptCoverage : entry;
    const functions = asList(raw.functions, `the functions of ${url}`).map((fn) => readFunction(fn, url));
    const text = entry.source ?? entry.text;
    const cachedMap = isObject(sourceMapCache) ? sourceMapCache[url] : undefined;
    return {
      url,
      functions: functions.filter(({ ranges }) => ranges.length > 0),
      text: typeof text === 'string' ? text : undefined,
      cachedMap: isObject(cachedMap) ? cachedMap : undefined,
    };
  });
}

function placeFunction({ functionName, isBlockCoverage, ranges }: FunctionCov): PlacedFunction {
  const blocks = ranges.map(({ startOffset, endOffset, count }) => ({ start: startOffset, end: endOffset, count }));
  const [{ start, end, count }] = blocks;
  return {
    start,
    end,
    calls: count,
    shortName: shortNameOf(functionName),
    blocks: isBlockCoverage ? blocks : undefined,
    // The script itself, field initialisers and default constructors are functions to V8 alone.
    tentative: functionName.startsWith('<') || (start === 0 && functionName === ''),
  };
}

/** Merges the runs of each script. `folders` are where source maps may be. */
export function recordingsOfV8(scripts: V8Script[], folders: string[]): PlacedRecording[] {
  // A script that was edited between two runs is two scripts, and a page's inline scripts all have its address.
  const lengthOf = (script: V8Script): number => script.functions[0]?.ranges[0].endOffset ?? 0;
  const alike = groupBy(scripts, (script) => `${lengthOf(script)} ${normalizePath(script.url)}`);
  const sameScripts = [...alike.values()].flatMap((runs) => {
    const firstText = runs.find(({ text }) => text !== undefined)?.text;
    return [...groupBy(runs, ({ text }) => text ?? firstText).values()];
  });

  return sameScripts.flatMap((runs) => {
    const [{ url }] = runs;
    const merged: ScriptCov | undefined = mergeScriptCovs(
      runs.map(({ functions }) => ({ scriptId: '', url, functions })),
    );
    const script: PlacedRecording = {
      kind: 'placed',
      path: normalizePath(url),
      unit: 'offset',
      spans: 'function',
      functions: merged?.functions.map(placeFunction) ?? [],
      text: runs.find((run) => run.text !== undefined)?.text,
    };
    const cachedMap = runs.find((run) => run.cachedMap)?.cachedMap;
    return withSourcesIfMapped(script, { cachedMap, length: lengthOf(runs[0]), folders });
  });
}
