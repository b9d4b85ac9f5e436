/**
 * The variables that inlined method calls need around them:
 *
 *     var next$method = NaN, call$method = …;       NaN equals nothing, so the check fails until the method exists
 *     next$method = Parser.prototype.next = function () { … };
 *     if ((tmp = this.next) === next$method) { … } else call$method(tmp, this);
 *
 * Where no check can run before the method exists, the store is the variable's only declaration.
 */
import type * as t from '@babel/types';
import { Receivers } from '../analysis/receivers';
import type { FunctionIr, MethodSite } from '../ir/types';
import type { LoweringContext } from '../lower';
import type { MethodTarget } from '../passes/context';
import { seemsToRunOnce } from '../scope/bundled-modules';
import {
  captureOf,
  classAround,
  mayBeHiddenByConstructor,
  type Capture,
  type KeyFinder,
  type Method,
} from '../scope/methods';
import { sharedHomeOf } from '../scope/shared-homes';
import { isDecorated, memberNameOf } from '../scope/syntax';
import { isFunctionUnit, lookUp, type FunctionUnit, type Scope, type Unit } from '../scope/types';
import type { Holders } from './holders';

/** The wrapper of a module is an argument or an element instead. */
const isNamed = ({ binding, site }: FunctionUnit): boolean =>
  binding !== undefined || /^(VariableDeclarator|AssignmentExpression|ClassBody)$/.test(site.parent!.node.type);

/** The inlined calls that repay keeping a method in one more captured variable, each time that it is made. */
const CALLS_FOR_A_CAPTURE = 2;

const WELL_KNOWN_SYMBOLS = /^(iterator|asyncIterator|hasInstance|species|toPrimitive|toStringTag)$/;

export class MethodGuards {
  private readonly captures = new Map<Method, Capture | undefined>();
  private receivers: Receivers | undefined;

  constructor(
    private readonly lowering: LoweringContext,
    private readonly holders: Holders,
  ) {}

  /** The likely target of the call, why it cannot be checked for, or undefined if there is no likely one. */
  targetOf(fn: FunctionIr, site: MethodSite, runs: number | undefined): MethodTarget | string | undefined {
    const { scopes, profile, facts } = this.lowering;
    const receivers = (this.receivers ??= new Receivers(scopes, profile));
    if (site.name.startsWith('#')) {
      const own = receivers
        .named(site.name)
        .find(({ unit }) => unit.node.type === 'ClassPrivateMethod' && classAround(unit) === classAround(fn.unit));
      if (own && isDecorated(own.unit.node)) return 'a decorator may replace it';
      return own && { callee: own.unit, guard: undefined };
    }
    const method = receivers.guess(site, runs);
    if (!method) return undefined;
    if (!this.captures.has(method)) this.captures.set(method, captureOf(method.unit, this.keyOf));
    const capture = this.captures.get(method);
    const home = capture && this.homeOf(fn, site, method, capture);
    if (!home) return 'the call cannot see where it is defined';
    if (!site.hasSteadyReceiver && this.isMadeForEachObject(method, capture))
      return 'each object has a closure of its own, so the check would fail for all but one';
    if (runs !== undefined && runs < CALLS_FOR_A_CAPTURE * (this.callsOf(capture.scope.unit) - 1))
      return 'it is made anew too often for a check to pay';
    // What the method reads may then be given its value while the caller is under way.
    const { generator, async } = fn.unit.node;
    const owner = home.unit.node;
    if (method.unit.captures.size > 0 && (generator || async || ('generator' in owner && owner.generator)))
      return 'the caller, or the code that defines it, can be suspended';
    if (!facts.hasOriginalCall()) return 'the file changes `Function.prototype`';
    const declared = method.unit.binding;
    if (
      declared &&
      (lookUp(declared.name, site.scope) !== declared || mayBeHiddenByConstructor(declared.name, fn.unit))
    )
      return 'its name is hidden at the call';
    const invoke = this.holders.forInvoker(fn, home, runs);
    if (!invoke) return 'the code around it would have to prepare the check too often';
    const identity = declared ?? this.holders.forMethod(method, capture, home);
    return { callee: method.unit, guard: { identity, invoke, mayChange: home !== capture.scope } };
  }

  private readonly keyOf: KeyFinder = (key) => {
    const { scopes, facts, assume } = this.lowering;
    const name = scopes.referenceOf.get(key.type === 'MemberExpression' ? key.object : key);
    if (!name || name.dynamic) return undefined;
    if (!name.binding) {
      const isSymbol = name.node.name === 'Symbol' && WELL_KNOWN_SYMBOLS.test(memberNameOf(key) ?? '');
      return isSymbol && assume.has('standardBuiltins') ? Symbol() : undefined;
    }
    const known = key === name.node ? facts.settledValue(name) : facts.memberValue(key as t.MemberExpression);
    return known?.kind === 'primitive' ? String(known.value) : undefined;
  };

  private callsOf(unit: Unit): number {
    return (isFunctionUnit(unit) ? this.lowering.profile?.ofFunction(unit.node)?.calls : undefined) ?? 0;
  }

  private runsOnce(definer: FunctionUnit): boolean {
    return seemsToRunOnce(definer) || this.callsOf(definer) === 1;
  }

  private isMadeForEachObject(method: Method, { scope: { unit } }: Capture): boolean {
    return !method.isInherited && isFunctionUnit(unit) && isNamed(unit) && !this.runsOnce(unit);
  }

  /** The scope of the variable that is to hold the method. */
  private homeOf(
    { unit: caller }: FunctionIr,
    site: MethodSite,
    { unit }: Method,
    capture: Capture,
  ): Scope | undefined {
    const { holders } = this;
    if (holders.isInSight(caller, site.scope, capture.scope)) return capture.scope;
    const home =
      capture.kind === 'declaration' ? undefined : sharedHomeOf(unit, caller, (definer) => this.runsOnce(definer));
    const isSeenByBoth =
      home && holders.isInSight(caller, site.scope, home) && holders.isInSight(unit, unit.outerScope, home);
    return isSeenByBoth ? home : undefined;
  }
}
