/** Whether one use of a built-in object may change it. */
import type * as t from '@babel/types';
import { isOnlyTested, sourcesOf, usesOf } from '../scope/flow';
import { isMember, memberNameOf, unwrap, type Member } from '../scope/syntax';
import { globalNameOf, type FileScopes, type Site } from '../scope/types';
import { memberOn, roleOf, wrapped, writtenKey } from './places';

/** Which keys count. One that is not known is undefined. */
type Matters = (key: string | undefined) => boolean;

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

function isStandard(scopes: FileScopes, node: t.Node): boolean {
  if (isMember(node)) return isStandard(scopes, unwrap(node.object));
  if (node.type === 'Identifier') return globalNameOf(scopes.referenceOf.get(node)) !== undefined;
  return node.type === 'ObjectExpression' && node.properties.length === 0;
}

/** The method of that name, or a variable that holds the standard one: `var has = Object.prototype.hasOwnProperty`. */
function isInspector(scopes: FileScopes, callee: t.Node): boolean {
  const site = scopes.referenceOf.get(callee)?.site;
  if (!site) return INSPECTORS.test(memberNameOf(callee) ?? '');
  return sourcesOf(scopes, site).every(({ node }) => isPureInspector(memberNameOf(node)) && isStandard(scopes, node));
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
  return (
    isInspector(scopes, method) ||
    (isFirst && isOwnMethod(method, argument) && !call.arguments.some(({ type }) => type === 'ArrayExpression'))
  );
}

function callWith({ node, parent }: Site): t.CallExpression | undefined {
  const call = parent!.node;
  return call.type === 'CallExpression' && call.arguments.includes(node as t.Expression) ? call : undefined;
}

/** Inside a function that it was handed to, nothing is given the benefit of the doubt. */
function isOnlyRead(scopes: FileScopes, use: Site): boolean {
  const [member, call] = [memberOn(use), callWith(use)];
  if (member)
    return roleOf(member) === 'read' || (roleOf(member) === 'call' && isPureInspector(writtenKey(member.node)));
  if (call) return isLeftAloneBy(scopes, call, use.node) && memberNameOf(call.callee) !== 'getPrototypeOf';
  return isOnlyTested(use) || (use.parent!.node as t.CallExpression).callee === use.node;
}

export function mayAlter(scopes: FileScopes, object: Site, matters: Matters): boolean {
  const start = wrapped(object);
  const [member, call] = [memberOn(start), callWith(start)];
  if (member) return mayAlterBy(member, matters);
  if (!call || isLeftAloneBy(scopes, call, start.node)) return false;
  return !usesOf(scopes, start)?.every((use) => isOnlyRead(scopes, use));
}
