/** Knows what `break` and `continue` mean at the place being written, and makes the labels that jumps need. */
import type * as t from '@babel/types';
import { forEachChild, isLoop } from '../scope/syntax';
import { Unwritable, type EmitContext } from './context';
import type { Lowering } from './lowerable';
import { block, name } from './nodes';
import { EXIT, RESUME, type Shape } from './shapes';
import { nodesIn } from './walk';

interface Label {
  /** The identifiers that spell it. They get their text once all labels are known. */
  mentions: t.Identifier[];
  stem: string;
}

interface Target {
  label?: Label;
  /** Whether it is itself within a `try` block. */
  isTried?: boolean;
}

/** A loop or a `switch`. */
export interface Breakable extends Target {
  breakTo: Shape | undefined;
  continueTo?: Shape;
}

/** A shape that will be written further down `list`. */
interface Awaited extends Target {
  list: t.Statement[];
  /** The first statement of `list` that breaks to it. */
  from: number;
}

const stemOf = ({ continueTo }: Breakable): string => (continueTo ? 'loop' : 'cases');

/** The labels that they break to before they declare one. An inner function may yet gain one. */
function jumpsBeforeAnyLabel(statements: readonly t.Statement[]): Set<t.Node> {
  const labels = new Set<t.Node>();
  let isPast = false;
  function visit(node: t.Node): void {
    isPast ||= node.type === 'LabeledStatement' || 'params' in node;
    if (isPast) return;
    if (node.type === 'BreakStatement' && node.label) labels.add(node.label);
    else forEachChild(node, visit);
  }
  statements.forEach(visit);
  return labels;
}

export class Jumps {
  private readonly enclosing: Breakable[] = [];
  private readonly awaited = new Map<Shape, Awaited>();
  private readonly broken = new Set<Awaited>();
  /** In the order of their numbers. */
  private readonly labels = new Set<Label>();
  /** Within a `try` block, the statements other than loops that it has been left for. */
  private leftFor: Set<Target> | undefined;
  /** Where each jump without a label leads. */
  private readonly bare = new Map<t.Node, Breakable>();
  /** The labelled blocks that a tool which lowers to ES5 would get wrong, and that will be written as loops. */
  readonly fragile: t.LabeledStatement[] = [];

  constructor(
    private readonly nested: EmitContext['nested'],
    private readonly lowering: Lowering,
  ) {}

  private mention(holder: Target, stem: string): t.Identifier {
    if (!holder.label) this.labels.add((holder.label = { mentions: [], stem }));
    const node = name(stem);
    holder.label.mentions.push(node);
    return node;
  }

  nameLabels(taken: ReadonlySet<string>): void {
    const counts = new Map<string, number>();
    for (const { mentions, stem } of this.labels) {
      let text: string;
      do {
        const count = (counts.get(stem) ?? 0) + 1;
        counts.set(stem, count);
        text = count === 1 ? stem : stem + count;
      } while (taken.has(text));
      for (const node of mentions) node.name = text;
    }
  }

  within<Statement extends t.Statement>(breakable: Breakable, write: () => Statement): Statement | t.LabeledStatement {
    breakable.isTried = this.leftFor !== undefined;
    this.enclosing.push(breakable);
    const body = write();
    this.enclosing.pop();
    return breakable.label ? { type: 'LabeledStatement', label: this.mention(breakable, ''), body } : body;
  }

  expect(shape: Shape, list: t.Statement[]): () => void {
    const outer = this.awaited.get(shape);
    const awaited: Awaited = { list, from: Infinity, isTried: this.leftFor !== undefined };
    this.awaited.set(shape, awaited);
    return () => {
      if (outer) this.awaited.set(shape, outer);
      else this.awaited.delete(shape);
      if (!this.broken.delete(awaited)) return;
      const body = list.splice(awaited.from);
      const only = body.length === 1 && /^(If|Try|Block|Switch)Statement$/.test(body[0].type) ? body[0] : block(body);
      const labelled: t.LabeledStatement = { type: 'LabeledStatement', label: this.mention(awaited, ''), body: only };
      list.push(labelled);
      // Blocks are numbered as they end, so a higher number leads further down.
      this.labels.delete(awaited.label!);
      this.labels.add(awaited.label!);
      this.noteIfFragile(labelled);
      for (const other of this.broken) if (other.list === list) other.from = Math.min(other.from, awaited.from);
    };
  }

