/**
 * The variables that inlined method calls need around them:
 *
 *     var next$method = NaN, call$method = …;       NaN equals nothing, so the check fails until the method exists
 *     next$method = Parser.prototype.next = function () { … };
 *     if ((tmp = this.next) === next$method) { … } else call$method(tmp, this);
 */
import { Receivers } from '../analysis/receivers';
import type { FunctionIr, MethodSite } from '../ir/types';
import type { LoweringContext } from '../lower';
import type { MethodTarget } from '../passes/context';
import { captureOf, classAround, type Capture, type Method } from '../scope/methods';
import { lookUp } from '../scope/types';
import type { Holders } from './holders';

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
      return own && { callee: own.unit, guard: undefined };
    }
    const method = receivers.guess(site, runs);
    if (!method) return undefined;
    if (!this.captures.has(method)) this.captures.set(method, captureOf(method.unit));
    const capture = this.captures.get(method);
    if (!capture || !this.holders.isInSight(fn.unit, site.scope, capture.scope))
      return 'the call cannot see where it is defined';
    // What the method reads may then be given its value while the caller is under way.
    const { generator, async } = fn.unit.node;
    const definer = capture.scope.unit.node;
    if (method.unit.captures.size > 0 && (generator || async || ('generator' in definer && definer.generator)))
      return 'the caller, or the code that defines it, can be suspended';
    if (!facts.hasOriginalCall()) return 'the file changes `Function.prototype`';
    const declared = method.unit.binding;
    if (declared && lookUp(declared.name, site.scope) !== declared) return 'its name is hidden at the call';
    const identity = declared ?? this.holders.get(method.unit, `${method.name}$method`, capture.scope, { capture });
    const invoke = this.holders.get(capture.scope, 'call$method', capture.scope, {});
    return { callee: method.unit, guard: { identity, invoke } };
  }
}
