/** Exact JavaScript operators on primitive constants. The host engine does the arithmetic. */
import { hasPlaceholder } from './placeholders';

export type Primitive = undefined | null | boolean | number | string | bigint;

export type UnaryOperator = '-' | '+' | '!' | '~' | 'typeof';
export type BinaryOperator = keyof typeof BINARY | 'in' | 'instanceof';

/** Beyond these sizes a folded constant is worse than the expression, and folding could exhaust memory. */
const LONGEST_STRING = 1024;
const LARGEST_BIGINT = 1n << 256n;

// The operands are typed as numbers only to satisfy the checker; any primitives may arrive.
const BINARY = {
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
  '/': (a: number, b: number) => a / b,
  '%': (a: number, b: number) => a % b,
  '**': (a: number, b: number) => a ** b,
  '&': (a: number, b: number) => a & b,
  '|': (a: number, b: number) => a | b,
  '^': (a: number, b: number) => a ^ b,
  '<<': (a: number, b: number) => a << b,
  '>>': (a: number, b: number) => a >> b,
  '>>>': (a: number, b: number) => a >>> b,
  '<': (a: number, b: number) => a < b,
  '<=': (a: number, b: number) => a <= b,
  '>': (a: number, b: number) => a > b,
  '>=': (a: number, b: number) => a >= b,
  '==': (a: number, b: number) => a == b,
  '!=': (a: number, b: number) => a != b,
  '===': (a: number, b: number) => a === b,
  '!==': (a: number, b: number) => a !== b,
};

export function isBinaryOperator(operator: string): operator is BinaryOperator {
  return Object.hasOwn(BINARY, operator) || operator === 'in' || operator === 'instanceof';
}

/** The result in a box, or undefined where the operation throws or engines may disagree. */
export function foldBinary(
  operator: BinaryOperator,
  left: Primitive,
  right: Primitive,
): { value: Primitive } | undefined {
  if (operator === 'in' || operator === 'instanceof') return undefined;
  if (operator === '**' && !isExactPower(left, right)) return undefined;
  if (typeof right === 'bigint' && (operator === '<<' || operator === '>>') && (right > 256n || right < -256n)) {
    return undefined;
  }
  let value: Primitive;
  try {
    value = BINARY[operator](left as number, right as number) as Primitive;
  } catch {
    return undefined;
  }
  if (typeof value === 'string' && value.length > LONGEST_STRING) return undefined;
  // `'__' + 'MODE__'` is how code keeps a placeholder from being replaced.
  if (typeof value === 'string' && hasPlaceholder(value)) return undefined;
  if (typeof value === 'bigint' && (value > LARGEST_BIGINT || value < -LARGEST_BIGINT)) return undefined;
  return { value };
}

/** Engines approximate `**` differently, except on small integers. */
function isExactPower(base: Primitive, exponent: Primitive): boolean {
  if (typeof base === 'bigint') return typeof exponent === 'bigint' && exponent <= 256n;
  if (!Number.isInteger(base) || !Number.isInteger(exponent) || (exponent as number) < 0) return false;
  const power = Math.abs((base as number) ** (exponent as number));
  return power <= 2 ** 32 || (base === 2 && power <= 2 ** 64);
}

export function foldUnary(operator: UnaryOperator, operand: Primitive): { value: Primitive } | undefined {
  switch (operator) {
    case '-':
      return { value: -(operand as number) };
    case '+':
      return typeof operand === 'bigint' ? undefined : { value: Number(operand) };
    case '~':
      return { value: ~(operand as number) };
    case '!':
      return { value: !operand };
    case 'typeof':
      return { value: typeof operand };
  }
}

/** The constant as source text, which is also a key that tells every two constants apart. */
export function showPrimitive(value: Primitive): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Whether a constant is short enough to write at each of its uses. */
export function isWorthRepeating(value: Primitive): boolean {
  return typeof value === 'number' || showPrimitive(value).length <= 24;
}
