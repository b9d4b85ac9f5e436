/**
 * To reach ES5, TypeScript and swc turn a generator or an async function into a state machine, and the body of a loop
 * with closures into a function. There they lose track of a labelled block, and of a `var` that outlives its place.
 */
import type * as t from '@babel/types';
import type { FunctionIr, Variable } from '../ir/types';
import { holdsModule } from '../scope/loads';
import { isInLoop } from '../scope/sites';
import { isLoop } from '../scope/syntax';
import { isCapturedEachTurn } from './captured-copies';
import type { EmitContext } from './context';
import { namesIn } from './heads';
import { assign, bodyOf, declaration, name, sequence, statement } from './nodes';
import { nodesIn } from './walk';

export interface Lowering {
  becomesMachine: boolean;
  wrapsLoops: boolean;
}

/** A function that is declared in a loop is a new variable at each turn too. */
const isFunctionOfLoop = ({ binding }: Variable): boolean =>
  binding !== undefined &&
  binding.functions.some(({ site }) => isInLoop(site.parent!)) &&
  binding.references.some(({ scope }) => scope.unit !== binding.scope.unit);

export const loweringOf = ({ unit, own }: FunctionIr): Lowering => ({
  becomesMachine: Boolean(unit.node.async || unit.node.generator),
  wrapsLoops: [...own.values()].some((variable) => isCapturedEachTurn(variable) || isFunctionOfLoop(variable)),
});

/** `done: do { … } while (false)`. Every jump in it that leads further out has a label by now. */
export function writeAsLoop(labelled: t.LabeledStatement): void {
  labelled.body = {
    type: 'DoWhileStatement',
    body: bodyOf([labelled.body]),
    test: { type: 'BooleanLiteral', value: false },
  };
}

const isVarDeclaration = (node: t.Node | null | undefined): node is t.VariableDeclaration =>
  node?.type === 'VariableDeclaration' && node.kind === 'var' && !node.declare;

const namesOf = ({ declarations }: t.VariableDeclaration): t.Identifier[] =>
  declarations.flatMap(({ id }) => namesIn(id)!);

/** Declares at the top each `var` that lowering would shut in, and leaves an assignment in its place where it can. */
export function liftVars({ fn, nested, variableOf }: EmitContext, body: t.BlockStatement): void {
  const lowering = loweringOf(fn);
  if (!lowering.becomesMachine && !lowering.wrapsLoops) return;
  const all = nodesIn([body], nested);
  const lifted = new Set<string>();
  const isPinned = (part: t.Identifier): boolean => variableOf.get(part)?.pinned !== false;
  function isFollowedByBundlers(part: t.Identifier): boolean {
    const binding = variableOf.get(part)?.binding;
    return binding !== undefined && holdsModule(fn.world.scopes, binding);
  }
  const canAssign = (node: t.Node | null | undefined): node is t.VariableDeclaration =>
    isVarDeclaration(node) && node.declarations.every(({ init }) => init) && !namesOf(node).some(isFollowedByBundlers);
  function targetOf({ id }: t.VariableDeclarator): t.Identifier {
    return Object.assign(id, { typeAnnotation: null }) as t.Identifier;
  }
  const assignments = ({ declarations }: t.VariableDeclaration): t.Expression =>
    sequence(declarations.map((declarator) => assign(targetOf(declarator), declarator.init!)));
  const withoutVar = (node: t.Statement): t.Statement =>
    canAssign(node) ? { ...statement(assignments(node)), loc: node.loc, leadingComments: node.leadingComments } : node;
  function liftHead(loop: t.ForXStatement, head: t.VariableDeclaration): void {
    const [declarator] = head.declarations;
    // For a pattern that a `for-in` assigns, swc uses a variable that it does not declare.
    const isTakenApart = loop.type === 'ForInStatement' && declarator.id.type !== 'Identifier';
    if (!declarator.init && !(isTakenApart && namesOf(head).every(isPinned))) loop.left = targetOf(declarator);
  }
  function liftFrom(node: t.Node): void {
    if (node.type === 'BlockStatement') node.body = node.body.map(withoutVar);
    else if (node.type === 'SwitchCase') node.consequent = node.consequent.map(withoutVar);
    else if (node.type === 'ForStatement' && canAssign(node.init)) node.init = assignments(node.init);
    else if (isLoop(node) && 'left' in node && isVarDeclaration(node.left)) liftHead(node, node.left);
  }
  const note = (node: t.VariableDeclaration): void => namesOf(node).forEach((part) => lifted.add(part.name));
  const mentionsIn = (nodes: readonly t.Node[], text: string): number =>
    nodes.filter((node) => variableOf.has(node) && (node as t.Identifier).name === text).length;

  for (const loop of all.filter(isLoop)) {
    const inside = nodesIn([loop], nested);
    const isWrapped = lowering.wrapsLoops && inside.some((node) => nested.has(node));
    if (isWrapped) {
      const code = nodesIn([loop.body], nested).filter((node) => !nested.has(node));
      code.filter(isVarDeclaration).forEach(note);
      code.forEach(liftFrom);
    }
    if (!(isWrapped || lowering.becomesMachine) || !('left' in loop) || !isVarDeclaration(loop.left)) continue;
    // A closure may mention a pinned one.
    const outlivesLoop = (part: t.Identifier): boolean =>
      isPinned(part) || mentionsIn(all, part.name) > mentionsIn(inside, part.name);
    if (!namesOf(loop.left).some(outlivesLoop)) continue;
    note(loop.left);
    liftFrom(loop);
  }
  if (lifted.size > 0) body.body.unshift(declaration('var', ...[...lifted].map((text): [t.Node] => [name(text)])));
}
