/**
 * Turns a list of small instructions back into nested expressions. Finished pieces wait on a stack, and an operand
 * takes the piece on top if that computes it. Nothing is ever reordered, so no effects need to be known.
 */
import type * as t from '@babel/types';
import { isPostfix, sameOperand } from '../ir/operations';
import { spanChange } from '../ir/spans';
import type { Instruction, InstructionOf, Operand, Operation, Variable } from '../ir/types';
import { forEachChild } from '../scope/syntax';
import { locate, Unwritable, type EmitContext } from './context';
import { assignName, compoundForm, declare, expressionOf, member } from './instructions';
import { assign, sequence, statement, update } from './nodes';

type Expression = t.Expression;

/** A conditional expression made from several blocks. Only its first test's operand is still open. */
export interface Compound extends Pick<Operation, 'args' | 'dest' | 'node' | 'comments' | 'place'> {
  op: 'compound';
  writes: Variable[];
  build(first: Expression): Expression;
}

export type Item = Instruction | Compound;

/** One future statement. */
export interface Piece extends Pick<Operation, 'dest' | 'comments' | 'place'> {
  value: Expression | t.Statement;
  /** The registers that `value` assigns. */
  writes: Variable[];
  /** Set for `x++`, which assigns its `dest` by itself. */
  isStep?: boolean;
  opensSpan?: boolean;
  isDeclaration?: boolean;
}

/** An expression, with the registers that it assigns. */
export interface Nested {
  expression: Expression;
  writes: Variable[];
}

export function expressionOfPiece(context: EmitContext, { dest, value, isStep }: Piece): Expression {
  const expression = value as Expression;
  const isRead = dest && (context.uses[dest.id] > 0 || dest.role !== 'temporary');
  return isRead && !isStep ? assignName(context, context.identifier(dest), expression) : expression;
}

export function statementOfPiece(context: EmitContext, piece: Piece): t.Statement {
  let node = piece.value as t.Statement;
  if (!piece.isDeclaration) {
    const expression = expressionOfPiece(context, piece);
    // A string alone at the top of a function would be a directive.
    node = statement(expression.type === 'StringLiteral' ? { type: 'NullLiteral' } : expression);
  }
  if (piece.comments) node.leadingComments = piece.comments;
  if (piece.place === 'init') context.initialisers.add(node);
  return node;
}

const writesOf = (piece: Piece): Variable[] => (piece.dest ? [...piece.writes, piece.dest] : piece.writes);

function suspends(node: t.Node): boolean {
  let found = node.type === 'AwaitExpression' || node.type === 'YieldExpression';
  if (!('params' in node)) forEachChild(node, (child) => void (found ||= suspends(child)));
  return found;
}

export class Nester {
  readonly pieces: Piece[] = [];
  /** The comments and writes of the pieces that the operation in hand has taken. */
  comments: t.Comment[] | undefined;
  writes: Variable[] = [];

  constructor(private readonly context: EmitContext) {}

  addAll(items: readonly Item[]): this {
    for (let index = 0; index < items.length; index++) {
      this.comments = undefined;
      this.writes = [];
      if (this.addPostfix(items[index], items[index + 1])) index++;
      else this.add(items[index]);
    }
    this.comments = undefined;
    this.writes = [];
    return this;
  }

  /** The whole list as one expression, whose value is `result`. */
  finish(result: Operand | undefined): Nested {
    const last = result ? this.take([result]) : [];
    const parts = this.pieces.map((piece) => expressionOfPiece(this.context, piece));
    if (this.pieces.some((piece) => piece.opensSpan)) throw new Unwritable('a method call is cut in two');
    return { expression: sequence([...parts, ...last]), writes: [...this.pieces.flatMap(writesOf), ...this.writes] };
  }

  private push(item: Item, value: Piece['value'], more?: Partial<Piece>): void {
    const comments = item.comments ? [...(this.comments ?? []), ...item.comments] : this.comments;
    const opensSpan = item.op === 'load' && item.opens;
    this.pieces.push({
      dest: item.dest,
      value: locate(value, item),
      writes: this.writes,
      comments,
      place: item.place,
      opensSpan,
      ...more,
    });
  }

  private addPostfix(item: Item, next: Item | undefined): boolean {
    if (item.op !== 'convert' || next?.op !== 'step' || !isPostfix(item, next)) return false;
    this.context.uses[item.dest!.id]--;
    this.writes = [next.dest!];
    this.push(item, update(next.operator, false, this.context.identifier(next.dest!)));
    return true;
  }

  private add(item: Item): void {
    const { context } = this;
    if (item.op === 'compound') {
      const [first] = this.take(item.args);
      this.writes.push(...item.writes);
      this.push(item, item.build(first));
    } else if (item.op === 'step' && item.dest === item.args[0]) {
      this.push(item, update(item.operator, item.prefix, context.identifier(item.dest)), { isStep: true });
    } else if (item.op === 'declare') {
      const value = item.hasValue ? this.take(item.args.slice(-1))[0] : undefined;
      this.push(item, declare(context, item, value), { isDeclaration: true });
    } else if (item.op === 'store') this.addStore(item);
    else if (item.op !== 'function') {
      let { args } = item;
      if (item.op === 'opaque') args = [];
      if (item.op === 'unpack') args = args.slice(-1);
      this.push(item, expressionOf(context, item, this.take(args, item)));
    }
  }

