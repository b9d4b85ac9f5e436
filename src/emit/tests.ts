/** Conditions made of several branches, and their spelling with as few negations as possible. */
import type * as t from '@babel/types';
import { binary, logical, unary } from './nodes';

type Expression = t.Expression;

/** The first leaf of a condition has no `value` until the block that it ends has been nested. */
export interface Leaf {
  kind: 'truthy' | 'nullish';
  value?: Expression;
  /** How likely it is to hold, once it is reached. */
  chance: number;
}

export type Test = Leaf | { kind: 'not'; inner: Test } | { kind: '&&' | '||'; left: Test; right: Test };

export const not = (test: Test): Test => (test.kind === 'not' ? test.inner : { kind: 'not', inner: test });

type Opposites = Partial<Record<string, t.BinaryExpression['operator']>>;

const OPPOSITE: Opposites = { '===': '!==', '!==': '===', '==': '!=', '!=': '==' };
const OPPOSITE_ORDER: Opposites = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' };

/** The comparisons of numbers that cannot be NaN. Only for those is `!(a < b)` the same as `a >= b`. */
export const orderedComparisons = new WeakSet<t.Node>();

const isNegation = (value: Expression): value is t.UnaryExpression =>
  value.type === 'UnaryExpression' && value.operator === '!';

/** A leaf or its negation, with a `!` only where no operator can take it in. */
function plainLeaf(leaf: Leaf, negated: boolean): Test {
  const value = leaf.value!;
  if (leaf.kind === 'nullish') {
    // `== null` would also hold for `document.all`. Only `??` and `?.` make this test, so the input had such syntax.
    const isNull = binary('===', logical('??', value, { type: 'NullLiteral' }), { type: 'NullLiteral' });
    return plainLeaf({ ...leaf, kind: 'truthy', value: isNull }, negated);
  }
  const chance = 1 - leaf.chance;
  if (isNegation(value)) return plainLeaf({ kind: 'truthy', value: value.argument, chance }, !negated);
  if (!negated) return leaf;
  if (value.type !== 'BinaryExpression') return not(leaf);
  const operator = OPPOSITE[value.operator] ?? (orderedComparisons.has(value) && OPPOSITE_ORDER[value.operator]);
  return operator ? { kind: 'truthy', value: { ...value, operator }, chance } : not(leaf);
}

function countBangs(test: Test, negated: boolean): number {
  if (test.kind === 'not') return countBangs(test.inner, !negated);
  if ('left' in test) return countBangs(test.left, negated) + countBangs(test.right, negated);
  return Number(plainLeaf(test, negated).kind === 'not');
}

/** The test or its negation as it will be written, so that each `not` that is left is a `!`. */
export function plainForm(test: Test, negated: boolean, depth = 0): Test {
  if (test.kind === 'not') return plainForm(test.inner, !negated, depth);
  if (!('left' in test)) return plainLeaf(test, negated);
  if (depth < 4 && countBangs(test, negated) > countBangs(test, !negated) + 1) return not(plainForm(test, !negated, 4));
  return {
    kind: (test.kind === '&&') !== negated ? '&&' : '||',
    left: plainForm(test.left, negated, depth + 1),
    right: plainForm(test.right, negated, depth + 1),
  };
}

function write(test: Test): Expression {
  if (test.kind === 'not') return unary('!', write(test.inner));
  return 'left' in test ? logical(test.kind, write(test.left), write(test.right)) : test.value!;
}

/** An expression that is truthy when the test holds, or with `negated` when it does not. */
export const spell = (test: Test, negated = false): Expression => write(plainForm(test, negated));
