import type { RenderedChunk } from 'rollup';

export interface ModuleRange {
  id: string;
  start: number;
  end: number;
}

export interface LocatedModules {
  ranges: ModuleRange[];
  /** Those that another plugin has rewritten in the chunk. */
  lost: string[];
}

/** Where each module's code lies in a chunk, in order. */
export function locateModules(code: string, chunk: RenderedChunk): LocatedModules {
  const ranges: ModuleRange[] = [];
  const lost: string[] = [];
  let end = 0;
  for (const id of chunk.moduleIds) {
    const text = chunk.modules[id]?.code?.trim();
    if (!text) continue;
    const start = code.indexOf(text, end);
    if (start < 0) {
      lost.push(id);
    } else {
      end = start + text.length;
      ranges.push({ id, start, end });
    }
  }
  return { ranges, lost };
}