  /** `o.p = o.p + v` is `o.p += v`, which reads `o` once. */
  private addStore(item: InstructionOf<'store'>): void {
    const { context, pieces } = this;
    const [object, key, value] = item.args;
    const top = pieces.at(-1);
    const isSameProperty = (left: t.Node): boolean => {
      if (left.type !== 'MemberExpression') return false;
      if (item.hasPureKey && left.computed)
        return context.variableOf.get(left.object) === object && context.variableOf.get(left.property) === key;
      if (key.kind !== 'constant' || item.style === 'computed' || left.computed) return false;
      const spelled =
        left.property.type === 'PrivateName' ? `#${left.property.id.name}` : (left.property as t.Identifier).name;
      const isThis = left.object.type === 'ThisExpression' && object === context.fn.outerRegisters.get('this');
      return spelled === key.value && (isThis || context.variableOf.get(left.object) === object);
    };
    const mayTake =
      top?.dest === value && context.isConduit(value) && !top.writes.some((one) => one === object || one === key);
    const compound = mayTake ? compoundForm(top.value as Expression, isSameProperty) : undefined;
    if (!compound) return this.push(item, expressionOf(context, item, this.take(item.args, item)));
    top!.value = compound.right;
    for (const part of [object, key]) if (part.kind === 'variable') context.uses[part.id]--;
    // Taken apart, since the load comes between them: nothing that ran before it may go in front of the right side.
    const [right] = this.take([value]);
    const [target, property] = this.take([object, key], item);
    this.push(item, assign(locate(member(target, property, item.style), item), right, `${compound.operator}=`));
  }

  /** The expressions of `args`, with every piece nested in that can be. The load that opens a span must be. */
  take(args: readonly Operand[], item?: Instruction): Expression[] {
    const closesSpan = item !== undefined && spanChange(item) < 0;
    // The name in `o.p` is no place for an expression.
    const afterFirst = item && 'style' in item && item.style !== 'computed' ? 2 : 1;
    const { context, pieces } = this;
    const { async, generator } = context.fn.unit.node;
    const maySuspend = (async || generator) && item !== undefined && 'style' in item;
    const expressions = new Array<Expression>(args.length);
    for (let index = args.length - 1; index >= 0; index--) {
      const arg = args[index];
      const isForced = closesSpan && index === 0;
      const next = index === 0 ? afterFirst : index + 1;
      // The regenerator of Babel 7.25 evaluates a property's object and key after a suspension to their right.
      const isOvertaken = maySuspend && !isForced && expressions.slice(index + 1).some(suspends);
      const from =
        arg.kind === 'variable' && !isOvertaken ? this.findPiece(args, index, next < args.length, isForced) : -1;
      if (from < 0) {
        if (isForced) throw new Unwritable('a method call is cut in two');
        expressions[index] = context.operand(arg);
        continue;
      }
      const [piece, ...between] = pieces.splice(from);
      const isConduit = context.isConduit(arg) && !piece.isStep;
      if (piece.isStep) (piece.value as t.UpdateExpression).prefix = true;
      expressions[index] = isConduit ? (piece.value as Expression) : expressionOfPiece(context, piece);
      for (const written of isConduit ? piece.writes : writesOf(piece)) this.writes.push(written);
      if (piece.comments) this.comments = [...piece.comments, ...(this.comments ?? [])];
      if (between.length === 0) continue;
      expressions[next] = sequence([...between.map((other) => expressionOfPiece(context, other)), expressions[next]]);
      for (const other of between) this.writes.push(...writesOf(other));
    }
    return expressions;
  }

  /**
   * Where the piece that computes `args[index]` is, if it can be nested. Pieces above it, such as the `x = 1` of
   * `f(a.b, (x = 1, y))`, must be able to go in front of the next operand.
   */
  private findPiece(args: readonly Operand[], index: number, hasNext: boolean, isForced: boolean): number {
    const { context, pieces } = this;
    const arg = args[index] as Variable;
    const isConduit = context.isConduit(arg);
    // Operands further left are read before what is nested here, and so must not be assigned by it.
    const isReadEarlier = (variable: Variable): boolean =>
      args.some((other, at) => at < index && sameOperand(other, variable));
    for (let at = pieces.length - 1; at >= 0; at--) {
      const piece = pieces[at];
      if (piece.isDeclaration || piece.writes.some(isReadEarlier)) return -1;
      if (piece.dest === arg) return isConduit || (piece.place === 'embedded' && !isReadEarlier(arg)) ? at : -1;
      const mayPass = isConduit && hasNext && !piece.opensSpan && (isForced || piece.place === 'embedded');
      if (!mayPass || (piece.dest && isReadEarlier(piece.dest))) return -1;
    }
    return -1;
  }
}
