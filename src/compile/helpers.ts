/** Drops the private helpers that inlining has left with no use. */
import type * as t from '@babel/types';
import { commentsOn, isAnnotation, isLasting, isLegalComment } from '../scope/comments';
import { privateBindingOf } from '../scope/helpers';
import { forEachChild, unwrap } from '../scope/syntax';
import type { Binding, FileScopes, FunctionUnit, Reference, Unit } from '../scope/types';

/** Of the `inlined` functions, those that no remaining code mentions. */
export function findUnusedHelpers(
  inlined: Iterable<FunctionUnit>,
  mentions: ReadonlyMap<Unit, ReadonlySet<Binding>>,
): Set<FunctionUnit> {
  const helpers = new Map<Binding, FunctionUnit>();
  for (const unit of inlined) {
    const binding = privateBindingOf(unit)?.binding;
    if (binding) helpers.set(binding, unit);
  }
  const unused = new Set<Unit>(helpers.values());
  // Only functions with no closures are inlined, so a mention in a helper is in that very unit.
  const users = new Map<Unit, Binding[]>();
  const note = (user: Unit, binding: Binding): void =>
    void (users.get(user)?.push(binding) ?? users.set(user, [binding]));
  const isStillThere = ({ scope }: Reference): boolean =>
    !mentions.has(scope.unit) || (scope.kind === 'function' && isInParameters(scope.unit));
  for (const [binding, unit] of helpers)
    for (const use of privateBindingOf(unit)!.uses) if (isStillThere(use)) note(use.scope.unit, binding);
  for (const [user, bindings] of mentions)
    for (const binding of bindings) if (helpers.has(binding)) note(user, binding);
  const used = [...users.keys()].filter((user) => !unused.has(user));
  for (const user of used) {
    for (const binding of users.get(user) ?? [])
      if (unused.delete(helpers.get(binding)!)) used.push(helpers.get(binding)!);
  }
  return unused as Set<FunctionUnit>;
}

/** A parameter list is kept as written, and may hold calls if it has defaults. */
function isInParameters(unit: Unit): boolean {
  return (unit.node as t.Function).params.some(({ type }) => type !== 'Identifier');
}

export function removeHelpers(scopes: FileScopes, helpers: ReadonlySet<FunctionUnit>): void {
  const nodes = new Set<t.Node>([...helpers].map(({ node }) => node));
  const isKept = (statement: t.Statement): boolean => {
    if (statement.type !== 'VariableDeclaration') return !nodes.has(statement);
    const kept = statement.declarations.filter(({ init }) => !init || !nodes.has(unwrap(init)));
    if (kept.length === 0) return false;
    // An annotation before the keyword is that of the first declarator.
    if (kept[0] !== statement.declarations[0] && statement.leadingComments) {
      if (statement.leadingComments.some((comment) => isAnnotation(comment) && isLegalComment(comment))) return true;
      statement.leadingComments = statement.leadingComments.filter((comment) => !isAnnotation(comment));
    }
    statement.declarations = kept;
    return true;
  };
  const visit = (node: t.Node): void => {
    if (node.type === 'BlockStatement' || node.type === 'Program') node.body = withoutDropped(node.body, isKept);
    forEachChild(node, (child) => !scopes.unitOf.has(child) && !child.type.endsWith('Expression') && visit(child));
  };
  for (const owner of new Set([...helpers].map(({ parent }) => parent!))) visit(owner.node);
}

/** A statement's comments go with it, but for legal ones and pragmas, and those that also lead the next statement. */
function withoutDropped(statements: t.Statement[], isKept: (statement: t.Statement) => boolean): t.Statement[] {
  const kept: t.Statement[] = [];
  for (const [index, statement] of statements.entries()) {
    const next = statements[index + 1];
    // A string that came first would be a directive.
    const shieldsString =
      kept.length === 0 && next?.type === 'ExpressionStatement' && next.expression.type === 'StringLiteral';
    const legal = shieldsString || isKept(statement) ? undefined : (statement.leadingComments ?? []);
    const previous = kept.at(-1);
    if (!legal || hasLastingComment(statement)) kept.push(statement);
    else if (previous?.trailingComments)
      previous.trailingComments = previous.trailingComments.filter((comment) => !legal.includes(comment));
  }
  return kept;
}

function hasLastingComment(node: t.Node): boolean {
  let found = commentsOn(node).some(isLasting);
  forEachChild(node, (child) => void (found ||= hasLastingComment(child)));
  return found;
}
