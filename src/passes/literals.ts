/**
 * V8 copies a literal with no other inside it in a few instructions, and any other by a call into its runtime. It tells
 * the two apart by their syntax:
 *
 *     { type: 'Block', body: [] }      ->      { type: 'Block', body: (0, []) }
 */
import { frequenciesOf } from '../analysis/cost';
import type { Block, FunctionIr, Instruction, InstructionOf, Operand } from '../ir/types';
import type { PassContext } from './context';

/** On V8 it is that of two calls, and on QuickJS there is none. */
const SAVING = 8;
const SIZE_OF_A_WRAPPER = 4;

type Literal = InstructionOf<'object' | 'array'>;

interface Tree {
  /** The literals that hold others, the outermost last. */
  parents: Literal[];
  children: number;
  isConstant: boolean;
}

const isLiteral = (instruction: Instruction): instruction is Literal =>
  instruction.op === 'object' || instruction.op === 'array';

/** The literals that are in no other, and have some in them. */
function findTrees({ instructions }: Block): Tree[] {
  const trees = new Map<Operand | Instruction, Tree>();
  for (const literal of instructions.filter(isLiteral)) {
    const tree: Tree = { parents: [], children: 0, isConstant: true };
    for (const arg of literal.args) {
      const inner = trees.get(arg);
      tree.isConstant &&= inner ? inner.isConstant : arg.kind === 'constant';
      if (!inner) continue;
      trees.delete(arg);
      for (const parent of inner.parents) tree.parents.push(parent);
      tree.children += inner.children + 1;
    }
    if (tree.children > 0) tree.parents.push(literal);
    trees.set(literal.dest?.role === 'temporary' ? literal.dest : literal, tree);
  }
  return [...trees.values()].filter(({ parents }) => parents.some(({ isShallow }) => !isShallow));
}

export function flattenLiterals(fn: FunctionIr, context: PassContext): boolean {
  for (const block of fn.blocks) {
    for (const { parents, children, isConstant } of block.instructions.some(isLiteral) ? findTrees(block) : []) {
      // Constants alone are a table more often than not, which is built once.
      if (isConstant && !context.isProfiled) continue;
      const isAccepted = context.accept({
        benefit: frequenciesOf(fn)[block.id] * SAVING * parents.length,
        size: SIZE_OF_A_WRAPPER * children,
        description: 'build nested literals one by one',
        node: parents.at(-1)!.node,
      });
      if (isAccepted) for (const parent of parents) parent.isShallow = true;
    }
  }
  // Only the writer needs to know.
  return false;
}
