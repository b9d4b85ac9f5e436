/**
 * Writes the shapes as statements, where the layout has put them. `fall` is always the shape that control reaches by
 * running off the end of the list being written, so a jump to it needs no statement.
 */
import type * as t from '@babel/types';
import type { Region } from '../ir/regions';
import type { TerminatorOf, Variable } from '../ir/types';
import { arrangeCases, type CaseGroup } from './cases';
import { locate, type EmitContext } from './context';
import { catchParameter, loopHead, withRestInside } from './heads';
import { Jumps } from './jumps';
import type { Layout, LoopForm } from './layout';
import { loweringOf } from './lowerable';
import { statementOfPiece } from './nest';
import { block, bodyOf, sequence } from './nodes';
import { isFasterTurned } from './polarity';
import { EXIT, RESUME, type Decision, type Shape } from './shapes';
import { spell } from './tests';

/** Past this depth, arms end in jumps so that what follows them need not nest. */
const DEEPEST_ELSE = 40;
const DEEPEST_TURN = 14;

type Fall = Shape | undefined;

/** What a scope holds besides its code. */
export interface ScopeExtras {
  leading: t.Statement[];
  trailing: t.Statement[];
  /** Whether `trailing` has declarations that control must never reach. */
  hasOrphans: boolean;
}

export class Structurer {
  readonly jumps: Jumps;
  private depth = 0;
  /** Whether control can run off the end of what was written last. */
  private fallsThrough = false;

  constructor(
    private readonly context: EmitContext,
    private readonly layout: Layout,
    private readonly extrasOf: (region: Region | undefined, variables: readonly Variable[]) => ScopeExtras,
  ) {
    this.jumps = new Jumps(context.nested, loweringOf(context.fn));
  }

  scope(first: Shape, region: Region | undefined, variables: readonly Variable[], fall: Fall): t.BlockStatement {
    const { leading, trailing, hasOrphans } = this.extrasOf(region, variables);
    const node = block([...leading, ...this.list(first, hasOrphans ? undefined : fall), ...trailing]);
    this.context.scopes.set(node, variables);
    return node;
  }

  private list(first: Shape, fall: Fall): t.Statement[] {
    const out: t.Statement[] = [];
    this.depth++;
    this.tree(first, out, fall);
    this.depth--;
    return out;
  }

  /** The statements that take control from `from` to `target`. */
  private arm(from: Shape, target: Shape, fall: Fall): t.Statement[] {
    if (this.layout.isInline(target, from)) return this.list(target, fall);
    const out: t.Statement[] = [];
    this.goTo(from, target, out, fall);
    return out;
  }

  /** Writes a jump, or returns the shape that is to be written in its place. */
  private goTo(from: Shape, target: Shape, out: t.Statement[], fall: Fall): Shape | undefined {
    if (this.layout.isInline(target, from)) return target;
    this.jump(target, out, fall);
    return undefined;
  }

  private jump(target: Shape, out: t.Statement[], fall: Fall): void {
    const resolved = this.layout.resolve(target);
    this.fallsThrough = resolved === fall;
    if (!this.fallsThrough) out.push(this.jumps.to(resolved));
  }

  /** Writes a shape and all that the layout has put under it. What comes last is done by the loop, not by recursion. */
  private tree(first: Shape, out: t.Statement[], fall: Fall): void {
    for (let shape: Shape | undefined = first; shape && shape.id >= 0;) {
      const current: Shape = shape;
      const form = this.layout.loops.get(current);
      shape = this.followedBy(this.layout.afterLoop.get(current), out, fall, (next) =>
        form ? this.loop(current, form, out, next) : this.code(current, out, next),
      );
    }
    if (first.id < 0) this.jump(first, out, fall);
  }

  /** Writes `head` and its followers, but for the last shape, which it returns. */
  private followedBy(
    all: readonly Shape[] | undefined,
    out: t.Statement[],
    fall: Fall,
    head: (fall: Fall) => Shape | undefined,
  ): Shape | undefined {
    const followers = all?.filter((shape) => this.layout.resolve(shape) === shape) ?? [];
    const arrivals = followers.map((shape) => this.jumps.expect(shape, out));
    let pending = head(followers[0] ?? fall);
    followers.forEach((follower, index) => {
      if (pending) this.tree(pending, out, follower);
      arrivals[index]();
      pending = follower;
    });
    return pending;
  }

