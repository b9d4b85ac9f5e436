/** Questions about single operations that need no analysis. */
import type * as t from '@babel/types';
import type { Block, Fragment, FunctionIr, Instruction, Operand, Operation, Variable } from './types';

export function fragmentOf(operation: Operation): Fragment | undefined {
  switch (operation.op) {
    case 'opaque':
    case 'verbatim':
      return operation.fragment;
    case 'unpack':
      return operation.pattern;
    case 'declare':
      return operation.target;
    default:
      return undefined;
  }
}

/** Whether a pass may put another operand of the same value in place of `args[index]`. */
export function isReplaceable(operation: Operation, index: number): boolean {
  switch (operation.op) {
    case 'opaque':
    case 'verbatim':
      return false;
    case 'unpack':
      return index === operation.args.length - 1;
    case 'declare':
      return operation.hasValue && index === operation.args.length - 1;
    case 'modify':
      return index > 0;
    case 'call':
      return index > 0 || !operation.method;
    default:
      return true;
  }
}

export function sameOperand(a: Operand, b: Operand): boolean {
  return a === b || (a.kind === 'constant' && b.kind === 'constant' && Object.is(a.value, b.value));
}

/** `t = numeric x; x = step t` is `t = x++`. */
export function isPostfix(first: Instruction | undefined, second: Instruction): boolean {
  if (first?.op !== 'convert' || first.to !== 'numeric' || second.op !== 'step') return false;
  return second.args[0] === first.dest && second.dest === first.args[0] && second.dest !== first.dest;
}

/** Whether the optimiser made the variable up, so that no reader of the output will miss it. */
export function isSynthetic(variable: Variable): boolean {
  return variable.role === 'temporary' || variable.role === 'inlined';
}

/** Such a block may be copied only with the whole of its scope. */
export const declares = ({ instructions }: Block): boolean =>
  instructions.some(({ op }) => op === 'declare' || op === 'function');

export function forEachOperation(fn: FunctionIr, visit: (operation: Operation, block: Block) => void): void {
  for (const block of fn.blocks) {
    for (const instruction of block.instructions) visit(instruction, block);
    visit(block.terminator, block);
  }
}

export function lineOf(node: t.Node | undefined, fn: FunctionIr): number {
  return (node?.loc ?? fn.unit.node.loc)?.start.line ?? 0;
}

/** How often each variable is assigned and read, by id. */
export function countMentions(fn: FunctionIr): { defs: number[]; uses: number[] } {
  const defs = new Array<number>(fn.variables.length).fill(0);
  const uses = [...defs];
  forEachOperation(fn, ({ dest, args }) => {
    if (dest) defs[dest.id]++;
    for (const arg of args) if (arg.kind === 'variable') uses[arg.id]++;
  });
  return { defs, uses };
}
