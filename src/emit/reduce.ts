/**
 * Merges blocks wherever they form an expression: `a && b` as a test, `c ? x : y`, `a || b` and `a?.b` as values,
 * and a chain of `case` tests. Inner shapes come later in the order, so one backward sweep finds everything.
 */
import type * as t from '@babel/types';
import { isSynthetic } from '../ir/operations';
import { spanChange } from '../ir/spans';
import type { Operand, Variable } from '../ir/types';
import { locate, type EmitContext } from './context';
import { optionalCallee } from './instructions';
import { Nester, type Compound, type Item, type Nested } from './nest';
import { logical } from './nodes';
import { optionalChain } from './optional';
import { isFasterTurned } from './polarity';
import { JUMP, type Decision, type Shape } from './shapes';
import { not, spell } from './tests';

/** Separate `if`s are joined into one test only up to this many leaves. */
const LONGEST_JOINED_TEST = 100;

export function reduce(context: EmitContext, shapes: readonly Shape[]): void {
  const reducer = new Reducer(context);
  for (let index = shapes.length - 1; index >= 0; index--) {
    const shape = shapes[index];
    if (index > 0 && shape.predecessorCount === 0) continue;
    while (
      reducer.absorbNext(shape) ||
      reducer.joinCases(shape) ||
      reducer.joinTests(shape) ||
      reducer.collapse(shape)
    );
  }
}

const isOnlyAfter = (next: Shape, shape: Shape): boolean => next.predecessorCount === 1 && next !== shape;

class Reducer {
  constructor(private readonly context: EmitContext) {}

  private nest(reversedItems: readonly Item[], result?: Operand): Nested {
    return new Nester(this.context).addAll(reversedItems.toReversed()).finish(result);
  }

  /** Whether the items, the last `spare` aside, read well within an expression: they were in one, or will nest. */
  private readsAsExpression({ reversedItems }: Shape, spare = 0): boolean {
    return reversedItems.every(
      (item, index) =>
        item.op !== 'declare' &&
        !item.comments &&
        (index < spare || item.place !== undefined || this.context.isConduit(item.dest)),
    );
  }

  absorbNext(shape: Shape): boolean {
    const [next] = shape.targets;
    if (shape.ending.op !== 'jump' || !isOnlyAfter(next, shape)) return false;
    for (const item of shape.reversedItems) next.reversedItems.push(item);
    const { reversedItems, ending, targets, entered, endsInSpan } = next;
    Object.assign(shape, { reversedItems, ending, targets, entered, endsInSpan });
    next.predecessorCount = 0;
    return true;
  }

  /** Two tests with a target in common are one `&&` or `||`. */
  joinTests(shape: Shape): boolean {
    const first = shape.ending;
    if (first.op !== 'decision') return false;
    for (const side of [0, 1]) {
      const next = shape.targets[side];
      const shared = shape.targets[1 - side];
      const second = next.ending;
      if (second.op !== 'decision' || !isOnlyAfter(next, shape) || !next.targets.includes(shared)) continue;
      const leafCount = first.leafCount + second.leafCount;
      const isWelcome = leafCount <= LONGEST_JOINED_TEST && !second.comments && this.readsAsExpression(next);
      if (!isWelcome && !shape.endsInSpan) continue;
      const { expression, writes } = this.nest(next.reversedItems, second.args[0]);
      second.first.value = expression;
      const sharedSide = next.targets.indexOf(shared);
      const goesOn = side === 0 ? first.test : not(first.test);
      const test =
        sharedSide === 1
          ? ({ kind: '&&', left: goesOn, right: second.test } as const)
          : ({ kind: '||', left: not(goesOn), right: second.test } as const);
      const { falseFirst } = second;
      shape.ending = { ...first, test, leafCount, falseFirst, writes: [...first.writes, ...writes, ...second.writes] };
      shape.targets = next.targets;
      shared.predecessorCount--;
      next.predecessorCount = 0;
      return true;
    }
    return false;
  }

