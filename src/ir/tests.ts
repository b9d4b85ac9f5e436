/** Makes the blocks of tests that the source does not have. */
import type { BinaryOperator, Primitive } from '../values/primitive';
import { addTemporary, constant, createBlock } from './build';
import type { Block, FunctionIr, Operand, Terminator } from './types';

export interface Outcomes extends Pick<Terminator, 'targets' | 'node'> {
  /** How likely the test is to hold. */
  chance: number;
}

/** No path is taken to be impossible. */
const LEAST_CHANCE = 1e-9;

export function compareWith(
  fn: FunctionIr,
  subject: Operand,
  operator: BinaryOperator,
  key: Primitive,
  { targets, chance, node }: Outcomes,
): Block {
  const dest = addTemporary(fn);
  const holds = Math.min(Math.max(chance, LEAST_CHANCE), 1 - LEAST_CHANCE);
  return createBlock([{ op: 'binary', operator, dest, args: [subject, constant(key)], node }], {
    op: 'branch',
    test: 'truthy',
    style: 'else',
    falseFirst: false,
    args: [dest],
    targets,
    weights: [holds, 1 - holds],
    node,
  });
}

export function testType(fn: FunctionIr, subject: Operand, type: 'number' | 'string', outcomes: Outcomes): Block {
  const dest = addTemporary(fn);
  const block = compareWith(fn, dest, '===', type, outcomes);
  block.instructions.unshift({ op: 'unary', operator: 'typeof', dest, args: [subject], node: outcomes.node });
  return block;
}
