/** The source map that a file comes with, and the one that goes out with it. */
import { readFileSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as t from '@babel/types';
import { AnyMap, encodedMap, type EncodedSourceMap } from '@jridgewell/trace-mapping';

const MAP_COMMENT = /^[#@]\s*sourceMappingURL=(\S+)\s*$/;
/** It ends its line, which in a string a quote or other punctuation would do. */
const MAP_COMMENT_IN_TEXT = /\/[/*][#@][ \t]*sourceMappingURL=(\S*?[\w=+/])[ \t]*(?:\*\/[ \t]*)?$/gm;
const BLANKS_AND_COMMENTS = /\s+|\/\/.*|\/\*[^]*?\*\//g;

export interface InputMap {
  /** Its sources are absolute URLs. */
  map: EncodedSourceMap;
  /** Undefined for an inline map. */
  path: string | undefined;
}

/** Other comments may come after the map's, such as a debug ID or a licence, but no code. */
function mapUrlOf(code: string): string | undefined {
  const last = [...code.matchAll(MAP_COMMENT_IN_TEXT)].at(-1);
  if (!last) return undefined;
  return code.slice(last.index).replace(BLANKS_AND_COMMENTS, '') === '' ? last[1] : undefined;
}

/** Reads the map that the file names at its end. Throws if there is one and it cannot be read. */
export function readInputMap(code: string, path: string): InputMap | undefined {
  const url = mapUrlOf(code);
  if (!url) return undefined;

  const base = pathToFileURL(path);
  const inline = /^data:([^,]*),(.*)/.exec(url);
  const location = inline ? base : new URL(url, base);
  const mapPath = inline ? undefined : fileURLToPath(location);
  let text: string;
  if (!inline) text = readFileSync(mapPath!, 'utf8');
  else
    text = inline[1].endsWith(';base64') ? Buffer.from(inline[2], 'base64').toString() : decodeURIComponent(inline[2]);
  const json = JSON.parse(text.trim());
  if (typeof json?.mappings !== 'string' && !json?.sections) throw new Error('it has no "mappings" text.');
  const traced = new AnyMap(json, location.href);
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
