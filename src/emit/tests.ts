/** Conditions made of several branches, and their spelling with as few negations as possible. */
import type * as t from '@babel/types';
import { binary, logical, unary } from './nodes';

type Expression = t.Expression;

/** The first leaf of a condition has no `value` until the block that it ends has been nested. */
export interface Leaf {
  kind: 'truthy' | 'nullish';
  value?: Expression;
}

export type Test = Leaf | { kind: 'not'; inner: Test } | { kind: '&&' | '||'; left: Test; right: Test };

export const not = (test: Test): Test => (test.kind === 'not' ? test.inner : { kind: 'not', inner: test });

const OPPOSITE: Partial<Record<string, t.BinaryExpression['operator']>> = {
  '===': '!==',
  '!==': '===',
  '==': '!=',
  '!=': '==',
};

function opposite(value: Expression): Expression | undefined {
  if (value.type === 'UnaryExpression' && value.operator === '!') return value.argument;
  const operator = value.type === 'BinaryExpression' && OPPOSITE[value.operator];
  return operator ? { ...value, operator } : undefined;
}

function countBangs(test: Test, negated: boolean): number {
  if (test.kind === 'not') return countBangs(test.inner, !negated);
  if ('left' in test) return countBangs(test.left, negated) + countBangs(test.right, negated);
  return negated && test.kind === 'truthy' && !opposite(test.value!) ? 1 : 0;
}

/** An expression that is truthy when the test holds, or with `negated` when it does not. */
export function spell(test: Test, negated = false, depth = 0): Expression {
  if (test.kind === 'not') return spell(test.inner, !negated, depth);
  if ('left' in test) {
    if (depth < 4 && countBangs(test, negated) > countBangs(test, !negated) + 1)
      return unary('!', spell(test, !negated, 4));
    const operator = (test.kind === '&&') !== negated ? '&&' : '||';
    return logical(operator, spell(test.left, negated, depth + 1), spell(test.right, negated, depth + 1));
  }
  const value = test.value!;
  if (test.kind === 'truthy') return negated ? (opposite(value) ?? unary('!', value)) : value;
  // `== null` would also hold for `document.all`. Only `??` and `?.` make this test, so the input had such syntax.
  const nullIfNullish = logical('??', value, { type: 'NullLiteral' });
  return binary(negated ? '!==' : '===', nullIfNullish, { type: 'NullLiteral' });
}
