/** Proves, on demand, what is true of a whole file's names and tables. See docs/facts.md. */
import type * as t from '@babel/types';
import { unwrap } from '../scope/syntax';
import type { FileScopes, FunctionUnit, Reference, Scope, Unit } from '../scope/types';
import { Bindings } from './bindings';
import { Builtins } from './builtins';
import { isDroppable } from './droppable';
import { FileIndex } from './file-index';
import { Loaders } from './loaders';
import { Order } from './order';
import { encloses, inside, stepOf, type Place } from './places';
import { Recursion } from './recursion';
import { Releases } from './release';
import { readsTheStack } from './stack-readers';
import { ignoresThis, Tables } from './tables';
import type { FileFacts, KnownValue } from './types';
import { UNKNOWN, Values, type Properties } from './values';

/** Answers are read from the tree as `scopes` found it. A function may get a new body, but the old nodes must not change. */
export function findFacts(scopes: FileScopes, hasStandardCharCodeAt = (): boolean => false): FileFacts {
  const file = new FileIndex(scopes);
  const builtins = new Builtins(file);
  const loaders = new Loaders(file);
  const order = new Order(file, new Releases(file, builtins, loaders), loaders);
  const bindings = new Bindings(file, order);
  const recursion = new Recursion();
  // Values and tables are defined in terms of each other.
  const properties: Properties = { read: (literal, key, access) => tables.read(literal, key, access) };
  const values = new Values(file, builtins, order, bindings, loaders, properties, recursion, hasStandardCharCodeAt);
  const tables: Tables = new Tables(file, builtins, order, loaders, values, recursion);

  function settledValue(read: Reference): KnownValue | undefined {
    const origin = bindings.originAt(read);
    if (!origin) return undefined;
    const { unit } = read.scope;
    const home = read.binding!.scope.unit;
    // A function that is called on the spot, or a loader, may write it while the reader's own function runs.
    const isWrittenAfterEntry =
      typeof origin === 'object' &&
      unit !== home &&
      origin.scope.unit !== home &&
      (encloses(unit, origin.scope.unit) || !order.hasRun(stepOf(origin), { unit, position: unit.start }));
    return isWrittenAfterEntry ? undefined : recursion.answer(() => values.ofRead(read));
  }

  function memberValue(member: t.MemberExpression): KnownValue | undefined {
    let root: t.Node = member;
    while (root.type === 'MemberExpression') root = unwrap(root.object);
    const reference = file.referenceAt(root);
    if (!reference?.binding || !isLookup(member)) return undefined;
    const place = stepOf(reference);
    while (place.site.node !== member) {
      if (!place.site.parent) return undefined;
      place.site = place.site.parent;
    }
    const value = recursion.answer(() => values.of(place));
    if (!value || value.kind === 'primitive') return value;
    // What a read finds during start-up may be replaced afterwards.
    if (ignoresThis(value)) return recursion.answer(() => tables.isLasting(place)) ? value : undefined;
    // Other values stand for the load itself, so they must not depend on where in its function the load is.
    const { unit } = place;
    if (unit === reference.binding.scope.unit || order.callOf(unit) || loaders.of(unit)) return undefined;
    return value.kind === 'object' ? value : UNKNOWN;
  }

  function hasRunOnce(unit: FunctionUnit, home: Scope, reader: Unit): boolean {
    const body = inside({ site: unit.site, unit }, unit.body);
    const start = { unit: reader, position: reader.start };
    const isKept = (call: Place, callee: Unit): boolean => !isDroppable(call, callee);
    return !order.repeaterOf(body, home) && order.hasRun({ ...body, position: unit.end }, start, undefined, isKept);
  }

  return {
    canBeInCycle: file.canBeInCycle,
    readsTheStack: readsTheStack(scopes),
    hasPlainPrototypes: () => builtins.hasPlainPrototypes,
    hasOriginalCall: () => builtins.hasOriginalCall,
    hasRunOnce,
    hasRunBefore: (site, unit, reader) =>
      order.hasRun(order.completionOf({ site, unit }), { unit: reader, position: reader.start }),
    isInitialised: (reference) => bindings.isInitialised(reference),
    settledValue,
    memberValue,
  };
}

/** Syntax that has a value only if each of its parts has one, and then has no effect. */
function isLookup(expression: t.Node): boolean {
  const node = unwrap(expression);
  switch (node.type) {
    case 'Identifier':
    case 'StringLiteral':
    case 'NumericLiteral':
      return true;
    case 'MemberExpression':
      return isLookup(node.object) && (!node.computed || isLookup(node.property));
    case 'BinaryExpression':
      return isLookup(node.left) && isLookup(node.right);
    case 'UnaryExpression':
      return node.operator === '-' && isLookup(node.argument);
    default:
      return false;
  }
}
