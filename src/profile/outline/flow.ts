/**
 * Chooses which points get a counter. The flow into each statement is followed as a sum of counts that are already
 * known, so a function needs one counter for its entry and one for each decision, and the rest is arithmetic:
 *
 *     function f(x) {          // calls: counted
 *       if (x) return 1;       // the `if`: calls.         Its arm, a: counted
 *       while (g()) h();       // the loop: calls - a.     Its body: counted
 *       if (y) i(); else j();  // the `if`: the loop's.    Its arm, b: counted.  The `else`: the `if` - b
 *     }
 *
 * Flow is not conserved where a generator may be abandoned, nor in and after a `try`, where exceptions are expected.
 * There the sum is forgotten, and the next point that needs it is counted instead.
 */
import * as t from '@babel/types';
import type { Outline } from '.';
import { childrenOf, runsApart, isErased, unwrap } from './syntax';

/** Slot 0 has the calls, and slot n + 1 the count of point n. */
export interface CounterPlan {
  /** The slots to count, with the node at whose start to count each. Slot 0 is always counted. */
  counters: { slot: number; node: t.Node }[];
  /** The other slots, each after those that it needs, as multiples of other slots. */
  derived: { slot: number; terms: Sum }[];
}

type Sum = ReadonlyMap<number, number>;
/** Undefined where it is not known. */
type Flow = Sum | undefined;

/** A longer sum is dropped for one more counter, or a huge `switch` would take quadratic time. */
const MOST_TERMS = 256;

const NONE: Sum = new Map();
const only = (slot: number): Sum => new Map([[slot, 1]]);

function add(a: Flow, b: Flow, factor = 1): Flow {
  if (!a || !b || a.size + b.size > MOST_TERMS) return undefined;
  const sum = new Map(a);
  for (const [slot, times] of b) {
    sum.set(slot, (sum.get(slot) ?? 0) + factor * times);
    if (sum.get(slot) === 0) sum.delete(slot);
  }
  return sum;
}

const subtract = (a: Flow, b: Flow): Flow => add(a, b, -1);

/** A statement that `break` or `continue` can name, and the flow that does. */
interface Target {
  node: t.Node;
  labels: string[];
  breaks: Flow;
  continues: Flow;
}

class Planner {
  readonly plan: CounterPlan = { counters: [], derived: [] };
  private readonly ownSlots = new Map<t.Node, number>();
  private readonly armSlots = new Map<t.Node, number>();
  private readonly targets: Target[] = [];
  private tryDepth = 0;

  constructor({ points }: Outline) {
    points.forEach(({ node, owner }, index) => (node === owner ? this.ownSlots : this.armSlots).set(node, index + 1));
  }

  /** Derives the slot from `flow` if that is known, and counts it at `node` otherwise. */
  private settle(slot: number, node: t.Node, flow: Flow): Sum {
    if (flow) this.plan.derived.push({ slot, terms: flow });
    else this.plan.counters.push({ slot, node });
    return only(slot);
  }

  private arm(node: t.Node, flow?: Flow): Sum {
    return this.settle(this.armSlots.get(node)!, node, flow);
  }

  /** Returns the flow out of the node's end. `labelled` is the outermost of the labels on it. */
  visit(wrapped: t.Node | null | undefined, flow: Flow, labelled?: t.LabeledStatement): Flow {
    if (!wrapped) return flow;
    const node = unwrap(wrapped);
    if (isErased(node) || runsApart(node)) return flow;
    if (t.isFunction(node)) return t.isMethod(node) && node.computed ? this.visit(node.key, flow) : flow;

    const slot = this.ownSlots.get(node);
    // Nothing may come between a loop and its labels.
    if (slot) flow = this.settle(slot, labelled ?? node, flow);
    if (t.isLoop(node)) return this.visitLoop(node, flow, labelled);

    switch (node.type) {
      case 'IfStatement':
      case 'ConditionalExpression': {
        const tested = this.visit(node.test, flow);
        const taken = this.arm(node.consequent);
        const rest = subtract(tested, taken);
        const otherwise = node.alternate ? this.arm(node.alternate, rest) : rest;
        const ends = [this.visit(node.consequent, taken), this.visit(node.alternate, otherwise)];
        return ends[0] === taken && ends[1] === otherwise && tested ? tested : add(ends[0], ends[1]);
      }
      case 'LogicalExpression': {
        const tested = this.visit(node.left, flow);
        const right = this.arm(node.right);
        return add(tested, subtract(this.visit(node.right, right), right));
      }
      case 'SwitchStatement':
        return this.visitSwitch(node, flow);
      case 'TryStatement':
        return this.visitTry(node, flow);
      case 'LabeledStatement': {
        const target = this.enter(node, [node.label.name]);
        const end = this.visit(node.body, flow, labelled ?? node);
        this.targets.pop();
        return add(end, target.breaks);
      }
      case 'BreakStatement':
      case 'ContinueStatement':
        this.jump(node, flow);
        return NONE;
      case 'ReturnStatement':
      case 'ThrowStatement':
        this.visit(node.argument, flow);
        return NONE;
      case 'YieldExpression':
        this.visit(node.argument, flow);
        return undefined;
      case 'AssignmentExpression':
      case 'AssignmentPattern':
      case 'OptionalCallExpression':
      case 'OptionalMemberExpression': {
        if (t.isAssignmentExpression(node) && !['&&=', '||=', '??='].includes(node.operator)) break;
        // All but the first part runs on a condition that has no count.
        const [first, ...rest] = childrenOf(node);
        const end = this.visit(first, flow);
        for (const part of rest) this.visit(part, undefined);
        return this.tryDepth > 0 ? undefined : end;
      }
    }
    const end = childrenOf(node).reduce((before, child) => this.visit(child, before), flow);
    const calls = t.isCallExpression(node) || t.isNewExpression(node) || t.isAwaitExpression(node);
    return calls && this.tryDepth > 0 ? undefined : end;
  }

