/** A function's graph as plain data, for the explain page. */
import { frequenciesOf } from '../analysis/cost';
import { destructiveMergesOf } from '../analysis/influence';
import { edgeLabel, printBlock } from '../ir/print';
import type { FunctionIr } from '../ir/types';
import type { PictureBlock } from '../report/types';

export function drawGraph(fn: FunctionIr, markMerges: boolean): PictureBlock[] {
  const frequencies = frequenciesOf(fn);
  const merges = markMerges ? destructiveMergesOf(fn) : undefined;
  return fn.blocks.map((block) => ({
    id: block.id,
    lines: printBlock(block),
    frequency: frequencies[block.id],
    successors: block.terminator.targets.map(({ id }, index) => ({ id, label: edgeLabel(block.terminator, index) })),
    destructiveMerge: merges?.has(block) ?? false,
    copy: block.isCopy,
  }));
}
