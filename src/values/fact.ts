/** What is known of a value: the lattice of constant propagation, type inference and branch correlation alike. */
import { showPrimitive, type Primitive } from './primitive';

/** Kinds of value, cut finely enough that truthiness and `typeof` follow from them. */
export const UNDEFINED = 1 << 0;
export const NULL = 1 << 1;
export const TRUE = 1 << 2;
export const FALSE = 1 << 3;
export const ZERO = 1 << 4;
export const NEGATIVE_ZERO = 1 << 5;
export const NAN = 1 << 6;
/** A safe integer other than zero, between the fact's `low` and `high`. */
export const INTEGER = 1 << 7;
export const OTHER_NUMBER = 1 << 8;
export const EMPTY_STRING = 1 << 9;
export const OTHER_STRING = 1 << 10;
export const BIGINT_ZERO = 1 << 11;
export const OTHER_BIGINT = 1 << 12;
export const SYMBOL = 1 << 13;
export const PLAIN_OBJECT = 1 << 14;
export const FUNCTION = 1 << 15;
/** An object that is falsy, loosely equals null and has the type "undefined". */
export const DOCUMENT_ALL = 1 << 16;
/** A string with the text of a number in it, as `x + 1` is if it is a string at all. `OTHER_STRING` has none. */
export const NUMBERED_STRING = 1 << 17;

export const EVERYTHING = (1 << 18) - 1;
export const NULLISH = UNDEFINED | NULL;
export const BOOLEAN = TRUE | FALSE;
export const ZEROS = ZERO | NEGATIVE_ZERO;
export const NUMBER = ZEROS | NAN | INTEGER | OTHER_NUMBER;
export const STRING = EMPTY_STRING | NUMBERED_STRING | OTHER_STRING;
export const BIGINT = BIGINT_ZERO | OTHER_BIGINT;
export const OBJECT = PLAIN_OBJECT | FUNCTION | DOCUMENT_ALL;
export const FALSY = NULLISH | FALSE | ZEROS | NAN | EMPTY_STRING | BIGINT_ZERO | DOCUMENT_ALL;

/** Stands for a value that has no literal: what an outer variable holds, or what an instruction allocates. */
export interface Identity {
  key: string;
  /** The kinds that it can be before any test has narrowed it. */
  types: number;
  /** Whether it is one value throughout a call, which what a loop allocates is not. */
  isSingle: boolean;
  /** Where the object is made, if that is known. Objects that are made at different places differ. */
  site: unknown;
}

export interface Fact {
  readonly types: number;
  readonly low: number;
  readonly high: number;
  /** The value, boxed, if there is only one. */
  readonly constant: { value: Primitive } | undefined;
  readonly identity: Identity | undefined;
  /** Whether any object that it holds was allocated in this call (`new`), or it is an outer variable's value (`old`). */
  readonly age: 'new' | 'old' | undefined;
  /** Single values that it is known not to be strictly equal to. */
  readonly excluded: readonly Fact[];
  /** Whether a test told us, not an assignment. Such a constant decides tests, but does not replace the name. */
  readonly isInferred: boolean;
}

const NONE: readonly Fact[] = [];
const SAFE = Number.MAX_SAFE_INTEGER;
const MOST_EXCLUDED = 4;

const SINGLETONS = new Map<number, { value: Primitive }>([
  [UNDEFINED, { value: undefined }],
  [NULL, { value: null }],
  [TRUE, { value: true }],
  [FALSE, { value: false }],
  [ZERO, { value: 0 }],
  [NEGATIVE_ZERO, { value: -0 }],
  [NAN, { value: NaN }],
  [EMPTY_STRING, { value: '' }],
  [BIGINT_ZERO, { value: 0n }],
]);

/** Builds a fact in its normal form. Every fact is made here, so all have one shape. */
export function createFact(types: number, parts: Partial<Fact> = {}): Fact {
  let low = Math.max(parts.low ?? -SAFE, -SAFE) || 1;
  let high = Math.min(parts.high ?? SAFE, SAFE) || -1;
  const kinds = low > high ? types & ~INTEGER : types;
  if (!(kinds & INTEGER)) [low, high] = [SAFE, -SAFE];
  const constant = SINGLETONS.get(kinds) ?? (kinds === INTEGER && low === high ? { value: low } : parts.constant);
  const { age, isInferred = false } = parts;
  // Facts of one constant are taken for equal, so they can say nothing more.
  const identity = constant ? undefined : parts.identity;
  const excluded = constant ? NONE : (parts.excluded ?? NONE);
  return { types: kinds, low, high, constant, identity, age, excluded, isInferred };
}

