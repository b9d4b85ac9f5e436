import type { RenderedChunk } from 'rollup';

export interface ModuleRange {
  id: string;
  start: number;
  end: number;
}

/** Where each module's code lies in a chunk, in order. A module that another plugin has rewritten there is `lost`. */
export function locateModules(code: string, chunk: RenderedChunk): { ranges: ModuleRange[]; lost: string[] } {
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
