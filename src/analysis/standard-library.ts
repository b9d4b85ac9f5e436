/** What `standardBuiltins` tells: the standard globals and methods that write nothing, each known by a fact. */
import type { InstructionOf, World } from '../ir/types';
import * as F from '../values/fact';
import { createFact, isOnly, type Fact } from '../values/fact';
import { accessorsOf } from './accessors';

interface Meaning {
  /** Set for a function that does no more than convert its arguments. */
  result: Fact | undefined;
  methods: ReadonlyMap<unknown, Fact>;
}

const meanings = new Map<F.Identity | undefined, Meaning>();

function standard(key: string, types: number, result?: Fact, methods: [string, Fact][] = []): Fact {
  // With no site and not single, the identity names the value but decides no comparison.
  const identity = { key, types, isSingle: false, site: undefined };
  meanings.set(identity, { result, methods: new Map(methods) });
  return createFact(types, { identity });
}

const functions = (owner: string, names: string, result: Fact): [string, Fact][] =>
  names.split(' ').map((name) => [name, standard(owner + name, F.FUNCTION, result)]);

const MATH = `abs acos acosh asin asinh atan atan2 atanh cbrt ceil clz32 cos cosh exp expm1 floor fround hypot imul log \
log10 log1p log2 max min pow random round sign sin sinh sqrt tan tanh trunc`;
const NUMBER_TESTS = functions('Number.', 'isFinite isInteger isNaN isSafeInteger', F.ANY_BOOLEAN);
const STRING_MAKERS = functions('String.', 'fromCharCode fromCodePoint', F.ANY_STRING);

const GLOBALS = new Map([
  ['Math', standard('Math', F.PLAIN_OBJECT, undefined, functions('Math.', MATH, F.ANY_NUMBER))],
  ['Number', standard('Number', F.FUNCTION, F.ANY_NUMBER, NUMBER_TESTS)],
  ['String', standard('String', F.FUNCTION, F.ANY_STRING, STRING_MAKERS)],
  ['Array', standard('Array', F.FUNCTION, undefined, functions('Array.', 'isArray', F.ANY_BOOLEAN))],
  ['Object', standard('Object', F.FUNCTION, undefined, functions('Object.', 'is', F.ANY_BOOLEAN))],
  ...functions('', 'parseInt parseFloat', F.ANY_NUMBER),
  ...functions('', 'Boolean isNaN isFinite', F.ANY_BOOLEAN),
]);

/** Among the standard objects only strings have these. */
const CHARACTER_METHODS = new Set<unknown>(['charAt', 'charCodeAt', 'codePointAt']);

const STRING_METHODS = new Map<unknown, Fact>([
  ...functions('"".', 'charCodeAt', createFact(F.ZERO | F.INTEGER | F.NAN, { low: 0, high: 0xffff })),
  ...functions('"".', 'charAt', F.ANY_STRING),
  ...functions('"".', 'codePointAt', createFact(F.NUMBER | F.UNDEFINED)),
  ...functions('"".', 'indexOf lastIndexOf', F.ANY_NUMBER),
  ...functions('"".', 'slice substring substr toLowerCase toUpperCase trim', F.ANY_STRING),
]);

export function standardGlobal(world: World, { cell, distrusted }: InstructionOf<'read'>): Fact | undefined {
  return cell.binding || distrusted || !world.assume.has('standardBuiltins') ? undefined : GLOBALS.get(cell.name);
}

/** The standard method that a load finds, if it is about to be called. */
export function standardMethod(world: World, load: InstructionOf<'load'>, object: Fact, key: Fact): Fact | undefined {
  if (!load.opens || load.distrusted || !world.assume.has('standardBuiltins')) return undefined;
  const name = key.constant?.value;
  if (isOnly(object, F.STRING)) return STRING_METHODS.get(name);
  const owner = meanings.get(object.identity);
  if (owner) return owner.methods.get(name);
  const isPromised = world.assume.has('stringMethods') && CHARACTER_METHODS.has(name);
  return isPromised && !accessorsOf(world.scopes).mayDefine(name as string) ? STRING_METHODS.get(name) : undefined;
}

/** What a call gives, if the callee is a standard function that only converts its arguments. */
export const standardResult = (callee: Fact): Fact | undefined => meanings.get(callee.identity)?.result;

/** The name of the standard function that the fact stands for, such as `Number.isNaN`. */
export const standardFunctionOf = (callee: Fact): string | undefined => standardResult(callee) && callee.identity!.key;

/** The name of the standard global that the fact stands for, if it does. */
export function standardNameOf({ identity }: Fact): string | undefined {
  return identity && GLOBALS.get(identity.key)?.identity === identity ? identity.key : undefined;
}
