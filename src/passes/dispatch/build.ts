/** Builds the blocks of a decision tree. */
import { createBlock } from '../../ir/build';
import { compareWith, testType } from '../../ir/tests';
import type { Block, FunctionIr, Terminator, Variable } from '../../ir/types';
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
  const test = (operator: BinaryOperator, key: Primitive, targets: Block[], weights: number[]): Block =>
    compareWith(fn, subject, operator, key, { targets, chance: sharesOf(weights)[0], node });
  switch (tree.kind) {
    case 'switch': {
      const { cases, weight } = tree;
      const targets = [...cases.map(({ target }) => target), otherwise];
      const weights = sharesOf([...cases.map((one) => one.weight), weight - weightOf(cases)]);
      const values = cases.map(({ value }) => value);
      if (values.length === 1) return test('===', values[0], targets, weights);
      return createBlock([], { op: 'switch', values, hasDefault, args: [subject], targets, weights, node });
    }
    case 'peel': {
      let block = buildTree(fn, site, tree.rest);
      let passing = tree.rest.weight;
      for (const { value, target, weight } of tree.cases.toReversed()) {
        block = test('===', value, [target, block], [weight, passing]);
        passing += weight;
      }
      return block;
    }
    case 'numbers-only': {
      const targets = [buildTree(fn, site, tree.rest), otherwise];
      return testType(fn, subject, 'number', { targets, chance: 1 - NOT_A_NUMBER, node });
    }
    case 'range': {
      const halves = [tree.below, tree.above];
      const targets = halves.map((half) => buildTree(fn, { ...site, hasDefault: false }, half));
      return test('<', tree.pivot, targets, [tree.below.weight, tree.above.weight]);
    }
  }
}