export const ANY = createFact(EVERYTHING);
export const ANY_BOOLEAN = createFact(BOOLEAN);
export const ANY_NUMBER = createFact(NUMBER);
export const ANY_STRING = createFact(STRING);
export const ANY_OBJECT = createFact(OBJECT);

export const isNumbered = (text: string): boolean => /\d|NaN|Infinity/.test(text);

function typeOf(value: Primitive): number {
  switch (typeof value) {
    case 'undefined':
      return UNDEFINED;
    case 'boolean':
      return value ? TRUE : FALSE;
    case 'string':
      if (isNumbered(value)) return NUMBERED_STRING;
      return value ? OTHER_STRING : EMPTY_STRING;
    case 'bigint':
      return value ? OTHER_BIGINT : BIGINT_ZERO;
    case 'number':
      if (value === 0) return Object.is(value, 0) ? ZERO : NEGATIVE_ZERO;
      if (Number.isNaN(value)) return NAN;
      return Number.isSafeInteger(value) ? INTEGER : OTHER_NUMBER;
    default:
      return NULL;
  }
}

export function factOfConstant(value: Primitive): Fact {
  const types = typeOf(value);
  return createFact(
    types,
    types === INTEGER ? { low: value as number, high: value as number } : { constant: { value } },
  );
}

/** The integers from `low` to `high`, or any number if those are not all safe. */
export function integers(low: number, high: number): Fact {
  if (low < -SAFE || high > SAFE) return createFact(ZERO | INTEGER | OTHER_NUMBER, { low, high });
  return createFact(low <= 0 && high >= 0 ? INTEGER | ZERO : INTEGER, { low, high });
}

export const isOnly = (fact: Fact, types: number): boolean => (fact.types & ~types) === 0;

/** The least and the greatest value, of a fact that holds only integers. */
export function rangeOf(fact: Fact): [number, number] | undefined {
  if (!isOnly(fact, INTEGER | ZEROS)) return undefined;
  return fact.types & ZEROS ? [Math.min(fact.low, 0), Math.max(fact.high, 0)] : [fact.low, fact.high];
}

/** Whether the fact's value is one of `types`: true, false, or undefined for "may be". */
export function isAmong(fact: Fact, types: number): boolean | undefined {
  if (isOnly(fact, types)) return true;
  return fact.types & types ? undefined : false;
}

const isSingle = (fact: Fact): boolean => fact.constant !== undefined || fact.identity?.isSingle === true;

function isSameSingle(a: Fact, b: Fact): boolean {
  if (a.constant && b.constant) return a.constant.value === b.constant.value;
  return a.identity !== undefined && a.identity === b.identity && a.identity.isSingle;
}

/** The kinds of value that can be strictly equal to one of `fact`. */
function equalKinds({ types }: Fact): number {
  return (types & ZEROS ? types | ZEROS : types) & ~NAN;
}

export function strictlyEqual(a: Fact, b: Fact): boolean | undefined {
  if (a.constant && b.constant) return a.constant.value === b.constant.value;
  let common = a.types & equalKinds(b);
  if (a.low > b.high || b.low > a.high) common &= ~INTEGER;
  const [siteOfA, siteOfB] = [a.identity?.site, b.identity?.site];
  const agesDiffer = a.age !== undefined && b.age !== undefined && a.age !== b.age;
  if (agesDiffer || (siteOfA && siteOfB && siteOfA !== siteOfB)) common &= ~OBJECT;
  if (common === 0) return false;
  if (a.excluded.some((other) => isSameSingle(other, b)) || b.excluded.some((other) => isSameSingle(other, a)))
    return false;
  if (isOnly(a, ZEROS) && isOnly(b, ZEROS)) return true;
  return isSameSingle(a, b) && !(a.types & b.types & NAN) ? true : undefined;
}

