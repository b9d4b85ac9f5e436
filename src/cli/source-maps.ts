/** The source map that a file comes with, and the one that goes out with it. */
import { readFileSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as t from '@babel/types';
import { AnyMap, encodedMap, type EncodedSourceMap } from '@jridgewell/trace-mapping';

const MAP_COMMENT = /^[#@]\s*sourceMappingURL=(\S+)\s*$/;
const LAST_COMMENT = /^\/[/*]([#@]\s*sourceMappingURL=\S+?)\s*(\*\/)?\s*$/;

export interface InputMap {
  /** Its sources are absolute URLs. */
  map: EncodedSourceMap;
  /** Undefined for an inline map. */
  path: string | undefined;
}

/** Reads the map that the file's last line names. Throws if there is one and it cannot be read. */
export function readInputMap(code: string, path: string): InputMap | undefined {
  const end = code.trimEnd();
  const comment = LAST_COMMENT.exec(end.slice(end.lastIndexOf('\n') + 1).trimStart())?.[1];
  const url = comment && MAP_COMMENT.exec(comment)?.[1];
  if (!url) return undefined;

  const base = pathToFileURL(path);
  const inline = /^data:([^,]*),(.*)/.exec(url);
  const location = inline ? base : new URL(url, base);
  const mapPath = inline ? undefined : fileURLToPath(location);
  let text: string;
  if (!inline) text = readFileSync(mapPath!, 'utf8');
  else
    text = inline[1].endsWith(';base64') ? Buffer.from(inline[2], 'base64').toString() : decodeURIComponent(inline[2]);
  const traced = new AnyMap(text.trim(), location.href);
  return { map: { ...encodedMap(traced), sourceRoot: undefined, sources: traced.resolvedSources }, path: mapPath };
}

/** The input's map does not describe the output, so the comment that names it must go. */
export function isMapComment(comment: t.Comment['value']): boolean {
  return MAP_COMMENT.test(comment);
}

/** The text of the map file beside `output`, with sources relative to it, and the comment that names the file. */
export function outputMap(map: { sources: string[] }, output: string): { text: string; comment: string } {
  const folder = dirname(resolve(output));
  const sources = map.sources.map((source) =>
    source.startsWith('file:') ? relative(folder, fileURLToPath(source)).replaceAll(sep, '/') : source,
  );
  return {
    text: JSON.stringify({ ...map, file: basename(output), sources }),
    comment: `//# sourceMappingURL=${encodeURIComponent(basename(output))}.map\n`,
  };
}
