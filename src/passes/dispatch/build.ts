/** Builds the blocks of a decision tree. */
import { addTemporary, constant, createBlock } from '../../ir/build';
import type { Block, FunctionIr, Operand, Terminator, Variable } from '../../ir/types';
import type { BinaryOperator, Primitive } from '../../values/primitive';
import { weightOf } from './engines';
import type { Tree } from './search';

/** A dispatch, whether the source spelled it as a `switch` or as a chain of tests. */
export interface Site {
  subject: Variable;
  otherwise: Block;
  hasDefault: boolean;
  node: Terminator['node'];
}

/** How often a subject that is compared with numbers is taken not to be one. */
const NOT_A_NUMBER = 0.01;

export function sharesOf(weights: readonly number[]): number[] {
  const shares = weights.map((weight) => Math.max(weight, 1e-12));
  const total = shares.reduce((sum, share) => sum + share);
  return shares.map((share) => share / total);
}

export function buildTree(fn: FunctionIr, site: Site, tree: Tree): Block {
  const { subject, otherwise, hasDefault, node } = site;
  const test = (
    left: Operand,
    operator: BinaryOperator,
    right: Primitive,
    targets: Block[],
    weights: number[],
  ): Block => {
    const dest = addTemporary(fn);
    return createBlock([{ op: 'binary', operator, dest, args: [left, constant(right)], node }], {
      op: 'branch',
      test: 'truthy',
      style: 'else',
      falseFirst: false,
      args: [dest],
      targets,
      weights: sharesOf(weights),
      node,
    });
  };
  switch (tree.kind) {
    case 'switch': {
      const { cases, weight } = tree;
      const targets = [...cases.map(({ target }) => target), otherwise];
      const weights = sharesOf([...cases.map((one) => one.weight), weight - weightOf(cases)]);
      const values = cases.map(({ value }) => value);
      if (values.length === 1) return test(subject, '===', values[0], targets, weights);
      return createBlock([], { op: 'switch', values, hasDefault, args: [subject], targets, weights, node });
    }
    case 'peel': {
      let block = buildTree(fn, site, tree.rest);
      let passing = tree.rest.weight;
      for (const { value, target, weight } of tree.cases.toReversed()) {
        block = test(subject, '===', value, [target, block], [weight, passing]);
        passing += weight;
      }
      return block;
    }
    case 'numbers-only': {
      const type = addTemporary(fn);
      const targets = [buildTree(fn, site, tree.rest), otherwise];
      const block = test(type, '===', 'number', targets, [1, NOT_A_NUMBER]);
      block.instructions.unshift({ op: 'unary', operator: 'typeof', dest: type, args: [subject], node });
      return block;
    }
    case 'range': {
      const halves = [tree.below, tree.above];
      const targets = halves.map((half) => buildTree(fn, { ...site, hasDefault: false }, half));
      return test(subject, '<', tree.pivot, targets, [tree.below.weight, tree.above.weight]);
    }
  }
}
