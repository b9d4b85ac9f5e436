/**
 * What a key that is a variable can be, where the file shows it:
 *
 *     const TYPE = Symbol('type');                   function define(name) { … }  define('left');
 *     ['x', 'y'].forEach((name) => …);               for (var name in all) …      where `all` is given literals
 */
import type * as t from '@babel/types';
import { isWithin } from '../scope/sites';
import { roleOf } from '../facts/places';
import { callsOf, isOnlyTested, sourcesOf, takesArgumentsInOrder, usesOf, valueOf, within } from '../scope/flow';
import { isMember, memberNameOf, staticKey } from '../scope/syntax';
import { globalNameOf, type FileScopes, type FunctionUnit, type Reference, type Site } from '../scope/types';

/** Undefined stands for a value that is not known. */
type Values = (Site | undefined)[];

const UNKNOWN: Values = [undefined];
/** The key that a `var` gives before it is set, and a parameter that has no argument. */
const UNSET: t.Node = { type: 'StringLiteral', value: 'undefined' };
export const isUnset = (node: t.Node): boolean => node === UNSET;

const isGlobal = (scopes: FileScopes, node: t.Node, name: string): boolean =>
  globalNameOf(scopes.referenceOf.get(node)) === name;

/** The object in `Object.keys(object)`. */
function listedBy(scopes: FileScopes, call: t.Node): t.Node | undefined {
  if (call.type !== 'CallExpression' || !isMember(call.callee) || memberNameOf(call.callee) !== 'keys')
    return undefined;
  return isGlobal(scopes, call.callee.object, 'Object') ? call.arguments[0] : undefined;
}

/** The list in `list.forEach(visit)`, if `visit` is written there and gets no hold of the list. */
function visitedBy(scopes: FileScopes, call: t.Node): t.Node | undefined {
  if (call.type !== 'CallExpression' || !isMember(call.callee) || memberNameOf(call.callee) !== 'forEach')
    return undefined;
  const [visit] = call.arguments;
  if (visit?.type !== 'ArrowFunctionExpression' && (visit?.type !== 'FunctionExpression' || visit.id)) return undefined;
  const isBlind = visit.params.length < 3 && takesArgumentsInOrder(scopes.unitOf.get(visit) as FunctionUnit);
  return isBlind ? call.callee.object : undefined;
}

/** Whether this use of a literal leaves it with the keys and the items that it has. */
function onlyReads(scopes: FileScopes, use: Site): boolean {
  const { node, parent: outer } = use.parent!;
  if (isOnlyTested(use) || node.type === 'ForOfStatement' || listedBy(scopes, node) === use.node) return true;
  if (!isMember(node) || node.object !== use.node) return false;
  if (visitedBy(scopes, outer!.node) === use.node) return true;
  // Any other method is given the object as its `this`.
  const role = roleOf(use.parent!);
  return role === 'read' || (role === 'call' && memberNameOf(node) === 'hasOwnProperty');
}

/** The `for-in` or `for-of` whose head this is. */
function loopOf({ site }: Reference): (Site & { node: t.ForXStatement }) | undefined {
  const head = site.parent!.node.type === 'VariableDeclarator' ? site.parent!.parent! : site;
  const { node } = head.parent!;
  const isLoop = (node.type === 'ForInStatement' || node.type === 'ForOfStatement') && node.left === head.node;
  return isLoop ? (head.parent as Site & { node: t.ForXStatement }) : undefined;
}

function mayBeReadUnset(write: Reference): boolean {
  const { kind, references } = write.binding!;
  const loop = loopOf(write)?.node;
  return kind === 'var' && !(loop && references.every((other) => other === write || isWithin(other.site, loop.body)));
}

class Finder {
  /** The writes that are being followed. One that depends on itself is not known. */
  private readonly open = new Set<Reference>();
  private readonly known = new Map<Reference, Values>();

  constructor(private readonly scopes: FileScopes) {}