  /** Two arms that meet again are one conditional expression. */
  collapse(shape: Shape): boolean {
    const decision = shape.ending;
    if (decision.op !== 'decision') return false;
    const arms = shape.targets.map((target) =>
      isOnlyAfter(target, shape) && target.ending.op === 'jump' ? target : undefined,
    );
    const [join, otherJoin] = shape.targets.map((target, side) => arms[side]?.targets[0] ?? target);
    if (join !== otherJoin) return false;
    const [yes, no] = arms.map((arm) => arm?.reversedItems ?? []);
    const dest =
      yes[0]?.dest === no[0]?.dest && yes[0]?.op !== 'step' && no[0]?.op !== 'step' ? yes[0]?.dest : undefined;
    const wasExpression = decision.style === 'expression' || (dest !== undefined && isSynthetic(dest));
    const isWelcome = wasExpression && arms.every((arm) => !arm || this.readsAsExpression(arm, 1));
    if (!isWelcome && !shape.endsInSpan) return false;

    const { args, node, comments, place } = decision;
    const { build, writes } = this.conditional(decision, yes, no, dest);
    if (dest) this.context.defs[dest.id]--;
    shape.reversedItems.unshift({
      op: 'compound',
      dest,
      args,
      node,
      comments,
      place,
      build,
      writes: [...decision.writes, ...writes],
    });
    Object.assign(shape, { ending: JUMP, targets: [join] });
    join.predecessorCount--;
    for (const arm of arms) if (arm) arm.predecessorCount = 0;
    return true;
  }

  private arm(reversedItems: Item[], yieldsValue: boolean): Nested | undefined {
    if (reversedItems.length === 0) return undefined;
    if (!yieldsValue) return this.nest(reversedItems);
    const result = this.context.temporary(1);
    return this.nest([{ ...reversedItems[0], dest: result }, ...reversedItems.slice(1)], result);
  }

  private conditional(
    decision: Decision,
    yes: Item[],
    no: Item[],
    dest: Variable | undefined,
  ): Pick<Compound, 'build' | 'writes'> {
    const { context } = this;
    const { test, first } = decision;
    const [subject] = decision.args;
    const isCopyOf = (items: Item[], isSource: (source: Operand) => boolean): boolean =>
      dest !== undefined && items.length === 1 && items[0].op === 'copy' && isSource(items[0].args[0]);
    const passesSubject = (items: Item[]): boolean => test === first && isCopyOf(items, (source) => source === subject);

    if (passesSubject(no) || (passesSubject(yes) && first.kind === 'truthy')) {
      const isOr = !passesSubject(no);
      const { expression, writes } = this.arm(isOr ? no : yes, true)!;
      const operator = first.kind === 'nullish' ? '??' : isOr ? '||' : '&&';
      if (subject.kind === 'variable') context.uses[subject.id]--;
      return { writes, build: (value) => logical(operator, value, expression) };
    }
    const givesUndefined =
      yes.length === 0 || isCopyOf(yes, (source) => source.kind === 'constant' && source.value === undefined);
    const [whenTrue, whenFalse] = [yes, no].map((items) => this.arm(items, dest !== undefined));
    const writes = [...(whenTrue?.writes ?? []), ...(whenFalse?.writes ?? [])];
    if (test === first && first.kind === 'nullish' && givesUndefined && whenFalse && subject.kind === 'variable') {
      const build = optionalChain(
        whenFalse.expression,
        (root) => context.variableOf.get(root) === subject,
        (value) => optionalCallee(context, value),
      );
      if (build) {
        context.uses[subject.id]--;
        return { writes, build };
      }
    }
    const build = (value: t.Expression): t.Expression => {
      first.value = value;
      return choose(decision, whenTrue?.expression, whenFalse?.expression);
    };
    return { writes, build };
  }

