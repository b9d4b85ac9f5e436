/** JavaScript's operators on facts: what is known of the result, and what an outcome tells of the operands. */
import * as F from './fact';
import { createFact, factOfConstant, integers, isAmong, isOnly, rangeOf, restrict, type Fact } from './fact';
import { foldBinary, foldUnary, type BinaryOperator, type UnaryOperator } from './primitive';

const YES = factOfConstant(true);
const NO = factOfConstant(false);
const INT32 = integers(-(2 ** 31), 2 ** 31 - 1);
const NUMERIC = createFact(F.NUMBER | F.BIGINT);
const NUMBERED = F.NUMBER | F.BIGINT | F.NUMBERED_STRING;
const INT32_OR_BIGINT = F.join(INT32, createFact(F.BIGINT));

const TYPEOF = new Map([
  ['undefined', F.UNDEFINED | F.DOCUMENT_ALL],
  ['object', F.NULL | F.PLAIN_OBJECT],
  ['boolean', F.BOOLEAN],
  ['number', F.NUMBER],
  ['string', F.STRING],
  ['bigint', F.BIGINT],
  ['symbol', F.SYMBOL],
  ['function', F.FUNCTION],
]);

/** The kinds of value for which `typeof` gives this answer. */
export const kindsOfTypeof = (answer: unknown): number | undefined => TYPEOF.get(answer as string);

const LOOSELY_NULL = F.NULLISH | F.DOCUMENT_ALL;

export function factOfAnswer(answer: boolean | undefined): Fact {
  if (answer === undefined) return F.ANY_BOOLEAN;
  return answer ? YES : NO;
}

const negate = (answer: boolean | undefined): boolean | undefined => (answer === undefined ? undefined : !answer);

const mayBecomeBigInt = (fact: Fact): boolean => (fact.types & (F.BIGINT | F.OBJECT)) !== 0;

export function evaluateUnary(operator: UnaryOperator, operand: Fact): Fact {
  const folded = operand.constant && foldUnary(operator, operand.constant.value);
  if (folded) return factOfConstant(folded.value);
  switch (operator) {
    case '!':
      return factOfAnswer(isAmong(operand, F.FALSY));
    case 'typeof':
      for (const [answer, kinds] of TYPEOF) if (isOnly(operand, kinds)) return factOfConstant(answer);
      return F.ANY_STRING;
    case '+':
      return isOnly(operand, F.NUMBER) ? operand : F.ANY_NUMBER;
    case '-':
      return mayBecomeBigInt(operand) ? NUMERIC : F.ANY_NUMBER;
    case '~':
      return mayBecomeBigInt(operand) ? INT32_OR_BIGINT : INT32;
  }
}

export function evaluateNumeric(operand: Fact): Fact {
  if (isOnly(operand, F.NUMBER | F.BIGINT)) return operand;
  return mayBecomeBigInt(operand) ? NUMERIC : evaluateUnary('+', operand);
}

export function evaluateStep(operator: '++' | '--', operand: Fact): Fact {
  const numeric = evaluateNumeric(operand);
  // Terser fails on a step that is left to it with a constant BigInt.
  const isBig = typeof numeric.constant?.value === 'bigint';
  if (!isBig && !isOnly(numeric, F.NUMBER)) return NUMERIC;
  return evaluateBinary(operator === '++' ? '+' : '-', numeric, factOfConstant(isBig ? 1n : 1));
}

function looselyEqual(left: Fact, right: Fact): boolean | undefined {
  if (isOnly(right, F.NULLISH)) return isAmong(left, LOOSELY_NULL);
  if (isOnly(left, F.NULLISH)) return isAmong(right, LOOSELY_NULL);
  return haveOneType(left, right) ? F.strictlyEqual(left, right) : undefined;
}

/** Whether `==` on these converts nothing, and so is `===`. */
export function haveOneType(left: Fact, right: Fact): boolean {
  return [F.NUMBER, F.STRING, F.BOOLEAN, F.OBJECT].some((kinds) => isOnly(left, kinds) && isOnly(right, kinds));
}

function isLess(left: Fact, right: Fact, orEqual: boolean): boolean | undefined {
  const [a, b] = [left, right].map((fact) => rangeOf(fact.types & F.NAN ? restrict(fact, ~F.NAN) : fact));
  if (!a || !b) return undefined;
  if (orEqual ? a[1] <= b[0] : a[1] < b[0]) return (left.types | right.types) & F.NAN ? undefined : true;
  return (orEqual ? a[0] > b[1] : a[0] >= b[1]) ? false : undefined;
}

function evaluateSum(operator: '+' | '-', left: Fact, right: Fact): Fact {
  if (operator === '+' && (left.types | right.types) & (F.STRING | F.OBJECT)) {
    const strings = isOnly(left, NUMBERED) || isOnly(right, NUMBERED) ? F.NUMBERED_STRING : F.STRING;
    if (isOnly(left, F.STRING) || isOnly(right, F.STRING)) return createFact(strings);
    return createFact(strings | F.NUMBER | (mayBecomeBigInt(left) && mayBecomeBigInt(right) ? F.BIGINT : 0));
  }
  const [a, b] = [rangeOf(left), rangeOf(right)];
  if (a && b && !(left.types & F.NEGATIVE_ZERO))
    return operator === '+' ? integers(a[0] + b[0], a[1] + b[1]) : integers(a[0] - b[1], a[1] - b[0]);
  if (!isOnly(left, F.NUMBER) || !isOnly(right, F.NUMBER))
    return mayBecomeBigInt(left) && mayBecomeBigInt(right) ? NUMERIC : F.ANY_NUMBER;
  // Only two infinities make a NaN, and only a minus zero on the left makes another.
  const mayBeNaN = (left.types | right.types) & F.NAN || left.types & right.types & F.OTHER_NUMBER;
  return createFact(F.ZERO | F.INTEGER | F.OTHER_NUMBER | (mayBeNaN ? F.NAN : 0) | (left.types & F.NEGATIVE_ZERO));
}