  sourcesOf(site: Site): Site[] {
    return sourcesOf(this.scopes, site, (write) => {
      if (!this.open.has(write)) {
        this.open.add(write);
        this.known.set(write, [...this.givenBy(write), ...(mayBeReadUnset(write) ? [within(write.site, UNSET)] : [])]);
      }
      return this.known.get(write) ?? UNKNOWN;
    });
  }

  private givenBy(write: Reference): Values {
    const { node } = write.site.parent!;
    if (node === write.scope.unit.node) return this.argumentsFor(write);
    const loop = loopOf(write);
    if (loop) {
      const subject = within(loop, loop.node.right);
      // Sloppy mode allows `for (var name = first in all)`.
      if (node.type === 'VariableDeclarator' && node.init) return UNKNOWN;
      return loop.node.type === 'ForInStatement' ? this.keysOf(subject) : this.itemsOf(subject);
    }
    return [valueOf(write)];
  }

  private argumentsFor({ node, scope }: Reference): Values {
    const unit = scope.unit as FunctionUnit;
    const index = (unit.node.params as t.Node[]).indexOf(node);
    if (index < 0 || !takesArgumentsInOrder(unit)) return UNKNOWN;
    const user = unit.site.parent!;
    const list = index === 0 && visitedBy(this.scopes, user.node);
    const visit = user.node as t.CallExpression;
    if (list && visit.arguments[0] === unit.node) return this.itemsOf(within(within(user, visit.callee), list));
    return (callsOf(this.scopes, unit) ?? UNKNOWN).map((call) => {
      const given = (call?.node as t.CallExpression | undefined)?.arguments;
      const isSeen = given?.every(({ type }) => type !== 'SpreadElement');
      return isSeen ? within(call!, given![index] ?? UNSET) : undefined;
    });
  }

  private staysAsWritten(literal: Site): boolean {
    return usesOf(this.scopes, literal)?.every((use) => onlyReads(this.scopes, use)) ?? false;
  }

  private keysOf(object: Site): Values {
    return this.sourcesOf(object).flatMap((source): Values => {
      const { node } = source;
      if (node === UNSET) return [];
      if (node.type !== 'ObjectExpression' || !this.staysAsWritten(source)) return UNKNOWN;
      return node.properties.map((part) => {
        // A getter, or a `toString` of its own, could add keys through `this`.
        const value = part.type === 'ObjectProperty' ? staticKey(part.key, part.computed) : undefined;
        return value === undefined || value in Object.prototype
          ? undefined
          : within(source, { type: 'StringLiteral', value });
      });
    });
  }

  private itemsOf(list: Site): Values {
    return this.sourcesOf(list).flatMap((source): Values => {
      const { node } = source;
      if (node === UNSET) return [];
      const object = listedBy(this.scopes, node);
      if (!this.staysAsWritten(source)) return UNKNOWN;
      if (object) return this.keysOf(within(source, object));
      if (node.type !== 'ArrayExpression') return UNKNOWN;
      return node.elements.map((item) => (item && item.type !== 'SpreadElement' ? within(source, item) : undefined));
    });
  }
}

const finders = new WeakMap<FileScopes, Finder>();

/** The expressions that the value can come from. A name is among them if its values are not all seen. */
export function possibleSourcesOf(scopes: FileScopes, site: Site): Site[] {
  if (!finders.has(scopes)) finders.set(scopes, new Finder(scopes));
  return finders.get(scopes)!.sourcesOf(site);
}

export function possibleKeysOf(scopes: FileScopes, key: t.Node): t.Node[] {
  const site = scopes.referenceOf.get(key)?.site;
  return site ? possibleSourcesOf(scopes, site).map(({ node }) => node) : [key];
}

/** `Symbol.iterator`, `Symbol('name')` or `Symbol.for('name')`. */
export function isSymbol(scopes: FileScopes, node: t.Node): boolean {
  if (node.type !== 'CallExpression') return isMember(node) && isGlobal(scopes, node.object, 'Symbol');
  const { callee } = node;
  return isGlobal(scopes, isMember(callee) && memberNameOf(callee) === 'for' ? callee.object : callee, 'Symbol');
}
