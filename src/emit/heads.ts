/** Moves the statement that names a loop's item or a caught exception back into the loop's head or the clause. */
import type * as t from '@babel/types';
import type { Variable } from '../ir/types';
import { forEachChild } from '../scope/syntax';
import type { EmitContext } from './context';
import { declaration } from './nodes';

/** The names that a target assigns, or undefined if it assigns a property too. */
export function namesIn(target: t.Node): t.Identifier[] | undefined {
  const parts = (nodes: (t.Node | null)[]): t.Identifier[] | undefined => {
    const lists = nodes.map((node) => (node ? namesIn(node) : []));
    return lists.includes(undefined) ? undefined : (lists.flat() as t.Identifier[]);
  };
  switch (target.type) {
    case 'Identifier':
      return [target];
    case 'ArrayPattern':
      return parts(target.elements);
    case 'ObjectPattern':
      return parts(target.properties);
    case 'ObjectProperty':
      return namesIn(target.value);
    case 'AssignmentPattern':
      return namesIn(target.left);
    case 'RestElement':
      return namesIn(target.argument);
    default:
      return undefined;
  }
}

/** Whether the variable is declared by a `var` of this function. */
export const isVar = ({ pinned, role, binding }: Variable): boolean =>
  !pinned || (role !== 'outer' && binding?.kind === 'var');

/** A `catch` may yet take its parameter into its head, and a `var` of that name would clash with it. */
export const isDeclarable = (variable: Variable): boolean => isVar(variable) && variable.binding?.kind !== 'catch';

interface Head {
  target: t.Node;
  variables: Variable[];
  /** Whether the variables are those of the body's scope, and have been taken out of it. */
  ownsScope: boolean;
}

/** Removes the body's first statement if it only passes `item` on to names that `suits`, or to those of the body's scope. */
function takeHead(
  context: EmitContext,
  body: t.BlockStatement,
  item: Variable,
  suits: (variable: Variable) => boolean,
): Head | undefined {
  const [first] = body.body;
  if (!context.isConduit(item) || first?.type !== 'ExpressionStatement') return undefined;
  const { expression } = first;
  if (expression.type !== 'AssignmentExpression' || expression.operator !== '=') return undefined;
  const variables = namesIn(expression.left)?.map((node) => context.variableOf.get(node)!);
  if (context.variableOf.get(expression.right) !== item || !variables?.length) return undefined;
  const scope = context.scopes.get(body) ?? [];
  const ownsScope = variables.every((variable) => variable.pinned && scope.includes(variable));
  if (!ownsScope && !variables.every(suits)) return undefined;
  if (ownsScope)
    context.scopes.set(
      body,
      scope.filter((variable) => !variables.includes(variable)),
    );
  body.body.shift();
  return { target: expression.left, variables, ownsScope };
}

function mentions(node: t.Node, text: string): boolean {
  let found = (node.type === 'Identifier' || node.type === 'JSXIdentifier') && node.name === text;
  if (node.type === 'MemberExpression' && !node.computed) return mentions(node.object, text);
  if (node.type === 'BreakStatement' || node.type === 'ContinueStatement') return false;
  forEachChild(node, (child) => void (found ||= mentions(child, text)));
  return found;
}

export function loopHead(
  context: EmitContext,
  body: t.BlockStatement,
  item: Variable,
  subject: t.Node,
): t.VariableDeclaration {
  // The names in the head are in their dead zone while the subject is evaluated.
  const hidesName = context.scopes.get(body)?.some(({ name }) => mentions(subject, name));
  const head = hidesName ? undefined : takeHead(context, body, item, isDeclarable);
  if (!head?.ownsScope) return declaration('var', [head?.target ?? context.identifier(item)]);
  return declaration(head.variables[0].binding!.kind === 'const' ? 'const' : 'let', [head.target]);
}

/** Moves what follows the scope of a clause's parameter into it, so that the scope can be the clause's body. */
export function withRestInside(context: EmitContext, statements: t.Statement[]): t.Statement[] {
  const [scope, ...rest] = statements;
  if (scope?.type !== 'BlockStatement') return statements;
  const isHarmless = ({ binding, name }: Variable): boolean =>
    binding?.kind === 'catch' && !rest.some((statement) => mentions(statement, name));
  if (!context.scopes.get(scope)?.every(isHarmless)) return statements;
  scope.body.push(...rest);
  return [scope];
}

/** Only the clause's own parameter can go into its head, where it would hide any other variable. */
export function catchParameter(
  context: EmitContext,
  body: t.BlockStatement,
  exception: Variable,
  source: t.Node | undefined,
): t.Identifier {
  const isOwn = ({ pinned, binding }: Variable): boolean =>
    !pinned && binding?.kind === 'catch' && source?.type === 'TryStatement' && binding.scope.node === source.handler;
  const head = takeHead(context, body, exception, isOwn);
  return (head?.target as t.Identifier | undefined) ?? context.identifier(exception);
}
