/** Rules of thumb for which way a branch goes, after Ball and Larus, for code that no profile has measured. */
import type * as t from '@babel/types';
import { hasLoops } from '../ir/loops';
import { loopsOf } from '../ir/tidy';
import type { Block, FunctionIr } from '../ir/types';
import { calledName, failuresOf } from '../scope/failures';

/** Each of these is the weight of an edge, beside a weight of 1 for an ordinary one. */
export const THROWS = 1e-5;
const REPORTS_A_PROBLEM = 1e-3;
/** Shared among the loop's exits, so that it runs about eight times however many it has. */
const LEAVES_LOOP = 1 / 7;
const RETURNS_EARLY = 1 / 3;
const EQUALS_A_CONSTANT = 1 / 3;

const PROBLEM = /error|fail|warn|deprecat|unexpected/i;

export function createEstimator(fn: FunctionIr): (block: Block) => number[] {
  const innermost = hasLoops(fn) ? loopsOf(fn).innermost : [];
  const { names } = failuresOf(fn.world.scopes);
  const leaves = (block: Block, target: Block): boolean => innermost[block.id]?.contains(target.id) === false;

  const rarity = (target: Block): number => {
    if (target.terminator.op === 'throw') return THROWS;
    if (target.predecessors.length > 8) return 1;
    let weight = 1;
    for (const { op, node } of target.instructions) {
      const name = op === 'call' && node?.type === 'CallExpression' && calledName(node as t.CallExpression);
      if (name && names.has(name)) return THROWS;
      if (name && target.instructions.length < 12 && PROBLEM.test(name)) weight = REPORTS_A_PROBLEM;
    }
    return weight;
  };

  const exits = new Map<unknown, number>();
  for (const block of hasLoops(fn) ? fn.blocks : []) {
    const loop = innermost[block.id];
    if (block.terminator.targets.some((target) => leaves(block, target) && rarity(target) === 1))
      exits.set(loop, (exits.get(loop) ?? 0) + 1);
  }

  const equalSide = ({ instructions, terminator }: Block): number => {
    const test = instructions.at(-1);
    if (terminator.op !== 'branch' || test?.op !== 'binary' || test.dest !== terminator.args[0]) return -1;
    const isEquality = /^[=!]==?$/.test(test.operator) && test.args.some(({ kind }) => kind === 'constant');
    return isEquality ? Number(test.operator[0] === '!') : -1;
  };

  return (block) => {
    const equal = equalSide(block);
    return block.terminator.targets.map((target, index) => {
      const weight = rarity(target);
      if (weight < 1) return weight;
      if (leaves(block, target)) return LEAVES_LOOP / exits.get(innermost[block.id])!;
      if (index === equal) return EQUALS_A_CONSTANT;
      return target.terminator.op === 'return' && target.instructions.length < 4 ? RETURNS_EARLY : 1;
    });
  };
}
