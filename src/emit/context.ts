/** What the stages of the writer share while they write one function. */
import { cloneNode, COMMENT_KEYS } from '@babel/types';
import type * as t from '@babel/types';
import { addTemporary } from '../ir/build';
import { countMentions, forEachOperation, fragmentOf, isSynthetic } from '../ir/operations';
import type { Fragment, FunctionIr, Operand, Operation, Variable } from '../ir/types';
import { isAnonymousDefinition, runtimeKeys } from '../scope/syntax';
import { isInDynamicScope, type FileScopes } from '../scope/types';
import { literal } from './nodes';

/** Thrown for a graph that has no structured form. The pipeline then tries the function with fewer passes. */
export class Unwritable extends Error {
  constructor(
    message: string,
    /** Whether the cause is a stated limit, and no fault of ours. */
    readonly isLimit = false,
  ) {
    super(message);
  }
}

export class EmitContext {
  /** The variable of each identifier written so far. Names are chosen last. */
  readonly variableOf = new Map<t.Node, Variable>();
  /** The name that each anonymous function or class must end up with; undefined where it must have none. */
  readonly expectedNames = new Map<t.Node, string | undefined>();
  /** Nested functions and classes, which are reused as they are and not looked into. */
  readonly nested = new Set<t.Node>();
  /** The pinned variables that each block statement declares. */
  readonly scopes = new Map<t.Node, readonly Variable[]>();
  /** Statements that came from the head of a `for`, and statements that declare for themselves. */
  readonly initialisers = new Set<t.Node>();
  readonly declarations = new Set<t.Node>();
  /** Labels of statements that are kept as written, which new labels must avoid. */
  readonly keptLabels = new Set<string>();
  readonly defs: number[];
  readonly uses: number[];
  /** The function's own comments that no copy of kept syntax has taken yet. */
  private readonly freeComments: Set<t.Comment>;

  constructor(
    readonly fn: FunctionIr,
    private readonly file: FileScopes,
    comments: Iterable<t.Comment>,
  ) {
    this.freeComments = new Set(comments);
    ({ defs: this.defs, uses: this.uses } = countMentions(fn));
    // Kept syntax lists a register once, however often it names it.
    forEachOperation(fn, (operation) => {
      const listed = new Set<Variable>();
      fragmentOf(operation)?.names.forEach((variable) => {
        if (listed.has(variable)) this.uses[variable.id]++;
        listed.add(variable);
      });
    });
  }

  /** Whether the variable only carries one value to one place, and so can give way to its expression. */
  isConduit(operand: Operand | undefined): boolean {
    if (operand?.kind !== 'variable' || !isSynthetic(operand)) return false;
    return this.defs[operand.id] === 1 && this.uses[operand.id] === 1;
  }

  temporary(uses: number): Variable {
    const variable = addTemporary(this.fn);
    this.defs[variable.id] = 1;
    this.uses[variable.id] = uses;
    return variable;
  }

  identifier(variable: Variable): t.Identifier {
    const node: t.Identifier = { type: 'Identifier', name: variable.name };
    this.variableOf.set(node, variable);
    return node;
  }

  operand(operand: Operand): t.Expression {
    if (operand.kind === 'constant') return literal(operand.value, (name) => this.seesGlobal(name));
    return operand === this.fn.outerRegisters.get('this') ? { type: 'ThisExpression' } : this.identifier(operand);
  }

  /** Whether the source used this global and nothing hides it, so that the output can spell it the same way. */
  private seesGlobal(name: string): boolean {
    const { unit } = this.fn;
    if (!unit.globals.has(name) || unit.scopes.some((scope) => scope.bindings.has(name))) return false;
    return !isInDynamicScope(unit.outerScope);
  }

  /** A nested function or class: itself the first time, and a copy after that. */
  place<Node extends t.Node>(node: Node): Node {
    const placed = this.nested.has(node) ? cloneNode(node) : node;
    this.nested.add(placed);
    return placed;
  }

  named<Node extends t.Node>(node: Node, name: string | undefined): Node {
    if (isAnonymousDefinition(node)) this.expectedNames.set(node, name);
    return node;
  }

  /** A copy of kept syntax, with our own identifiers in it. `replace` may stand in for any node. */
  copy<Node extends t.Node>(fragment: Fragment, replace?: (node: t.Node) => t.Node | undefined): Node {
    // Babel prints each comment object once, but every copy needs its annotations, and so does an inlined function itself.
    const comments = new Map<t.Comment, t.Comment>();
    const commentFor = (comment: t.Comment): t.Comment => {
      if (!comments.has(comment)) comments.set(comment, this.freeComments.delete(comment) ? comment : { ...comment });
      return comments.get(comment)!;
    };
    const copyOf = (node: t.Node): t.Node => {
      const replacement = replace?.(node);
      if (replacement) return replacement;
      // An annotated statement's expression arrives as a shallow copy, which `unitOf` does not know.
      if (this.file.unitOf.has(node) || /^(Function|ArrowFunction|Class)Expression$/.test(node.type))
        return this.place(node);
      const result = { ...node } as unknown as Record<string, unknown>;
      for (const key of runtimeKeys(node)) {
        const child = result[key] as t.Node | (t.Node | null)[] | null | undefined;
        if (child) result[key] = Array.isArray(child) ? child.map((item) => item && copyOf(item)) : copyOf(child);
      }
      const copied = result as unknown as t.Node;
      for (const key of COMMENT_KEYS) if (node[key]) copied[key] = node[key].map(commentFor);
      const variable = fragment.names.get(node);
      if (variable) this.variableOf.set(copied, variable);
      if (copied.type === 'LabeledStatement') this.keptLabels.add(copied.label.name);
      return copied;
    };
    return copyOf(fragment.node) as Node;
  }
}

/** What each access to a property was in the source. */
export const sourceOfMember = new WeakMap<t.Node, t.Node | undefined>();

/** Gives a new node the position of the source that it stands for, and its new parts too: engines report errors at either. */
export function locate<Node extends t.Node>(node: Node, { node: source }: Pick<Operation, 'node'>): Node {
  node.loc ??= source?.loc;
  if (node.type === 'MemberExpression' && !sourceOfMember.has(node)) sourceOfMember.set(node, source);
  if (node.type === 'AssignmentExpression' && source?.type === 'MemberExpression') locate(node.left, { node: source });
  if (node.type === 'UpdateExpression' && source?.type === 'MemberExpression') locate(node.argument, { node: source });
  if (node.type !== source?.type.replace('Optional', '')) return node;
  const [parts, originals] = [node, source] as unknown as Record<string, t.Node | undefined>[];
  for (const key of ['object', 'property', 'left', 'right', 'callee', 'argument']) {
    const part = parts[key];
    if (part) part.loc ??= originals[key]?.loc;
  }
  return node;
}
