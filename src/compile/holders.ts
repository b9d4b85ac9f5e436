/** The variables that the optimiser adds to the code around a function: for methods that it checks for, and for constants. */
import type * as t from '@babel/types';
import { sizeOfTree } from '../analysis/size';
import { addHolders, GLOBALS_OF_HOLDERS, lookupOf, tableOf, type Holder } from '../emit/holders';
import type { FunctionIr, Table } from '../ir/types';
import type { LoweringContext } from '../lower';
import { mayBeCutOut } from '../scope/bundled-modules';
import { takesVariables, type Capture, type Method } from '../scope/methods';
import { isFunctionUnit, lookUp, type Binding, type Scope, type Unit } from '../scope/types';

/** What a holder adds to the file, in minified bytes. */
const SIZE_OF_A_HOLDER = { declaration: 0, value: 8, literal: 20, class: 26, invoker: 48, constant: 3, alias: 7 };

/** The inlined calls that repay the making of one `call$method`, which takes three functions. */
const CALLS_FOR_AN_INVOKER = 12;

/** A function's scopes all start at one position. */
const keyIn = ({ start, kind }: Scope, content: string | number): string => `${start} ${kind} ${content}`;

const outermostOf = (unit: Unit): Unit => (unit.parent!.kind === 'program' ? unit : outermostOf(unit.parent!));

export class Holders {
  private readonly holders = new Map<Binding, Holder>();
  private readonly byKey = new Map<unknown, Binding>();
  private names: Set<string> | undefined;
  /** For each stem, the first number that may still be free. */
  private readonly nextCounts = new Map<string, number>();

  constructor(private readonly world: LoweringContext) {}

  /** Whether the variables of `home` are visible at `from`, and have their first values by the time that `unit` runs. */
  isInSight(unit: Unit, from: Scope | undefined, home: Scope): boolean {
    let scope = from;
    for (; scope && scope !== home; scope = scope.parent) if (scope.dynamic) return false;
    if (!scope || unit === home.unit) return false;
    // In a cycle of imports, a module's function declarations can be called before its first statement has run.
    let outermost = unit;
    while (outermost.parent !== home.unit && !mayBeCutOut(outermost)) outermost = outermost.parent!;
    if (mayBeCutOut(outermost)) return false;
    const mayRunEarly = home.kind === 'program' && outermost.node.type === 'FunctionDeclaration';
    return !mayRunEarly || !this.world.facts.canBeInCycle;
  }

  /** The one variable for `key`, made on first request. */
  private get(key: unknown, stem: string, scope: Scope, content: Omit<Holder, 'name'>): Binding {
    let binding = this.byKey.get(key);
    if (!binding) {
      const name = this.freeName(stem.replace(/[^\w$]|^\d/g, '_'));
      binding = { name, kind: 'var', scope, references: [], functions: [], exported: false, exposed: false };
      this.byKey.set(key, binding);
      this.holders.set(binding, { name, ...content });
    }
    return binding;
  }

  /**
   * A value goes as far out as it can, so that it is computed as seldom as it can. It has no home if a profile shows
   * that this would still be more than `mostTimes`.
   */
  private homeFor(unit: Unit, mostTimes: number, staysInFunction = false): Scope | undefined {
    let home: Scope | undefined;
    for (let scope = unit.outerScope; scope; scope = scope.parent) {
      if (staysInFunction && scope.kind === 'program') break;
      if (takesVariables(scope) && this.isInSight(unit, unit.outerScope, scope)) home = scope;
    }
    const times = home && isFunctionUnit(home.unit) ? this.world.profile?.ofFunction(home.unit.node)?.calls : undefined;
    return times !== undefined && times > Math.max(1, mostTimes) ? undefined : home;
  }

  /** Here and below, `runs` is how often the value is needed, if a profile has measured that. */
  forTable({ unit }: FunctionIr, literal: Table, runs = Infinity): Binding | undefined {
    const home = this.homeFor(unit, runs);
    const kind = literal.op === 'opaque' ? 'pattern' : 'lookup';
    const stem = `${literal.dest!.role === 'temporary' ? kind : literal.dest!.name}$table`;
    return home && this.get(literal, stem, home, { value: tableOf(literal) });
  }