const isInt32 = (fact: Fact): boolean => F.includes(INT32, fact);

/** Without negative factors there is no minus zero. */
function evaluateProduct(left: Fact, right: Fact): Fact | undefined {
  const [a, b] = [rangeOf(left), rangeOf(right)];
  if (!a || !b || a[0] < 0 || b[0] < 0 || (left.types | right.types) & F.NEGATIVE_ZERO) return undefined;
  return a[1] * b[1] <= Number.MAX_SAFE_INTEGER ? integers(a[0] * b[0], a[1] * b[1]) : undefined;
}

/** Which operand is the result itself, as `x` is of `x | 0` for a 32-bit integer; or -1. */
export function identityOperand(operator: BinaryOperator, left: Fact, right: Fact): number {
  const leaves = (fact: Fact, other: Fact, isLeft: boolean): boolean => {
    if (operator === '*') return other.constant?.value === 1 && isOnly(fact, F.NUMBER);
    if (other.types !== F.ZERO) return false;
    if (operator === '+') return isOnly(fact, F.NUMBER & ~F.NEGATIVE_ZERO);
    return (operator === '|' || (isLeft && (operator === '>>' || operator === '<<'))) && isInt32(fact);
  };
  return leaves(left, right, true) ? 0 : leaves(right, left, false) ? 1 : -1;
}

function evaluateBitwise(operator: BinaryOperator, left: Fact, right: Fact): Fact {
  // Mixing a BigInt with a number throws, so one side that is no BigInt makes the result a number.
  if (mayBecomeBigInt(left) && mayBecomeBigInt(right)) return INT32_OR_BIGINT;
  const [value, shift] = [rangeOf(left), rangeOf(right)];
  if (operator === '>>' && shift && shift[0] === shift[1]) {
    const [low, high] = value && isInt32(left) ? value : rangeOf(INT32)!;
    return integers(low >> shift[0], high >> shift[0]);
  }
  if (operator !== '&') return INT32;
  const masks = [rangeOf(left), rangeOf(right)].flatMap((range) =>
    range && range[0] >= 0 && range[1] < 2 ** 31 ? range[1] : [],
  );
  return masks.length > 0 ? integers(0, Math.min(...masks)) : INT32;
}

export function evaluateBinary(operator: BinaryOperator, left: Fact, right: Fact): Fact {
  const folded = left.constant && right.constant && foldBinary(operator, left.constant.value, right.constant.value);
  if (folded) return factOfConstant(folded.value);
  switch (operator) {
    case '===':
      return factOfAnswer(F.strictlyEqual(left, right));
    case '!==':
      return factOfAnswer(negate(F.strictlyEqual(left, right)));
    case '==':
      return factOfAnswer(looselyEqual(left, right));
    case '!=':
      return factOfAnswer(negate(looselyEqual(left, right)));
    case '<':
    case '<=':
      return factOfAnswer(isLess(left, right, operator === '<='));
    case '>':
    case '>=':
      return factOfAnswer(isLess(right, left, operator === '>='));
    case 'in':
    case 'instanceof':
      return F.ANY_BOOLEAN;
    case '+':
    case '-':
      return evaluateSum(operator, left, right);
    case '>>>':
      return integers(0, 2 ** 32 - 1);
    case '&':
    case '|':
    case '^':
    case '<<':
    case '>>':
      return evaluateBitwise(operator, left, right);
    default: {
      const product = operator === '*' ? evaluateProduct(left, right) : undefined;
      return product ?? (mayBecomeBigInt(left) && mayBecomeBigInt(right) ? NUMERIC : F.ANY_NUMBER);
    }
  }
}

const MIRRORED: Partial<Record<BinaryOperator, BinaryOperator>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

/** The operator that gives the same answer with its operands swapped. For comparisons only. */
export const mirrored = (operator: BinaryOperator): BinaryOperator => MIRRORED[operator] ?? operator;

/** What is known of `subject`, given that `subject operator other` came out as `outcome`. */
export function assumeComparison(operator: BinaryOperator, subject: Fact, other: Fact, outcome: boolean): Fact {
  if (operator === '===' || operator === '!==' || operator === '==' || operator === '!=') {
    const isEqual = outcome === (operator[0] === '=');
    if (operator.length === 2 && isOnly(other, F.NULLISH))
      return restrict(subject, isEqual ? LOOSELY_NULL : ~LOOSELY_NULL);
    // Values that are not even loosely equal are not strictly equal.
    if (!isEqual) return F.assumeDifferent(subject, other);
    return operator.length === 3 || haveOneType(subject, other) ? F.assumeEqual(subject, other) : subject;
  }
  const range = MIRRORED[operator] && rangeOf(other);
  if (!range) return subject;
  // Only the subject's integers are narrowed: whatever else it may be, it still may.
  const isBelow = outcome === (operator[0] === '<');
  const isStrict = outcome === (operator.length === 1);
  const low = isBelow ? -Infinity : range[0] + Number(isStrict);
  const high = isBelow ? range[1] - Number(isStrict) : Infinity;
  // No comparison with NaN holds.
  const kinds = outcome ? ~(F.NAN | F.UNDEFINED) : F.EVERYTHING;
  return restrict(subject, low > 0 || high < 0 ? kinds & ~F.ZEROS : kinds, low, high);
}
