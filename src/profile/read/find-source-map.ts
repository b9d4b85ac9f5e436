/** Finds the source map of a script that ran: in the profile, in the script, or on disk. Never over the network. */
import { posix } from 'node:path';
import { AnyMap, decodedMappings, type SectionedSourceMapInput, type TraceMap } from '@jridgewell/trace-mapping';
import { lineStartsOf } from '../outline/source';
import { filesThatMayBe, normalizePath, readText } from '../paths';
import type { PlacedRecording } from '../recording';
import type { JsonObject } from './json';

export interface MapClues {
  /** The script's entry in Node's `source-map-cache`. */
  cachedMap?: JsonObject;
  /** The length of the text that ran. */
  length: number;
  /** Where to look for a script that was served, or that ran in another checkout. */
  folders: string[];
}

/** Undefined for a broken map, which costs only the counts that it would have carried over. */
export function openSourceMap(data: unknown, mapPath: string): TraceMap | undefined {
  try {
    const map = new AnyMap(data as SectionedSourceMapInput, mapPath);
    return decodedMappings(map).every((line) => line.every(Array.isArray)) ? map : undefined;
  } catch {
    return undefined;
  }
}

function mapNamedIn(text: string, path: string, folders: string[]): TraceMap | undefined {
  const url = /^sourceMappingURL=(\S+)/.exec(text.slice(text.lastIndexOf('sourceMappingURL=')))?.[1];
  const inline = url && /^data:[^,]*;base64,(.*)/.exec(url);
  if (inline) return openSourceMap(Buffer.from(inline[1], 'base64').toString(), path);

  // A "hidden" map has no comment, and lies beside its script.
  const named = url ? normalizePath(url.replace(/\?.*/, '')) : `${posix.basename(path)}.map`;
  const mapPath = url?.includes('://') || named.startsWith('/') ? named : posix.join(posix.dirname(path), named);
  const isBesideThisScript = (file: string): boolean => (readText(file.slice(0, -'.map'.length)) ?? text) === text;
  const file = filesThatMayBe(mapPath, folders).find((candidate) => url || isBesideThisScript(candidate));
  return file ? openSourceMap(readText(file)?.trim(), normalizePath(file)) : undefined;
}

export function findSourceMap(
  script: PlacedRecording,
  { cachedMap, length, folders }: MapClues,
): { map: TraceMap; lineStarts: number[] } | undefined {
  if (cachedMap?.data && Array.isArray(cachedMap.lineLengths)) {
    const map = openSourceMap(cachedMap.data, script.path);
    let next = 0;
    const lineStarts = [0, ...cachedMap.lineLengths.map((lineLength) => (next += Number(lineLength) + 1))];
    if (map) return { map, lineStarts };
  }
  // A script on disk that has another length was rebuilt, and so was its map.
  const text =
    script.text ??
    filesThatMayBe(script.path, folders)
      .map(readText)
      .find((candidate) => candidate?.length === length);
  if (text === undefined) return undefined;
  const map = mapNamedIn(text, script.path, folders);
  return map && { map, lineStarts: lineStartsOf(text) };
}
