/**
 * The variables that inlined method calls need around them:
 *
 *     var next$method = NaN, call$method = …;       NaN equals nothing, so the check fails until the method exists
 *     next$method = Parser.prototype.next = function () { … };
 *     if ((tmp = this.next) === next$method) { … } else call$method(tmp, this);
 */
import { Receivers } from '../analysis/receivers';
import { addHolders, type Holder } from '../emit/holders';
import type { FunctionIr, MethodSite } from '../ir/types';
import type { LoweringContext } from '../lower';
import type { MethodTarget } from '../passes/context';
import { captureOf, classAround, type Capture, type Method } from '../scope/methods';
import { lookUp, type Binding, type Scope } from '../scope/types';

/** What a holder adds to the file, in minified bytes. */
const SIZE_OF_A_HOLDER = { declaration: 0, value: 8, literal: 20, class: 26, invoker: 48 };

export class MethodGuards {
  private readonly holders = new Map<Binding, Holder>();
  private readonly byKey = new Map<unknown, Binding>();
  private readonly captures = new Map<Method, Capture | undefined>();
  private receivers: Receivers | undefined;
  private names: Set<string> | undefined;

  constructor(private readonly lowering: LoweringContext) {}

  /** The likely target of the call, why it cannot be checked for, or undefined if there is no likely one. */
  targetOf(fn: FunctionIr, site: MethodSite, runs: number | undefined): MethodTarget | string | undefined {
    const { scopes, profile, facts } = this.lowering;
    const receivers = (this.receivers ??= new Receivers(scopes, profile));
    if (site.name.startsWith('#')) {
      const own = receivers
        .named(site.name)
        .find(({ unit }) => 'key' in unit.node && classAround(unit) === classAround(fn.unit));
      return own && { callee: own.unit, guard: undefined };
    }
    const method = receivers.guess(site, runs);
    if (!method) return undefined;
    if (!this.captures.has(method)) this.captures.set(method, captureOf(method.unit));
    const capture = this.captures.get(method);
    if (!capture || !this.isInSight(fn, site.scope, capture.scope)) return 'the call cannot see where it is defined';
    if (!facts.hasOriginalCall()) return 'the file changes `Function.prototype`';
    const declared = method.unit.binding;
    if (declared && lookUp(declared.name, site.scope) !== declared) return 'its name is hidden at the call';
    const identity = declared ?? this.holderFor(method.unit, method.name, capture.scope, capture);
    return { callee: method.unit, guard: { identity, invoke: this.holderFor(capture.scope, 'call', capture.scope) } };
  }

  sizeOf(mentioned: Iterable<Binding>): number {
    let size = 0;
    for (const binding of mentioned) {
      const holder = this.holders.get(binding);
      if (holder) size += SIZE_OF_A_HOLDER[holder.capture?.kind ?? 'invoker'];
    }
    return size;
  }

  /** Writes the variables that the finished functions may mention into the tree. */
  install(mentioned: ReadonlySet<Binding>): void {
    const byScope = new Map<Scope, Holder[]>();
    for (const [binding, holder] of this.holders) {
      if (mentioned.has(binding) && !byScope.get(binding.scope)?.push(holder)) byScope.set(binding.scope, [holder]);
    }
    for (const [scope, holders] of byScope)
      addHolders(
        scope,
        holders.sort((a, b) => (a.name < b.name ? -1 : 1)),
      );
  }

  /** Whether the variables of `home` are visible at the call, and have their first values by then. */
  private isInSight({ unit }: FunctionIr, from: Scope, home: Scope): boolean {
    let scope: Scope | undefined = from;
    for (; scope && scope !== home; scope = scope.parent) if (scope.dynamic) return false;
    if (!scope || unit === home.unit) return false;
    // In a cycle of imports, a module's function declarations can be called before its first statement has run.
    let outermost: FunctionIr['unit']['parent'] = unit;
    while (outermost!.parent !== home.unit) outermost = outermost!.parent;
    const mayRunEarly = home.kind === 'program' && outermost!.node.type === 'FunctionDeclaration';
    return !mayRunEarly || !this.lowering.facts.canBeInCycle;
  }

  private holderFor(key: unknown, stem: string, scope: Scope, capture?: Capture): Binding {
    let binding = this.byKey.get(key);
    if (!binding) {
      const name = this.freeName(stem.replace(/\W|^\d/g, '_'));
      binding = { name, kind: 'var', scope, references: [], functions: [], exported: false, exposed: false };
      this.byKey.set(key, binding);
      this.holders.set(binding, { name, capture });
    }
    return binding;
  }

  private freeName(stem: string): string {
    if (!this.names) {
      const { program, unitOf } = this.lowering.scopes;
      this.names = new Set(program.globals);
      for (const { scopes } of [program, ...unitOf.values()])
        for (const { bindings } of scopes) for (const name of bindings.keys()) this.names.add(name);
    }
    let name = `${stem}$method`;
    for (let count = 2; this.names.has(name) || this.names.has(`${name}$of`); count++) name = `${stem}$method${count}`;
    this.names.add(name);
    return name;
  }
}
