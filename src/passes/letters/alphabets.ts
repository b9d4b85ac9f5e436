/** The two ways in which a scanner holds a character: as its code, and as a string. */
import { forEachOperation } from '../../ir/operations';
import type { FunctionIr, Instruction, Operand, Operation, Variable } from '../../ir/types';
import { mirrored } from '../../values/operators';
import { NUMBER, STRING } from '../../values/fact';
import type { Primitive } from '../../values/primitive';

export const [FIRST_LETTER, LAST_LETTER] = ['a', 'z'].map((letter) => letter.charCodeAt(0));
const COMPARISON = /^(?:[=!]==?|[<>]=?)$/;

export interface Alphabet {
  type: 'number' | 'string';
  kind: number;
  /** What a comparison costs beyond one of integers. */
  surcharge: number;
  /** An integer that is ordered among the codes as `key` is among the values of this type, if there is one. */
  codeOf(key: Primitive): number | undefined;
  /** Whether the operation looks like one that takes a character from a text. */
  reads(operation: Operation): boolean;
}

const calls = (operation: Operation, names: RegExp): boolean =>
  operation.op === 'call' && names.test(operation.methodSite?.name ?? '');

const CODES: Alphabet = {
  type: 'number',
  kind: NUMBER,
  surcharge: 0,
  codeOf: (key) => (Number.isSafeInteger(key) ? (key as number) : undefined),
  reads: (operation) => calls(operation, /^(charCodeAt|codePointAt)$/),
};

/** The empty string comes before every character. A comparison with a longer string is left undecided. */
const STRINGS: Alphabet = {
  type: 'string',
  kind: STRING,
  surcharge: 1.6,
  codeOf: (key) => (key === '' ? -1 : typeof key === 'string' && key.length === 1 ? key.charCodeAt(0) : undefined),
  reads: (operation) =>
    calls(operation, /^(charAt|fromCharCode|fromCodePoint)$/) ||
    (operation.op === 'load' && operation.style === 'computed') ||
    (operation.op === 'next' && operation.loop === 'of'),
};

/** A string's range is tested on its first code, since a JIT orders strings more slowly than it makes a dozen `===` tests. */
export const alphabetsOf = ({ world }: FunctionIr): Alphabet[] =>
  world.assume.has('standardBuiltins') ? [CODES, STRINGS] : [CODES];

export interface Comparison {
  subject: Variable;
  /** As if the subject were on its left. */
  operator: string;
  code: number;
}

export function comparisonOf(instruction: Instruction | undefined, alphabet: Alphabet): Comparison | undefined {
  if (instruction?.op !== 'binary' || !COMPARISON.test(instruction.operator)) return undefined;
  const isMirrored = instruction.args[0].kind === 'constant';
  const [subject, key] = isMirrored ? instruction.args.toReversed() : instruction.args;
  const code = key.kind === 'constant' ? alphabet.codeOf(key.value) : undefined;
  if (subject.kind !== 'variable' || code === undefined) return undefined;
  return { subject, operator: isMirrored ? mirrored(instruction.operator) : instruction.operator, code };
}

/** The variables that look like characters: by where they come from, or by a comparison with `a`. */
export function findCharacters(fn: FunctionIr, alphabet: Alphabet): Set<Operand> {
  const characters = new Set<Operand>();
  forEachOperation(fn, (operation) => {
    const { op, dest, args } = operation;
    if (dest && (alphabet.reads(operation) || (op === 'copy' && characters.has(args[0])))) characters.add(dest);
    const comparison = operation.op === 'binary' ? comparisonOf(operation, alphabet) : undefined;
    if (comparison?.code === FIRST_LETTER && /^(<|>=)$/.test(comparison.operator)) characters.add(comparison.subject);
  });
  return characters;
}
