/** Keeps annotations such as `#__PURE__` from coming to lead another node than their own. */
import type * as t from '@babel/types';
import { hasAnnotation, isAnnotation, isLegalComment } from '../scope/comments';
import { parenthesize } from './parentheses';
import { forEachKnownChild } from './survey';

/** For a tree in which nodes have been removed, moved or added. */
export function anchorAnnotations(program: t.Program, isUntouched?: (node: t.Node) => boolean): void {
  const pending: t.Node[] = [program];
  /** A licence is kept at the end of a block, where it leads nothing. */
  const lastStatements = new Set<t.Node | undefined>();
  const push = (child: t.Node): void => void pending.push(child);
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.type === 'BlockStatement') lastStatements.add(node.body.at(-1));
    // Babel hangs a comment on the node before it too, and prints it there, whatever now comes next.
    if (node.trailingComments?.some(isAnnotation)) {
      const isLast = lastStatements.has(node);
      node.trailingComments = node.trailingComments.filter(
        (comment) => !isAnnotation(comment) || (isLast && isLegalComment(comment)),
      );
    }
    if (isCall(node)) shieldCallee(node);
    if (!isUntouched?.(node)) forEachKnownChild(node, push);
  }
}

const isCall = ({ type }: t.Node): boolean =>
  type === 'CallExpression' || type === 'OptionalCallExpression' || type === 'TaggedTemplateExpression';

/** Printed before `make().run()`, the annotation of `make()` would be that of `run()`. */
function shieldCallee(call: t.Node): void {
  for (let user = call, head = headOf(user); head; user = head, head = headOf(user)) {
    if (hasAnnotation(head) && !head.extra?.parenthesized) return parenthesize(head, user);
    if (isCall(head)) return;
  }
}

function headOf(node: t.Node): t.Expression | undefined {
  if (node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression') return node.object;
  if (node.type === 'TaggedTemplateExpression') return node.tag;
  return isCall(node) ? ((node as t.CallExpression).callee as t.Expression) : undefined;
}
