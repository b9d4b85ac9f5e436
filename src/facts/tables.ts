/** Properties of literals that keep one value: the object is frozen, or never leaks and is not written again. */
import type * as t from '@babel/types';
import { isFunctionUnit } from '../scope/types';
import type { Builtins } from './builtins';
import type { FileIndex } from './file-index';
import { contentsOf, isBornFrozen, type Contents } from './literals';
import type { Loaders } from './loaders';
import type { Order } from './order';
import { around, inside, roleOf, wrapped, type Member, type Place, type Point, type Step } from './places';
import { cached, type Recursion } from './recursion';
import type { KnownValue } from './types';
import { traceUses, type Outflow, type TraceContext, type Uses } from './uses';
import { primitive, UNKNOWN, type Properties, type Value, type Values } from './values';

/** A property's last value, tagged with the store that gives it unless the literal does. */
interface Definition {
  value: KnownValue;
  store?: Step;
}

/** Keeps tracing linear where many objects flow into the same variables. */
const STEPS_PER_REFERENCE = 20;
const LEAST_STEPS = 100_000;

export function ignoresThis(value: Value): boolean {
  if (value?.kind !== 'function') return false;
  const { unit } = value;
  return isFunctionUnit(unit) && (!unit.usesThis || unit.node.type === 'ArrowFunctionExpression');
}

export class Tables implements Properties, TraceContext {
  private steps: number;
  private readonly contentsOf: (literal: Place) => Contents | undefined;
  private readonly usesOf: (literal: Place) => Uses | undefined;
  private readonly isPrivate: (literal: Place) => boolean;
  private readonly definitionsOf: (literal: Place) => (key: string) => Definition | undefined;
  private readonly isBornFrozen = cached((literal: Place) => isBornFrozen(literal, this.file, this.builtins));

  constructor(
    readonly file: FileIndex,
    readonly builtins: Builtins,
    readonly order: Order,
    readonly loaders: Loaders,
    readonly values: Values,
    recursion: Recursion,
  ) {
    this.steps = LEAST_STEPS + STEPS_PER_REFERENCE * file.scopes.referenceOf.size;
    this.contentsOf = recursion.memoise(
      (literal): Contents | undefined => contentsOf(literal, file, values),
      undefined,
    );
    this.usesOf = recursion.memoise((literal) => traceUses(literal, this), undefined);
    this.isPrivate = recursion.memoise((literal) => this.staysPrivate(literal), false);
    this.definitionsOf = cached((literal) => recursion.memoise((key) => this.define(literal, key), undefined));
  }

  read(literal: Place, key: string, reader: Point): Value {
    return this.isBornFrozen(literal) || this.isPrivate(literal) ? this.readIfPrivate(literal, key, reader) : undefined;
  }

  outflowsOf(container: Place, key: string | undefined): Outflow[] | undefined {
    if (!this.isPrivate(container) || this.contentsOf(container)?.hasAccessors !== false) return undefined;
    const { reads } = this.usesOf(container)!;
    return key === undefined
      ? [...reads.values()].flat()
      : [...(reads.get(key) ?? []), ...(reads.get(undefined) ?? [])];
  }

  spend(): boolean {
    return this.steps-- > 0;
  }

  private readIfPrivate(literal: Place, key: string, reader: Point): Value {
    const definition = this.definitionsOf(literal)(key);
    if (!definition?.store) return definition?.value;
    return this.order.hasRun(definition.store, reader, literal) ? definition.value : undefined;
  }

  /** By induction: while the object is private its methods are the ones that we see, and those do not leak it. */
  private staysPrivate(literal: Place): boolean {
    const uses = this.usesOf(literal);
    if (!uses || this.contentsOf(literal)?.revealsItself !== false || !this.builtins.hasPlainPrototypes) return false;
    return uses.calls.every((member) => {
      const key = this.values.keyOf(member);
      return key !== undefined && ignoresThis(this.readIfPrivate(literal, key, this.values.startOf(member)));
    });
  }

  private define(literal: Place, key: string): Definition | undefined {
    const contents = this.contentsOf(literal);
    if (!contents) return undefined;
    const isArray = literal.site.node.type === 'ArrayExpression';
    if (!this.isBornFrozen(literal)) {
      const uses = this.usesOf(literal);
      if (!uses) return undefined;
      const { writes } = uses;
      if (isArray && (writes.has(key) || writes.has('length') || (key === 'length' && writes.size > 0)))
        return undefined;
      if (writes.has(key)) return contents.hasAccessors ? undefined : this.lastStore(literal, writes.get(key)!, uses);
    }
    if (isArray && key === 'length')
      return contents.length === undefined ? undefined : { value: primitive(contents.length) };
    const entry = contents.entries.get(key);
    return entry && { value: this.values.of(entry) ?? UNKNOWN };
  }

  /** Holds where each store certainly hits this object, and runs at most once for each object that the literal makes. */
  private lastStore(literal: Place, members: Place[], { freezes }: Uses): Definition | undefined {
    const { order, values } = this;
    const repeater = order.repeaterOf(literal);
    const isThisObject = (place: Place): boolean => values.literalOf(values.of(place)) === literal;
    let last: Step | undefined;
    for (const member of members) {
      if (roleOf(member.site) !== 'store' || member.unit !== members[0].unit) return undefined;
      if (order.repeaterOf(member) !== repeater) return undefined;
      if (!isThisObject(inside(member, (member.site.node as Member).object))) return undefined;
      const store = order.completionOf(around({ site: wrapped(member.site), unit: member.unit }));
      // One store inside another may end at the same position.
      if (store.position === last?.position) return undefined;
      if (!last || store.position > last.position) last = store;
    }
    const store = last!;
    const comesLater = (freeze: Place): boolean =>
      isThisObject(freeze) && order.hasRun(store, values.startOf(freeze), literal);
    if (!freezes.every(comesLater)) return undefined;
    return { value: values.of(inside(store, (store.site.node as t.AssignmentExpression).right)) ?? UNKNOWN, store };
  }
}