  private enter(node: t.Node, labels: string[]): Target {
    const target = { node, labels, breaks: NONE, continues: NONE };
    this.targets.push(target);
    return target;
  }

  private jump(node: t.BreakStatement | t.ContinueStatement, flow: Flow): void {
    const isBreak = t.isBreakStatement(node);
    const target = this.targets.findLast(({ node: statement, labels }) =>
      node.label
        ? labels.includes(node.label.name)
        : t.isLoop(statement) || (isBreak && t.isSwitchStatement(statement)),
    );
    if (target && isBreak) target.breaks = add(target.breaks, flow);
    else if (target) target.continues = add(target.continues, flow);
  }

  private visitLoop(node: t.Loop, flow: Flow, labelled: t.LabeledStatement | undefined): Flow {
    const labels: string[] = [];
    for (let label: t.Node | undefined = labelled; t.isLabeledStatement(label); label = label.body) {
      labels.push(label.label.name);
    }
    const entered = this.visit(t.isForXStatement(node) ? node.right : t.isForStatement(node) ? node.init : null, flow);
    const target = this.enter(node, labels);
    const turns = this.arm(node.body);
    if (t.isForXStatement(node)) this.visit(node.left, turns);
    const end = this.visit(node.body, turns);
    this.targets.pop();

    const again = this.visit(t.isForStatement(node) ? node.update : null, add(end, target.continues));
    const test = t.isForXStatement(node) ? null : node.test;
    const tested = t.isDoWhileStatement(node)
      ? add(entered, this.visit(test, again))
      : this.visit(test, add(entered, again));
    const isEndless = !t.isForXStatement(node) && (!test || t.isBooleanLiteral(test, { value: true }));
    return add(isEndless ? NONE : subtract(tested, turns), target.breaks);
  }

  private visitSwitch(node: t.SwitchStatement, flow: Flow): Flow {
    let unmatched = this.visit(node.discriminant, flow);
    let fallingThrough: Flow = NONE;
    const target = this.enter(node, []);
    for (const clause of node.cases) {
      this.visit(clause.test, undefined);
      const takesTheRest = !clause.test && clause === node.cases.at(-1);
      const entries = this.arm(clause, takesTheRest ? add(unmatched, fallingThrough) : undefined);
      unmatched = subtract(unmatched, subtract(entries, fallingThrough));
      fallingThrough = clause.consequent.reduce<Flow>((before, statement) => this.visit(statement, before), entries);
    }
    this.targets.pop();
    return add(add(fallingThrough, target.breaks), node.cases.some((clause) => !clause.test) ? NONE : unmatched);
  }

  private visitTry(node: t.TryStatement, flow: Flow): Flow {
    const before = this.targets.map(({ breaks, continues }) => ({ breaks, continues }));
    this.tryDepth++;
    this.visit(node.block, flow);
    this.tryDepth--;
    if (node.handler) {
      const caught = this.arm(node.handler);
      this.visit(node.handler.body, this.visit(node.handler.param, caught));
    }
    this.visit(node.finalizer, flow);
    // A jump out of the statement may have been cut short by an exception, or overridden by the finalizer.
    this.targets.forEach((target, index) => {
      if (target.breaks !== before[index].breaks) target.breaks = undefined;
      if (target.continues !== before[index].continues) target.continues = undefined;
    });
    return undefined;
  }
}

export function planCounters(outline: Outline): CounterPlan {
  const planner = new Planner(outline);
  planner.visit(outline.node.body, only(0));
  return planner.plan;
}