  forBuiltin({ unit }: FunctionIr, path: string, runs = Infinity): Binding | undefined {
    const home = this.homeFor(unit, runs);
    const names = path.split('.');
    if (!home || !GLOBALS_OF_HOLDERS.includes(names[0]) || lookUp(names[0], home)) return undefined;
    return this.get(keyIn(home, path), `${names[0]}$${names.at(-1)}`, home, {
      value: lookupOf(names),
    });
  }

  forMethod({ name, unit }: Method, capture: Capture, home: Scope): Binding {
    return this.get(keyIn(home, unit.start), `${name}$method`, home, { capture });
  }

  forAlias(original: Binding, home: Scope): Binding {
    const key = keyIn(home, `${original.scope.start} ${original.name}`);
    return Object.assign(this.get(key, `${original.name}$shared`, home, { original }), { aliasOf: original });
  }

  /** What calls a function with a given `this`. */
  forInvoker({ unit }: FunctionIr, homeOfMethod: Scope, runs = Infinity): Binding | undefined {
    // A factory that needs nothing of its module works even if a cycle among the importers calls it early, and must stay so.
    const staysInFunction = homeOfMethod.kind !== 'program' && outermostOf(unit).node.type === 'FunctionDeclaration';
    const home = this.homeFor(unit, runs / CALLS_FOR_AN_INVOKER, staysInFunction);
    return home && this.get(home, 'call$method', home, {});
  }

  sizeOf(mentioned: Iterable<Binding>): number {
    let size = 0;
    for (const binding of mentioned) {
      const holder = this.holders.get(binding);
      if (holder?.value) size += SIZE_OF_A_HOLDER.constant + sizeOfTree(holder.value);
      else if (holder) size += SIZE_OF_A_HOLDER[holder.capture?.kind ?? (holder.original ? 'alias' : 'invoker')];
    }
    return size;
  }

  /** The code that may gain a variable, or a store to one. */
  get hosts(): Unit[] {
    return [...this.holders].map(([{ scope }, { capture, original }]) => ((capture ?? original)?.scope ?? scope).unit);
  }

  /** Finds the methods that are defined before any check for them can run. The tree must still have its declarations. */
  noteReaders(mentions: ReadonlyMap<Unit, ReadonlySet<Binding>>): void {
    for (const [reader, bindings] of mentions) {
      for (const binding of bindings) {
        const holder = this.holders.get(binding);
        if (!holder?.capture || holder.isSetInTime === false) continue;
        const { definition, scope } = holder.capture;
        // The facts are about the source, and rewriting may move a definition that nothing seems to need yet.
        const staysPut = definition !== undefined && scope === binding.scope && !mentions.has(scope.unit);
        // V8 takes no `var` of a module for a constant, so there nothing need rest on the order of loading.
        holder.isSetInTime =
          staysPut && scope.kind !== 'program' && this.world.facts.hasRunBefore(definition, scope.unit, reader);
      }
    }
  }

  /** Writes the variables that the finished functions may mention into the tree. */
  install(mentioned: ReadonlySet<Binding>, isUntouched: (node: t.Node) => boolean): void {
    const byScope = new Map<Scope, Holder[]>();
    const byName = [...this.holders].sort(([a], [b]) => (a.name < b.name ? -1 : 1));
    for (const [binding, holder] of byName) {
      if (mentioned.has(binding) && !byScope.get(binding.scope)?.push(holder)) byScope.set(binding.scope, [holder]);
    }
    for (const [scope, holders] of byScope) addHolders(scope, holders, isUntouched);
  }

  private freeName(stem: string): string {
    if (!this.names) {
      const { program, unitOf } = this.world.scopes;
      this.names = new Set(program.globals);
      for (const { scopes } of [program, ...unitOf.values()])
        for (const { bindings } of scopes) for (const name of bindings.keys()) this.names.add(name);
    }
    let name = stem;
    let count = this.nextCounts.get(stem) ?? 2;
    while (this.names.has(name) || this.names.has(`${name}$of`)) name = stem + count++;
    this.nextCounts.set(stem, count);
    this.names.add(name);
    return name;
  }
}