  private loop(header: Shape, form: LoopForm, out: t.Statement[], fall: Fall): undefined {
    const exit = form.exit ? this.layout.resolve(form.exit) : fall;
    const init = form.kind === 'do' ? [] : this.takeInitialisers(out);
    const node = this.jumps.within({ breakTo: exit, continueTo: header }, (): t.Statement => {
      const statements: t.Statement[] = [];
      this.depth++;
      const rest = this.code(header, statements, header);
      if (rest) this.tree(rest, statements, header);
      this.depth--;
      const body = bodyOf(statements);
      const { test, update } = form;
      if (form.kind === 'do') return { type: 'DoWhileStatement', body, test: test! };
      if (test && !update && init.length === 0) return { type: 'WhileStatement', test, body };
      const parts = init.map(({ expression }) => expression);
      return { type: 'ForStatement', init: parts.length > 0 ? sequence(parts) : null, test, update, body };
    });
    node.leadingComments = init[0]?.leadingComments ?? header.ending.comments;
    out.push(locate(node, form));
    if (exit) this.jump(exit, out, fall);
    else this.fallsThrough = false;
    return undefined;
  }

  private takeInitialisers(out: t.Statement[]): t.ExpressionStatement[] {
    let start = out.length;
    while (start > 0 && this.context.initialisers.has(out[start - 1]) && out[start - 1].type === 'ExpressionStatement')
      start--;
    return out.splice(start) as t.ExpressionStatement[];
  }

  private code(shape: Shape, out: t.Statement[], fall: Fall): Shape | undefined {
    for (const piece of shape.pieces) out.push(statementOfPiece(this.context, piece));
    const groups = shape.ending.op === 'dispatch' ? arrangeCases(this.layout, shape, shape.ending) : [];
    return this.followedBy(this.layout.followers.get(shape), out, fall, (next) =>
      this.ending(shape, groups, out, next),
    );
  }

  private ending(shape: Shape, groups: CaseGroup[], out: t.Statement[], fall: Fall): Shape | undefined {
    const { ending, targets, subject } = shape;
    const add = (node: t.Statement): undefined => {
      if (ending.comments) node.leadingComments = ending.comments;
      out.push(locate(node, ending));
      return undefined;
    };
    switch (ending.op) {
      case 'return':
      case 'throw':
        this.fallsThrough = false;
        return add({ type: ending.op === 'return' ? 'ReturnStatement' : 'ThrowStatement', argument: subject! });
      case 'decision':
        return this.decision(shape, ending, out, fall, add);
      case 'dispatch':
        add(this.dispatch(shape, groups, fall));
        this.fallsThrough = true;
        return undefined;
      case 'try':
        add(this.try(shape, ending, fall));
        this.fallsThrough = true;
        return undefined;
      case 'scope':
        return add(this.scope(targets[0], shape.entered, ending.variables, fall));
      case 'each':
        add(this.each(shape));
        return void this.jump(targets[0].targets[1], out, fall);
      case 'verbatim':
        add(
          this.context.copy(ending.fragment, (node) => {
            const index = ending.exits.indexOf(node);
            return index < 0 ? undefined : this.jumps.to(this.layout.resolve(targets[index + 1]), true);
          }),
        );
        return this.goTo(shape, targets[0], out, fall);
      default:
        return this.goTo(shape, targets[0], out, fall);
    }
  }

  private decision(
    shape: Shape,
    decision: Decision,
    out: t.Statement[],
    fall: Fall,
    add: (node: t.Statement) => void,
  ): Shape | undefined {
    const { layout, jumps } = this;
    let negated = decision.falseFirst;
    const order = (): Shape[] => (negated ? shape.targets.toReversed() : shape.targets);
    const isInline = (target: Shape): boolean => layout.isInline(target, shape);
    const isFall = (target: Shape): boolean => layout.resolve(target) === fall;
    const isDeep = this.depth > DEEPEST_ELSE && fall !== undefined;
    const mayJumpToFall = isDeep || (decision.style === 'guard' && fall !== undefined && jumps.isBare(fall));
    const addIf = (consequent: t.Statement[], alternate?: t.Statement[]): void =>
      add({
        type: 'IfStatement',
        test: spell(decision.test, negated),
        consequent: bodyOf(consequent),
        alternate: elseOf(alternate),
      });

    let [first, second] = order();
    if (isFall(first) && !(isInline(second) && mayJumpToFall)) negated = !negated;
    else if (isInline(first) && !isInline(second) && !isFall(second) && !this.leadsOnlyTo(first, second, fall))
      negated = !negated;
    else if (
      isInline(first) &&
      isInline(second) &&
      layout.leavesLoop(shape, second) &&
      !layout.leavesLoop(shape, first)
    )
      negated = !negated;
    if (decision.isHot && this.shouldTurn(shape, decision, negated, fall)) negated = !negated;
    [first, second] = order();

    if (!isInline(second)) {
      addIf(this.arm(shape, first, layout.resolve(second)));
      return this.goTo(shape, second, out, fall);
    }
    const consequent = this.arm(shape, first, mayJumpToFall || isFall(first) ? undefined : fall);
    if (!this.fallsThrough) {
      addIf(consequent);
      return second;
    }
    addIf(consequent, this.list(second, fall));
    this.fallsThrough = true;
    return undefined;
  }

