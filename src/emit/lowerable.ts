/**
 * To reach ES5, TypeScript and swc turn a generator or an async function into a state machine, and the body of a loop
 * with closures into a function. There they lose track of a labelled block, and of a `var` that outlives its place.
 */
import type * as t from '@babel/types';
import type { FunctionIr, Variable } from '../ir/types';
import { isLoop } from '../scope/syntax';
import { isCapturedEachTurn } from './captured-copies';
import type { EmitContext } from './context';
import { isVar, namesIn } from './heads';
import { assign, bodyOf, declaration, name, sequence, statement } from './nodes';
import { nodesIn } from './walk';

export interface Lowering {
  becomesMachine: boolean;
  wrapsLoops: boolean;
}

export const loweringOf = ({ unit, own }: FunctionIr): Lowering => ({
  becomesMachine: Boolean(unit.node.async || unit.node.generator),
  wrapsLoops: [...own.values()].some(isCapturedEachTurn),
});

/** `done: do { … } while (false)`. Every jump in it that leads further out has a label by now. */
export function writeAsLoop(labelled: t.LabeledStatement): void {
  labelled.body = {
    type: 'DoWhileStatement',
    body: bodyOf([labelled.body]),
    test: { type: 'BooleanLiteral', value: false },
  };
}

export function liftVars({ fn, nested, variableOf }: EmitContext, body: t.BlockStatement): void {
  const lowering = loweringOf(fn);
  if (!lowering.becomesMachine && !lowering.wrapsLoops) return;
  const all = nodesIn([body], nested);
  const lifted = new Set<string>();
  const namesOf = ({ declarations }: t.VariableDeclaration): t.Identifier[] =>
    declarations.flatMap(({ id }) => namesIn(id)!);
  const declaresOnly =
    (suits: (variable: Variable) => boolean) =>
    (node: t.Node | null | undefined): node is t.VariableDeclaration =>
      node?.type === 'VariableDeclaration' &&
      node.kind === 'var' &&
      namesOf(node).every((part) => variableOf.has(part) && suits(variableOf.get(part)!));
  const isOurs = declaresOnly(({ pinned }) => !pinned);
  // A captured `var` is moved into a loop's head too.
  const isOurHead = declaresOnly(isVar);
  function lift(node: t.VariableDeclaration): t.VariableDeclarator[] {
    for (const part of namesOf(node)) lifted.add(part.name);
    for (const { id } of node.declarations) Object.assign(id, { typeAnnotation: null });
    return node.declarations;
  }
  const assignments = (node: t.VariableDeclaration): t.Expression =>
    sequence(lift(node).map(({ id, init }) => assign(id, init!)));
  const withoutVar = (node: t.Statement): t.Statement =>
    isOurs(node) ? { ...statement(assignments(node)), loc: node.loc, leadingComments: node.leadingComments } : node;
  function liftFrom(node: t.Node): void {
    if (node.type === 'BlockStatement') node.body = node.body.map(withoutVar);
    else if (node.type === 'SwitchCase') node.consequent = node.consequent.map(withoutVar);
    else if (node.type === 'ForStatement' && isOurs(node.init)) node.init = assignments(node.init);
    else if (isLoop(node) && 'left' in node && isOurHead(node.left)) node.left = lift(node.left)[0].id as t.Identifier;
  }
  const mentionsIn = (nodes: readonly t.Node[], text: string): number =>
    nodes.filter((node) => variableOf.has(node) && (node as t.Identifier).name === text).length;

  for (const loop of all.filter(isLoop)) {
    const inside = nodesIn([loop], nested);
    const isWrapped = lowering.wrapsLoops && inside.some((node) => nested.has(node));
    if (isWrapped) nodesIn([loop.body], nested).forEach((node) => nested.has(node) || liftFrom(node));
    if (!(isWrapped || lowering.becomesMachine) || !('left' in loop) || !isOurHead(loop.left)) continue;
    if (namesOf(loop.left).some((part) => mentionsIn(all, part.name) > mentionsIn(inside, part.name))) liftFrom(loop);
  }
  if (lifted.size > 0) body.body.unshift(declaration('var', ...[...lifted].map((text): [t.Node] => [name(text)])));
}
