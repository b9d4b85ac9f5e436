/** Where an expression is written, and the syntactic questions that the rest of the folder asks about that. */
import type * as t from '@babel/types';
import { isMember, isTarget, isWrapper, returnsIn, staticKey, type Member } from '../scope/syntax';
import { isFunctionUnit, type FunctionUnit, type Reference, type Site, type Unit } from '../scope/types';

/** A node, with the unit that evaluates it. */
export interface Place {
  site: Site;
  unit: Unit;
}

/** A moment in one run of a unit. */
export interface Point {
  unit: Unit;
  position: number;
}

/** An expression, and the moment at which it is complete. */
export type Step = Place & Point;

export function stepOf({ site, scope, position }: Reference): Step {
  return { site, unit: scope.unit, position };
}

export function inside({ site, unit }: Place, node: t.Node): Place {
  return { site: { node, parent: site }, unit };
}

export function around({ site, unit }: Place): Place {
  return { site: site.parent!, unit };
}

/** The site with the parentheses and casts around it. */
export function wrapped(site: Site): Site {
  let outer = site;
  while (outer.parent && isWrapper(outer.parent.node)) outer = outer.parent;
  return outer;
}

export function encloses(outer: Unit, inner: Unit): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** False where another plugin has put one node in two places. */
export function isSameSite(first: Site | undefined, second: Site | undefined): boolean {
  let [a, b] = [first, second];
  while (a && b && a !== b && a.node === b.node) [a, b] = [a.parent, b.parent];
  return a === b;
}

/** The member expression that has the site as its object. */
export function memberOn(site: Site): (Site & { node: Member }) | undefined {
  const { node, parent } = wrapped(site);
  return parent && isMember(parent.node) && parent.node.object === node
    ? (parent as Site & { node: Member })
    : undefined;
}

export function writtenKey(member: Member): string | undefined {
  return staticKey(member.property, member.computed);
}

/** What the syntax around a member expression does with it. A `change` is any write but a plain `=`. */
export function roleOf(member: Site): 'read' | 'call' | 'store' | 'change' {
  const { node, parent: parentSite } = wrapped(member);
  const parent = parentSite!.node;
  if (isTarget(node, parent, parentSite!.parent?.node.type === 'ObjectPattern'))
    return parent.type === 'AssignmentExpression' && parent.operator === '=' ? 'store' : 'change';
  switch (parent.type) {
    case 'CallExpression':
    case 'OptionalCallExpression':
      return parent.callee === node ? 'call' : 'read';
    case 'TaggedTemplateExpression':
    case 'Decorator':
    case 'BindExpression':
      return 'call';
    case 'UnaryExpression':
      return parent.operator === 'delete' ? 'change' : 'read';
    default:
      return 'read';
  }
}

/** Whether the entry is `__proto__: value`, which sets the prototype and makes no property. */
export function setsPrototype(entry: t.ObjectExpression['properties'][number]): boolean {
  return (
    entry.type === 'ObjectProperty' &&
    !entry.computed &&
    !entry.shorthand &&
    staticKey(entry.key, false) === '__proto__'
  );
}

/** The call of a function that is run where it is written, to its end, and never again. */
export function immediateCall(unit: Unit): Place | undefined {
  if (!isFunctionUnit(unit) || unit.node.async || unit.node.generator) return undefined;
  const { node, parent } = wrapped(unit.site);
  if (parent!.node.type !== 'CallExpression' || parent!.node.callee !== node) return undefined;
  const [first] = unit.scopes;
  const canRecur = first.kind === 'name' && [...first.bindings.values()].some((self) => self.references.length > 0);
  return canRecur || unit.containsEval || usesArguments(unit) ? undefined : { site: parent!, unit: unit.parent! };
}

export function usesArguments(unit: Unit): boolean {
  // At most its own name comes before the scopes of the parameters and the body.
  return unit.scopes.slice(0, 3).some((scope) => scope.bindings.has('arguments'));
}

export const hasReturn = (statements: t.Node[]): boolean => returnsIn(statements).length > 0;

const earlyReturns = new WeakMap<Unit, boolean>();

/** Whether the function has a `return` other than its last statement. */
export function returnsEarly(unit: FunctionUnit): boolean {
  if (!earlyReturns.has(unit)) {
    const statements = unit.body.type === 'BlockStatement' ? unit.body.body : [];
    earlyReturns.set(
      unit,
      hasReturn(statements.at(-1)?.type === 'ReturnStatement' ? statements.slice(0, -1) : statements),
    );
  }
  return earlyReturns.get(unit)!;
}
