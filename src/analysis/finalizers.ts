/** Checks the one rule of the IR that needs liveness. Runs with the verifier. */
import { printFunction } from '../ir/print';
import { regionsOf, type Region } from '../ir/regions';
import type { Block, FunctionIr, Variable } from '../ir/types';
import { solveLiveness } from './liveness';

function regionsAround(region: Region | undefined): Region[] {
  return region ? [region, ...regionsAround(region.parent)] : [];
}

/** No edge leads from a finalizer to the code after it, so nothing that it assigns may be live there. */
export function verifyFinalizers(fn: FunctionIr, after: string): void {
  if (!fn.blocks.some(({ terminator }) => terminator.op === 'try' && terminator.hasFinalizer)) return;
  const regions = regionsOf(fn);
  const assigned = new Map<Block, Variable[]>();
  for (const { id, instructions } of fn.blocks) {
    for (const { kind, entry } of regionsAround(regions[id]))
      if (kind === 'finally')
        assigned.set(entry, [...(assigned.get(entry) ?? []), ...instructions.flatMap(({ dest }) => dest ?? [])]);
  }
  const { isLiveIn } = solveLiveness(fn);
  for (const { id, terminator } of fn.blocks) {
    if (terminator.op !== 'leave') continue;
    const left = regionsAround(regions[id]).slice(0, terminator.depth);
    const spoilt = left
      .flatMap(({ kind, entry }) => (kind === 'finally' ? [] : (assigned.get(entry) ?? [])))
      .find((variable) => isLiveIn(terminator.targets[0], variable));
    if (spoilt) throw new Error(`after ${after}: ${spoilt.name} outlives its finalizer (b${id})\n${printFunction(fn)}`);
  }
}
