/** Properties of literals that keep one value: the object is frozen, or never leaks and is not written again. */
import type * as t from '@babel/types';
import type { Member } from '../scope/syntax';
import type { Builtins } from './builtins';
import type { FileIndex } from './file-index';
import { contentsOf, isBornFrozen, type Contents } from './literals';
import type { Loaders } from './loaders';
import type { Order } from './order';
import { around, inside, roleOf, wrapped, type Place, type Point, type Step } from './places';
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
const STEPS_PER_REFERENCE = { tables: 10, earlyReads: 1 };
const LEAST_STEPS = 100_000;

const NO_USES: Uses = { reads: new Map(), writes: new Map(), calls: [], freezes: [] };

function allowance(file: FileIndex, purpose: keyof typeof STEPS_PER_REFERENCE): () => boolean {
  let steps = LEAST_STEPS + STEPS_PER_REFERENCE[purpose] * file.scopes.referenceOf.size;
  return () => steps-- > 0;
}

export function ignoresThis(value: Value): boolean {
  if (value?.kind !== 'function') return false;
  return !value.unit.usesThis || value.unit.node.type === 'ArrowFunctionExpression';
}

export class Tables implements Properties {
  private readonly contentsOf: (literal: Place) => Contents | undefined;
  /** Every use of the object, if it never leaks. */
  private readonly privateUsesOf: (literal: Place) => Uses | undefined;
  private readonly definitionsOf: (literal: Place) => (key: string) => Definition | undefined;
  private readonly earlyReadsOf: (literal: Place) => (access: Place) => Value;
  private readonly isBornFrozen = cached((literal: Place) => isBornFrozen(literal, this.file, this.builtins));
  private readonly spendOnTables: () => boolean;
  private readonly spendOnEarlyReads: () => boolean;

  constructor(
    private readonly file: FileIndex,
    private readonly builtins: Builtins,
    private readonly order: Order,
    private readonly loaders: Loaders,
    private readonly values: Values,
    recursion: Recursion,
  ) {
    this.spendOnTables = allowance(file, 'tables');
    this.spendOnEarlyReads = allowance(file, 'earlyReads');
    this.contentsOf = recursion.memoise(
      (literal): Contents | undefined => contentsOf(literal, file, values),
      undefined,
    );
    this.privateUsesOf = recursion.memoise((literal) => this.privateUses(literal, undefined), undefined);
    this.definitionsOf = cached((literal) =>
      recursion.memoise((key) => {
        const uses = this.isBornFrozen(literal) ? NO_USES : this.privateUsesOf(literal);
        return uses && this.define(literal, key, uses);
      }, undefined),
    );
    const places = new Map<t.Node, Place>();
    this.earlyReadsOf = cached((literal) => {
      const byNode = recursion.memoise((node: t.Node) => this.readEarly(literal, places.get(node)!), undefined);
      return (access) => {
        places.set(access.site.node, access);
        return byNode(access.site.node);
      };
    });
  }

  read(literal: Place, key: string, access: Place): Value {
    const value = this.lastingValue(literal, key, access);
    return value ?? (this.runsAtStartUp(access) ? this.earlyReadsOf(literal)(access) : undefined);
  }

  /** Whether the member expression, whose value is known, would give the same at any later time. */
  isLasting(member: Place): boolean {
    const { values } = this;
    const literal = this.literalUnder(member);
    const key = values.keyOf(member);
    return literal !== undefined && key !== undefined && this.lastingValue(literal, key, member) !== undefined;
  }

  /** The literal that certainly made the object of the member expression. */
  private literalUnder(member: Place): Place | undefined {
    return this.values.literalOf(this.values.of(inside(member, (member.site.node as Member).object)));
  }

  private lastingValue(literal: Place, key: string, access: Place): Value {
    return this.valueAt(this.definitionsOf(literal)(key), literal, this.values.startOf(access));
  }

  private runsAtStartUp(place: Place): boolean {
    return this.order.repeaterOf(place) === this.file.scopes.program.node;
  }

  /** For a read that runs only once, whatever certainly comes after it does not count. */
  private readEarly(literal: Place, access: Place): Value {
    const key = this.values.keyOf(access);
    if (key === undefined || !this.runsAtStartUp(literal)) return undefined;
    // What a loader returns stands for its later calls too, which read the property again.
    if (this.loaders.of(access.unit)?.result.site.node === access.site.node) return undefined;
    const uses = this.privateUses(literal, this.order.completionOf(access));
    return uses && this.valueAt(this.define(literal, key, uses), literal, this.values.startOf(access));
  }

  private valueAt(definition: Definition | undefined, literal: Place, reader: Point): Value {
    if (!definition?.store) return definition?.value;
    return this.order.hasRun(definition.store, reader, literal) ? definition.value : undefined;
  }

  /** By induction: while the object is private its methods are the ones that we see, and those do not leak it. */
  private privateUses(literal: Place, until: Step | undefined): Uses | undefined {
    const { file, builtins, order, loaders, values } = this;
    if (this.contentsOf(literal)?.revealsItself !== false || !builtins.hasPlainPrototypes) return undefined;
    const spend = until ? this.spendOnEarlyReads : this.spendOnTables;
    const outflowsOf: TraceContext['outflowsOf'] = (container, key) => this.outflowsOf(container, key);
    const uses = traceUses(literal, { file, builtins, order, loaders, values, until, spend, outflowsOf });
    const methodAt = cached((key: string) => this.define(literal, key, uses!));
    const keepsSecret = (member: Place): boolean => {
      const key = values.keyOf(member);
      const method = key === undefined ? undefined : methodAt(key);
      // The receiver may be an older object of the literal, or one whose loader has yet to make the store.
      if (method?.store && this.literalUnder(member) !== literal) return false;
      return ignoresThis(this.valueAt(method, literal, values.startOf(member)));
    };
    return uses?.calls.every(keepsSecret) ? uses : undefined;
  }

  private outflowsOf(container: Place, key: string | undefined): Outflow[] | undefined {
    const reads = this.privateUsesOf(container)?.reads;
    if (!reads || this.contentsOf(container)?.hasAccessors !== false) return undefined;
    return key === undefined ? [...reads.values()].flat() : [key, undefined].flatMap((name) => reads.get(name) ?? []);
  }

  private define(literal: Place, key: string, uses: Uses): Definition | undefined {
    const contents = this.contentsOf(literal);
    if (!contents) return undefined;
    const { writes } = uses;
    if (literal.site.node.type === 'ArrayExpression') {
      if (writes.has(key) || writes.has('length')) return undefined;
      const { length } = contents;
      if (key === 'length') return length === undefined || writes.size > 0 ? undefined : { value: primitive(length) };
    }
    if (writes.has(key)) return contents.hasAccessors ? undefined : this.lastStore(literal, writes.get(key)!, uses);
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
      if (this.literalUnder(member) !== literal) return undefined;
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