  private noteIfFragile(labelled: t.LabeledStatement): void {
    const { becomesMachine, wrapsLoops } = this.lowering;
    const mayBeWrapped = wrapsLoops && this.enclosing.some(({ continueTo }) => continueTo);
    const nodes = mayBeWrapped || becomesMachine ? nodesIn([labelled.body], this.nested) : [];
    if (!mayBeWrapped && !nodes.some((node) => isLoop(node) || node.type === 'SwitchStatement')) return;
    this.fragile.push(labelled);
    for (const node of nodes) {
      const target = this.bare.get(node);
      if (target && this.enclosing.includes(target))
        (node as t.BreakStatement).label ??= this.mention(target, stemOf(target));
    }
  }

  private jump(type: 'BreakStatement' | 'ContinueStatement', target: Breakable, needsLabel: boolean): t.Statement {
    const node: t.Statement = { type, label: needsLabel ? this.mention(target, stemOf(target)) : null };
    if (!needsLabel) this.bare.set(node, target);
    return node;
  }

  /**
   * Rollup reads a `try` block once, and of its jumps remembers only the labelled ones that come before any other
   * label. It may then delete the code that the rest lead to, so an `if (false) break done;` reminds it of each.
   */
  inTryBlock(write: () => t.Statement[]): t.Statement[] {
    if (this.leftFor) return write();
    const leftFor = (this.leftFor = new Set<Target>());
    const statements = write();
    this.leftFor = undefined;
    if (leftFor.size === 0) return statements;
    const remembered = jumpsBeforeAnyLabel(statements);
    const forgotten = [...leftFor].filter(({ label }) => !label!.mentions.some((node) => remembered.has(node)));
    const reminders = forgotten.map((target): t.Statement => ({
      type: 'IfStatement',
      test: { type: 'BooleanLiteral', value: false },
      consequent: { type: 'BreakStatement', label: this.mention(target, '') },
    }));
    return [...reminders, ...statements];
  }

  /** Notes a `break` to it, and returns whether that leaves a `try` block. */
  private leavesTryFor(target: Target): boolean {
    if (!target.isTried) this.leftFor?.add(target);
    return this.leftFor?.has(target) ?? false;
  }

  /** Within a finalizer `RESUME` is its own end, so a `break` that ends an outer finalizer no longer leads there. */
  inFinalizer(list: t.Statement[], write: () => void): void {
    const hidden = this.enclosing.filter(({ breakTo }) => breakTo === RESUME);
    for (const breakable of hidden) breakable.breakTo = undefined;
    const arrive = this.expect(RESUME, list);
    write();
    arrive();
    for (const breakable of hidden) breakable.breakTo = RESUME;
  }

  /** Whether a jump there needs no label. */
  isBare(target: Shape): boolean {
    const innermostLoop = this.enclosing.findLast(({ continueTo }) => continueTo);
    return target === EXIT || this.enclosing.at(-1)?.breakTo === target || innermostLoop?.continueTo === target;
  }

  /** With `labelled`, the jump will stand inside statements that we do not see. */
  to(target: Shape, labelled = false): t.Statement {
    const { enclosing } = this;
    const innermost = enclosing.at(-1);
    if (target === EXIT && (labelled || innermost?.breakTo !== EXIT || innermost.continueTo))
      return { type: 'ReturnStatement' };
    let passedLoop = labelled;
    for (let index = enclosing.length - 1; index >= 0; index--) {
      const breakable = enclosing[index];
      if (breakable.continueTo === target) return this.jump('ContinueStatement', breakable, passedLoop);
      if (breakable.breakTo === target) {
        const needsLabel =
          (!breakable.continueTo && this.leavesTryFor(breakable)) || labelled || breakable !== innermost;
        return this.jump('BreakStatement', breakable, needsLabel);
      }
      passedLoop ||= breakable.continueTo !== undefined;
    }
    const awaited = this.awaited.get(target);
    if (!awaited) throw new Unwritable('a jump has no structured form');
    awaited.from = Math.min(awaited.from, awaited.list.length);
    this.broken.add(awaited);
    this.leavesTryFor(awaited);
    return { type: 'BreakStatement', label: this.mention(awaited, 'done') };
  }
}
