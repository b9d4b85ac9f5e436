/** Work that is dead on one path is no longer done on it. Moving comes before splitting, since it copies nothing. */
import type { FunctionIr } from '../../ir/types';
import type { PassContext } from '../context';
import { delayAssignments } from './delay';
import { splitBackward } from './split-backward';

export function sinkPartlyDeadCode(fn: FunctionIr, context: PassContext): boolean {
  return fn.blocks.length > 2 && (delayAssignments(fn, context) || splitBackward(fn, context));
}
