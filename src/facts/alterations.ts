/** Whether one use of a built-in object may change it. */
import type * as t from '@babel/types';
import { isOnlyTested, sourcesOf, usesOf } from '../scope/flow';
import { isMember, memberNameOf, unwrap, type Member } from '../scope/syntax';
import type { FileScopes, Site } from '../scope/types';
import { memberOn, roleOf, wrapped, writtenKey } from './places';

/** Which keys count. One that is not known is undefined. */
type Matters = (key: string | undefined) => boolean;

/** Functions that change only their first argument, and functions that change none. */
const FIRST_ARGUMENT_CHANGERS = /^(assign|setPrototypeOf)$/;
const INSPECTORS = /^(create|keys|is|isPrototypeOf|get(Own|Prototype)\w+|hasOwn\w*|concat|slice|toString)$/;
const OLD_DEFINERS = /^__define[GS]etter__$/;

function mayAlterBy(member: Site & { node: Member }, matters: Matters): boolean {
  const key = writtenKey(member.node);
  const role = roleOf(member);
  if (role === 'store' || role === 'change') return key === '__proto__' || matters(key);
  return role === 'call' && OLD_DEFINERS.test(key ?? '');
}

/** The method of that name, or a variable that holds one: `var has = Object.prototype.hasOwnProperty`. */
function isInspector(scopes: FileScopes, callee: t.Node): boolean {
  const site = scopes.referenceOf.get(callee)?.site;
  const sources = site ? sourcesOf(scopes, site).map(({ node }) => node) : [callee];
  return sources.every((node) => INSPECTORS.test(memberNameOf(node) ?? ''));
}

/** `Object.assign.apply(Object, list)`, which is how a spread is lowered, does what `Object.assign(...list)` does. */
function isOwnMethod(method: t.Node, receiver: t.Node): boolean {
  if (!isMember(method) || OLD_DEFINERS.test(writtenKey(method) ?? '__defineGetter__')) return false;
  return method.object.type === 'Identifier' && receiver.type === 'Identifier' && method.object.name === receiver.name;
}

function isLeftAloneBy(scopes: FileScopes, call: t.CallExpression, argument: t.Node): boolean {
  const callee = unwrap(call.callee);
  const name = memberNameOf(callee) ?? '';
  const isFirst = call.arguments[0] === argument;
  if (FIRST_ARGUMENT_CHANGERS.test(name)) return !isFirst;
  if (!/^(call|apply|bind)$/.test(name)) return isInspector(scopes, callee);
  const method = unwrap((callee as Member).object);
  return isInspector(scopes, method) || (isFirst && isOwnMethod(method, argument));
}

function callWith({ node, parent }: Site): t.CallExpression | undefined {
  const call = parent!.node;
  return call.type === 'CallExpression' && call.arguments.includes(node as t.Expression) ? call : undefined;
}

export function mayAlter(scopes: FileScopes, object: Site, matters: Matters): boolean {
  const isHarmless = (use: Site): boolean => {
    const [member, call] = [memberOn(use), callWith(use)];
    if (member) return !mayAlterBy(member, matters);
    if (call) return isLeftAloneBy(scopes, call, use.node);
    return isOnlyTested(use) || (use.parent!.node as t.CallExpression).callee === use.node;
  };
  const start = wrapped(object);
  if (isHarmless(start) || !(memberOn(start) || callWith(start))) return false;
  // One of the file's own functions may be seen to do no more than read it.
  return !usesOf(scopes, start)?.every(isHarmless);
}