  /** A test that was a `case` becomes a `switch` again, and takes in the `switch` that follows it on the same value. */
  joinCases(shape: Shape): boolean {
    const { context } = this;
    if (shape.ending.op === 'decision' && shape.ending.style === 'case' && !shape.endsInSpan)
      return this.restoreCase(shape, shape.ending);
    const dispatch = shape.ending;
    const next = shape.targets.at(-1);
    if (dispatch.op !== 'dispatch' || next?.ending.op !== 'dispatch' || !isOnlyAfter(next, shape)) return false;
    const [subject] = dispatch.args;
    const isSameSwitch = next.ending.args[0] === subject && next.ending.node === dispatch.node;
    if (!isSameSwitch || next.reversedItems.length > 0 || subject.kind !== 'variable') return false;
    context.uses[subject.id]--;
    shape.ending = { ...dispatch, cases: dispatch.cases.concat(next.ending.cases), allConstant: false };
    shape.targets = shape.targets.slice(0, -1).concat(next.targets);
    next.predecessorCount = 0;
    return true;
  }

  private restoreCase(shape: Shape, decision: Decision): boolean {
    const { context } = this;
    const items = shape.reversedItems;
    const [comparison] = items;
    if (decision.test !== decision.first || comparison?.op !== 'binary' || comparison.operator !== '===') return false;
    if (comparison.dest !== decision.args[0] || !context.isConduit(comparison.dest)) return false;
    const [subject, key] = comparison.args;
    const needed = new Set([key]);
    let count = 1;
    for (; count < items.length && needed.has(items[count].dest!) && context.isConduit(items[count].dest); count++) {
      const item = items[count];
      if (item.op === 'compound' && item.writes.length > 0) return false;
      for (const arg of item.args) needed.add(arg);
    }
    // The case's expression may go on in earlier items that do not nest, and a method call cannot be left half there.
    const spans = items.slice(0, count).reduce((sum, item) => sum + (item.op === 'compound' ? 0 : spanChange(item)), 0);
    if (spans !== 0) return false;
    const taken = items.splice(0, count);
    const comments = taken.find((item) => item.comments)?.comments;
    const { expression } = this.nest(taken.slice(1), key);
    const hasDefault = (decision.node as t.SwitchStatement).cases.some(({ test }) => !test);
    const { node } = decision;
    shape.ending = {
      op: 'dispatch',
      cases: [locate(expression, comparison)],
      allConstant: false,
      hasDefault,
      args: [subject],
      node,
      comments,
    };
    return true;
  }
}

const isBoolean = (node: t.Node): boolean =>
  (node.type === 'BinaryExpression' && /^(?:[=!]==?|[<>]=?|in|instanceof)$/.test(node.operator)) ||
  (node.type === 'UnaryExpression' && node.operator === '!') ||
  (node.type === 'SequenceExpression' && isBoolean(node.expressions.at(-1)!)) ||
  (node.type === 'LogicalExpression' && isBoolean(node.left) && isBoolean(node.right));

const isLiteral = (node: t.Node, value: boolean): boolean => node.type === 'BooleanLiteral' && node.value === value;

function choose(decision: Decision, yes: t.Expression | undefined, no: t.Expression | undefined): t.Expression {
  const { test, isHot, falseFirst } = decision;
  if (!yes) return no ? logical('||', spell(test), no) : spell(test);
  if (!no) return logical('&&', spell(test), yes);
  const hasLiteral = yes.type === 'BooleanLiteral' || no.type === 'BooleanLiteral';
  // With a literal, the way round that gives `a && b` or `a || b`.
  const isNegated = hasLiteral
    ? !isLiteral(yes, true) && !isLiteral(no, false)
    : falseFirst !== (isHot === true && isFasterTurned(decision, falseFirst, () => true));
  const condition = spell(test, isNegated);
  const [consequent, alternate] = isNegated ? [no, yes] : [yes, no];
  if (!hasLiteral || !isBoolean(condition))
    return { type: 'ConditionalExpression', test: condition, consequent, alternate };
  return isLiteral(alternate, false) ? logical('&&', condition, consequent) : logical('||', condition, alternate);
}