  /** Speed may have the last word on the order of the arms, if that needs no new label and does not nest too deeply. */
  private shouldTurn(shape: Shape, decision: Decision, negated: boolean, fall: Fall): boolean {
    const { layout, jumps } = this;
    const armsOf = (way: boolean): Shape[] => (way ? shape.targets.toReversed() : shape.targets);
    const isFall = (target: Shape): boolean => layout.resolve(target) === fall;
    const addsJump = (way: boolean): boolean => {
      const [first, second] = armsOf(way);
      if (!fall || isFall(second)) return false;
      return isFall(first) || (layout.isInline(first, shape) && layout.leadsTo(first, fall));
    };
    const [first, second] = armsOf(!negated);
    const hasElse = layout.isInline(first, shape) && layout.isInline(second, shape);
    if (this.depth > DEEPEST_TURN || (!hasElse && addsJump(!negated) && !jumps.isBare(fall!))) return false;
    return isFasterTurned(decision, negated, addsJump);
  }

  /** Whether `if (c) { arm } jump` is better than `if (!c) jump; arm`: the arm ends in that jump too, and not in `fall`. */
  private leadsOnlyTo(arm: Shape, target: Shape, fall: Fall): boolean {
    const { layout } = this;
    const leadsTo = (shape: Shape): boolean => layout.leadsTo(arm, shape);
    return (target === EXIT || leadsTo(target)) && (!fall || this.jumps.isBare(fall) || !leadsTo(fall));
  }

  private dispatch(shape: Shape, all: CaseGroup[], fall: Fall): t.Statement {
    const { layout, jumps } = this;
    const isConstant = shape.ending.op === 'dispatch' && shape.ending.allConstant;
    // A case that does nothing still spares its value the tests that come after it.
    const groups = all.flatMap((group) => {
      if (layout.resolve(group.target) !== fall || !group.tests.includes(null)) return group;
      const tests = group.tests.filter(Boolean);
      return tests.length === 0 || (isConstant && group === all.at(-1)) ? [] : { ...group, tests };
    });
    return jumps.within({ breakTo: fall }, () => {
      const cases = groups.flatMap(({ tests, target, isFallenInto }, index): t.SwitchCase[] => {
        const following = groups[index + 1];
        const next = following?.isFallenInto ? following.target : undefined;
        const consequent: t.Statement[] = [];
        const arrive = next && jumps.expect(next, consequent);
        const end = following ? next : fall;
        this.depth++;
        if (isFallenInto || layout.isInline(target, shape)) this.tree(target, consequent, end);
        else this.jump(target, consequent, end);
        this.depth--;
        arrive?.();
        return tests.map((test, at) => ({
          type: 'SwitchCase',
          test,
          consequent: at === tests.length - 1 ? consequent : [],
        }));
      });
      return { type: 'SwitchStatement', discriminant: shape.subject!, cases };
    });
  }

  private try({ targets }: Shape, ending: TerminatorOf<'try'>, fall: Fall): t.Statement {
    const { hasHandler, hasFinalizer, dest } = ending;
    const tried = this.jumps.inTryBlock(() => this.list(targets[0], fall));
    const node: t.TryStatement = { type: 'TryStatement', block: bodyOf(tried) };
    if (hasHandler) {
      const body = bodyOf(withRestInside(this.context, this.list(targets[1], fall)));
      node.handler = {
        type: 'CatchClause',
        param: dest && catchParameter(this.context, body, dest, ending.node),
        body,
      };
    }
    if (hasFinalizer) {
      const statements: t.Statement[] = [];
      this.jumps.inFinalizer(statements, () => this.tree(targets.at(-1)!, statements, RESUME));
      node.finalizer = bodyOf(statements);
    }
    return node;
  }

  private each({ targets: [header], subject }: Shape): t.Statement {
    const { loop, dest } = header.ending as TerminatorOf<'next'>;
    const [first, done] = header.targets;
    return this.jumps.within({ breakTo: this.layout.resolve(done), continueTo: header }, (): t.Statement => {
      const statements: t.Statement[] = [];
      this.depth++;
      const rest = this.followedBy(this.layout.followers.get(header), statements, header, (next) =>
        this.goTo(header, first, statements, next),
      );
      if (rest) this.tree(rest, statements, header);
      this.depth--;
      const body = bodyOf(statements);
      const parts = { left: loopHead(this.context, body, dest!, subject!), right: subject!, body };
      return loop === 'in'
        ? { type: 'ForInStatement', ...parts }
        : { type: 'ForOfStatement', await: loop === 'await', ...parts };
    });
  }
}

function elseOf(statements: t.Statement[] | undefined): t.Statement | undefined {
  if (!statements?.length) return undefined;
  const [only] = statements;
  return statements.length === 1 && only.type === 'IfStatement' && !only.leadingComments ? only : bodyOf(statements);
}