export function restrict(fact: Fact, types: number, low = fact.low, high = fact.high): Fact {
  if (isOnly(fact, types) && low <= fact.low && high >= fact.high) return fact;
  if (fact.constant) return fact;
  return createFact(fact.types & types, {
    ...fact,
    low: Math.max(low, fact.low),
    high: Math.min(high, fact.high),
    isInferred: true,
  });
}

/** What is known of `fact` once it has compared strictly equal to `other`. */
export function assumeEqual(fact: Fact, other: Fact): Fact {
  if (fact.constant) return fact;
  if (other.constant && !(other.types & ZEROS)) return { ...other, isInferred: true };
  const narrowed = restrict(fact, equalKinds(other), other.low, other.high);
  // Zero and minus zero are equal and yet not the same, so only an object takes on the other's identity.
  const isKnownObject = other.identity?.isSingle && !fact.identity;
  return isKnownObject && isOnly(other, OBJECT | SYMBOL)
    ? { ...narrowed, identity: other.identity, age: other.age }
    : narrowed;
}

export function assumeDifferent(fact: Fact, other: Fact): Fact {
  if (fact.constant || strictlyEqual(fact, other) === false) return fact;
  if (isOnly(other, ZEROS) || SINGLETONS.has(other.types)) return restrict(fact, ~equalKinds(other));
  if (!isSingle(other)) return fact;
  if (other.types === INTEGER && other.low === other.high) {
    if (other.low === fact.low) return restrict(fact, EVERYTHING, fact.low + 1);
    if (other.low === fact.high) return restrict(fact, EVERYTHING, fact.low, fact.high - 1);
  }
  // A merge compares the exclusion with the facts of other paths, on which what this one knows of `other` need not hold.
  const { identity, age } = other;
  const excluded = identity ? createFact(identity.types, { identity, age }) : other;
  return { ...fact, excluded: [excluded, ...fact.excluded].slice(0, MOST_EXCLUDED) };
}

const holdsNoObject = (fact: Fact): boolean => (fact.types & OBJECT) === 0;

/** Whether every value that `narrow` allows, `wide` allows. */
export function includes(wide: Fact, narrow: Fact): boolean {
  if (wide === narrow || wide === ANY) return true;
  if (!isOnly(narrow, wide.types) || narrow.low < wide.low || narrow.high > wide.high) return false;
  // Tests that contradict each other leave a fact with no values.
  if (wide.constant && narrow.types === 0) return true;
  if (wide.constant) return narrow.constant !== undefined && Object.is(wide.constant.value, narrow.constant.value);
  if (wide.identity && wide.identity !== narrow.identity) return false;
  if (wide.age && wide.age !== narrow.age && !holdsNoObject(narrow)) return false;
  return wide.excluded.every((other) => strictlyEqual(narrow, other) === false);
}

/** With `widen`, a range that has to grow gives up its bound, so that loops settle. */
export function join(a: Fact, b: Fact, widen = false): Fact {
  if (includes(a, b)) return a;
  const widens = widen && (a.types & INTEGER) !== 0;
  const excluded = [
    ...a.excluded.filter((other) => strictlyEqual(b, other) === false),
    ...(widen
      ? NONE
      : b.excluded.filter(
          (other) => !a.excluded.some((own) => isSameSingle(own, other)) && strictlyEqual(a, other) === false,
        )),
  ];
  return createFact(a.types | b.types, {
    low: widens && b.low < a.low ? -SAFE : Math.min(a.low, b.low),
    high: widens && b.high > a.high ? SAFE : Math.max(a.high, b.high),
    identity: a.identity === b.identity ? a.identity : undefined,
    age: holdsNoObject(a) ? b.age : a.age === b.age || holdsNoObject(b) ? a.age : undefined,
    excluded: excluded.length > 0 ? excluded.slice(0, MOST_EXCLUDED) : NONE,
    isInferred: a.isInferred || b.isInferred,
  });
}

/** Equal for equal facts. */
export function keyOf(fact: Fact): string {
  if (fact.constant) return showPrimitive(fact.constant.value);
  return `<${fact.types} ${fact.low} ${fact.high} ${fact.identity?.key} ${fact.age} ${fact.excluded.map(keyOf).join()}>`;
}
