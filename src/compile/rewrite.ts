/** Writes compiled functions back, and keeps track of the outer names that the output mentions. */
import type * as t from '@babel/types';
import { sizeOfTree } from '../analysis/size';
import { emitFunction } from '../emit';
import type { Sharing } from '../emit/slots';
import { forEachOperation, fragmentOf } from '../ir/operations';
import type { FunctionIr, Operation, Variable } from '../ir/types';
import { privateBindingOf } from '../scope/helpers';
import { unwrap } from '../scope/syntax';
import { isFunctionUnit, type Binding, type FileScopes, type FunctionUnit, type Unit } from '../scope/types';

type Body = FunctionUnit['body'];

export function setBody({ node }: FunctionUnit, body: Body): void {
  node.body = body;
  if (node.type === 'ArrowFunctionExpression') node.expression = body.type !== 'BlockStatement';
}

/** An annotated function is kept as written, and so is no `closure`. */
function functionMadeBy(operation: Operation, { unitOf }: FileScopes): FunctionUnit | undefined {
  if (operation.op === 'closure') return operation.unit;
  const unit = operation.op === 'opaque' ? unitOf.get(unwrap(operation.fragment.node)) : undefined;
  return unit && isFunctionUnit(unit) ? unit : undefined;
}

function namedVariables(fn: FunctionIr): Set<Variable> {
  const variables = new Set<Variable>();
  const made = new Set<Binding>();
  forEachOperation(fn, (operation) => {
    for (const arg of operation.args) if (arg.kind === 'variable') variables.add(arg);
    // A helper that is made into another variable than its own is in use under that name, and one whose
    // variable is free, or whose definition has been copied, shares its declaration.
    const helper = functionMadeBy(operation, fn.world.scopes);
    const own = helper && privateBindingOf(helper)?.binding;
    if (own && (operation.dest?.binding !== own || !operation.dest.pinned || made.has(own)) && fn.own.has(own))
      variables.add(fn.own.get(own)!);
    if (own) made.add(own);
    if ('cell' in operation) variables.add(operation.cell);
    fragmentOf(operation)?.names.forEach((variable) => variables.add(variable));
  });
  return variables;
}

export class Rewriter {
  /** The bindings that each rewritten function's own code reads or writes, in any version of it that may be in the output. */
  readonly mentions = new Map<Unit, Set<Binding>>();
  /** The outer names that inlining has brought into a function or those inside it. */
  private readonly gained = new Map<Unit, Set<string>>();

  constructor(private readonly scopes: FileScopes) {}

  /** Replaces the function's body, and returns the bytes that it has grown. Inner functions must be written first. */
  write(fn: FunctionIr, sharing: Sharing | undefined): number {
    const { scopes } = this;
    const { unit } = fn;
    const mentioned = new Set(this.mentions.get(unit));
    for (const { binding, name, role } of namedVariables(fn)) {
      if (binding) mentioned.add(binding).add(binding.aliasOf ?? binding);
      if (role !== 'outer') continue;
      // A variable that we add to an outer function is not among that function's own.
      const home = binding?.scope.bindings.get(name) === binding ? binding?.scope.unit : binding!.scope.unit.parent;
      for (let outer: Unit | undefined = unit; outer && outer !== home; outer = outer.parent) {
        this.gained.set(outer, (this.gained.get(outer) ?? new Set<string>()).add(name));
      }
    }
    const outerNames = new Set([...unit.globals, ...(this.gained.get(unit) ?? [])]);
    for (const { name } of unit.captures) outerNames.add(name);
    if (unit.node.type === 'FunctionExpression' && unit.node.id && unit.children.length > 0)
      outerNames.add(unit.node.id.name);
    const comments = new Set<t.Comment>();
    const isNested = (node: t.Node): boolean => 'body' in node && scopes.unitOf.has(node);
    const before = sizeOfTree(unit.body, (node) => {
      for (const list of [node.leadingComments, node.innerComments, node.trailingComments])
        list?.forEach((comment) => comments.add(comment));
      return isNested(node);
    });
    const body = emitFunction(fn, { scopes, outerNames, comments: [...comments], sharing });
    setBody(unit, body);
    this.mentions.set(unit, mentioned);
    return sizeOfTree(body, isNested) - before;
  }

  restore(unit: FunctionUnit): void {
    setBody(unit, unit.body);
    const mentioned = this.mentions.get(unit);
    for (const { binding } of unit.references) if (binding) mentioned?.add(binding);
  }
}
