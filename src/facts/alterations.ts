/** Whether one use of a built-in object may change it. */
import type * as t from '@babel/types';
import { isOnlyTested, sourcesOf, usesOf } from '../scope/flow';
import { isMember, memberNameOf, unwrap, type CallOrNew, type Member } from '../scope/syntax';
import { globalNameOf, type Binding, type FileScopes, type Site } from '../scope/types';
import { usesOfProperty } from './aliases';
import type { FileIndex } from './file-index';
import { memberOn, roleOf, wrapped, writtenKey } from './places';

/** Which keys count. One that is not known is undefined. */
type Matters = (key: string | undefined) => boolean;

export const CONSTRUCTORS = ['Object', 'Array', 'Function'] as const;
export const GLOBAL_OBJECTS = new Set(['globalThis', 'window', 'self', 'global']);
const STANDARD_OWNERS = new Set<string | undefined>([...CONSTRUCTORS, 'Reflect', ...GLOBAL_OBJECTS]);

/** Functions that change only their first argument, and functions that change none. */
const FIRST_ARGUMENT_CHANGERS = /^(assign|setPrototypeOf)$/;
const INSPECTORS = /^(create|keys|is|isPrototypeOf|get(Own|Prototype)\w+|hasOwn\w*|concat|slice|toString)$/;
const OLD_DEFINERS = /^__define[GS]etter__$/;

/** What `getPrototypeOf` gives is followed only where it is called by that name on a literal. */
const isPureInspector = (name: string | undefined): boolean => name !== 'getPrototypeOf' && INSPECTORS.test(name ?? '');

function mayAlterBy(member: Site & { node: Member }, matters: Matters): boolean {
  const key = writtenKey(member.node);
  const role = roleOf(member);
  if (role === 'store' || role === 'change') return key === '__proto__' || matters(key);
  return role === 'call' && OLD_DEFINERS.test(key ?? '');
}

/** A built-in, a property of one or of an empty literal, or a variable that holds nothing else. */
function isStandard(scopes: FileScopes, node: t.Node, known = new Map<Binding, boolean>()): boolean {
  if (isMember(node)) return isStandard(scopes, unwrap(node.object), known);
  if (node.type === 'ObjectExpression') return node.properties.length === 0;
  if (node.type === 'ArrayExpression') return node.elements.length === 0;
  const reference = scopes.referenceOf.get(node);
  if (!reference?.binding) return STANDARD_OWNERS.has(globalNameOf(reference));
  const { binding, site } = reference;
  if (!known.has(binding)) {
    // One that depends on itself is not.
    known.set(binding, false);
    // A literal in a variable may have been given methods since.
    const holdsNothingElse = sourcesOf(scopes, site).every(
      ({ node: source }) => !/^(Object|Array)Expression$/.test(source.type) && isStandard(scopes, source, known),
    );
    known.set(binding, holdsNothingElse);
  }
  return known.get(binding)!;
}

/** The standard method of that name, or a variable that holds it: `var has = Object.prototype.hasOwnProperty`. */
function isInspector(scopes: FileScopes, callee: t.Node): boolean {
  const site = scopes.referenceOf.get(callee)?.site;
  if (!site) return INSPECTORS.test(memberNameOf(callee) ?? '') && isStandard(scopes, callee);
  return sourcesOf(scopes, site).every(({ node }) => isPureInspector(memberNameOf(node)) && isStandard(scopes, node));
}

/** `Object.assign.apply(Object, list)`, which is how a spread is lowered, does what `Object.assign(...list)` does. */
function isOwnMethod(method: t.Node, receiver: t.Node): boolean {
  if (!isMember(method) || OLD_DEFINERS.test(writtenKey(method) ?? '__defineGetter__')) return false;
  return method.object.type === 'Identifier' && receiver.type === 'Identifier' && method.object.name === receiver.name;
}

function isLeftAloneBy(scopes: FileScopes, call: CallOrNew, argument: t.Node): boolean {
  const callee = unwrap(call.callee);
  const name = memberNameOf(callee) ?? '';
  const isFirst = call.arguments[0] === argument;
  if (FIRST_ARGUMENT_CHANGERS.test(name)) return !isFirst && isStandard(scopes, callee);
  if (!/^(call|apply|bind)$/.test(name)) return isInspector(scopes, callee);
  const method = unwrap((callee as Member).object);
  return (
    isInspector(scopes, method) ||
    (isFirst && isOwnMethod(method, argument) && !call.arguments.some(({ type }) => type === 'ArrayExpression'))
  );
}

function callWith({ node, parent }: Site): CallOrNew | undefined {
  const call = parent!.node as CallOrNew;
  return 'arguments' in call && call.arguments?.includes(node as t.Expression) ? call : undefined;
}

/** Inside a function that it was handed to, nothing is given the benefit of the doubt. */
function isOnlyRead(scopes: FileScopes, use: Site): boolean {
  const [member, call] = [memberOn(use), callWith(use)];
  if (member)
    return roleOf(member) === 'read' || (roleOf(member) === 'call' && isPureInspector(writtenKey(member.node)));
  if (call) return isLeftAloneBy(scopes, call, use.node) && memberNameOf(call.callee) !== 'getPrototypeOf';
  const user = use.parent!.node;
  // The left operand of `instanceof` is handed to the right one's `Symbol.hasInstance`.
  if (user.type === 'BinaryExpression' && user.operator === 'instanceof') return user.right === use.node;
  return isOnlyTested(use) || (user as CallOrNew).callee === use.node;
}

/** What stands for the object in a function that it is handed to. Undefined if that cannot be seen. */
function usesInCallee(scopes: FileScopes, object: Site): Site[] | undefined {
  const call = callWith(object);
  return !call || isLeftAloneBy(scopes, call, object.node) ? [] : usesOf(scopes, object);
}

export function mayAlter(scopes: FileScopes, object: Site, matters: Matters): boolean {
  const member = memberOn(object);
  if (member) return mayAlterBy(member, matters);
  return !usesInCallee(scopes, wrapped(object))?.every((use) => isOnlyRead(scopes, use));
}

export function mayAlterPrototypeOf(file: FileIndex, constructor: Site, matters: Matters): boolean {
  const { scopes } = file;
  const isAlteredAt = (use: Site): boolean =>
    usesOfProperty(file, use, 'prototype').some((prototype) => mayAlter(scopes, prototype, matters));
  const isHarmless = (use: Site): boolean => (memberOn(use) ? !isAlteredAt(use) : isOnlyRead(scopes, use));
  return isAlteredAt(constructor) || !usesInCallee(scopes, wrapped(constructor))?.every(isHarmless);
}
