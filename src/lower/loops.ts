/** Lowers the five kinds of loop. */
import type * as t from '@babel/types';
import { addTemporary, addVariable, copy } from '../ir/build';
import type { Block, Variable } from '../ir/types';
import { isWithin } from '../scope/sites';
import type { Scope } from '../scope/types';
import { lowerBinding } from './assignments';
import type { Builder } from './builder';
import { lowerTest } from './conditions';
import { bind, inScope, lowerDeclaration } from './declarations';
import { lowerEffect, lowerValue } from './expressions';
import { lowerVerbatim } from './jumps';
import { lowerStatement } from './statements';

type Labels = readonly string[];

export function lowerLoop(builder: Builder, node: t.Loop, labels: Labels): void {
  if (node.type === 'ForInStatement' || node.type === 'ForOfStatement') lowerForEach(builder, node, labels);
  else if (node.type === 'ForStatement') lowerFor(builder, node, labels);
  else if (node.type === 'WhileStatement')
    lowerTestFirst(builder, node, labels, () => lowerStatement(builder, node.body));
  else lowerDoWhile(builder, node, labels);
}

function inLoop(
  builder: Builder,
  labels: Labels,
  breakTo: Block,
  continueTo: Block,
  fill: () => void,
  ownRegions = 0,
): void {
  const continueDepth = builder.regions.length;
  const breakDepth = continueDepth - ownRegions;
  builder.jumpTargets.push({ labels, takesBareBreak: true, breakTo, breakDepth, continueTo, continueDepth });
  builder.loopDepth++;
  fill();
  builder.loopDepth--;
  builder.jumpTargets.pop();
  builder.jumpTo(continueTo, continueTo);
}

function lowerTestFirst(
  builder: Builder,
  node: t.WhileStatement | t.ForStatement,
  labels: Labels,
  lowerBody: () => void,
): void {
  const [header, body, latch, after] = [
    builder.newBlock(),
    builder.newBlock(node.body),
    builder.newBlock(),
    builder.newBlock(),
  ];
  builder.jumpTo(header, header);
  if (node.test) lowerTest(builder, node.test, body, after, 'guard');
  else builder.jumpTo(body);
  builder.block = body;
  inLoop(builder, labels, after, latch, lowerBody);
  if (node.type === 'ForStatement' && node.update) builder.placed('update', () => lowerEffect(builder, node.update!));
  builder.jumpTo(header, after);
}

function lowerDoWhile(builder: Builder, node: t.DoWhileStatement, labels: Labels): void {
  const [body, test, after] = [builder.newBlock(node.body), builder.newBlock(), builder.newBlock()];
  builder.jumpTo(body, body);
  inLoop(builder, labels, after, test, () => lowerStatement(builder, node.body));
  lowerTest(builder, node.test, body, after, 'guard');
  builder.block = after;
}

function lowerFor(builder: Builder, node: t.ForStatement, labels: Labels): void {
  const { init } = node;
  const lowerAll = (lowerBody: () => void): void => {
    if (init?.type === 'VariableDeclaration') builder.placed('init', () => lowerDeclaration(builder, init));
    else if (init) builder.placed('init', () => lowerEffect(builder, init));
    lowerTestFirst(builder, node, labels, lowerBody);
  };
  const lowerBody = (): void => lowerStatement(builder, node.body);
  const scope = builder.context.scopes.scopeOf.get(node)!;
  const pinned = builder.variables.pinnedIn(scope);
  if (pinned.length === 0) return lowerAll(lowerBody);
  if ((init as t.VariableDeclaration).kind === 'const') return inScope(builder, node, () => lowerAll(lowerBody));
  if (!pinned.every((variable) => isOnlyReadByBody(builder, variable, node)))
    return lowerVerbatim(builder, node, labels);

  // Each iteration has its own copy of a `let` that closures see. The loop's head works on a stand-in.
  const { own } = builder.fn;
  const standIns = pinned.map(({ name, binding }) => addVariable(builder.fn, name, 'local', 'register', binding));
  const use = (variables: Variable[]): void => variables.forEach((variable) => own.set(variable.binding!, variable));
  use(standIns);
  lowerAll(() => {
    use(pinned);
    inScope(builder, node, () => {
      pinned.forEach((variable, index) => builder.emit(copy(variable, standIns[index])));
      lowerBody();
    });
    use(standIns);
  });
  use(pinned);
}

function isOnlyReadByBody(builder: Builder, variable: Variable, loop: t.ForStatement): boolean {
  const binding = variable.binding!;
  return (
    variable.storage === 'register' &&
    !builder.demands.pins.has(binding) &&
    binding.references.every(({ site, access, scope }) =>
      isWithin(site, loop.body) ? access === 'read' : scope.unit === builder.fn.unit,
    )
  );
}

/** The subject is evaluated while the loop's own names are in their dead zone. */
function subjectSeesOwnNames(scope: Scope, loop: t.ForXStatement): boolean {
  return [...scope.bindings.values()].some(({ references }) => isWithin(references[0].site, loop.right));
}

function lowerForEach(builder: Builder, node: t.ForXStatement, labels: Labels): void {
  const { left } = node;
  const declaration = left.type === 'VariableDeclaration' ? left : undefined;
  const isRare = declaration && (declaration.kind.endsWith('using') || declaration.declarations[0].init);
  if (isRare || subjectSeesOwnNames(builder.context.scopes.scopeOf.get(node)!, node)) {
    return lowerVerbatim(builder, node, labels);
  }
  const loop = node.type === 'ForInStatement' ? 'in' : node.await ? 'await' : 'of';
  const args = [lowerValue(builder, node.right)];
  const [header, body, after] = [builder.newBlock(), builder.newBlock(node.body), builder.newBlock()];
  const dest = addTemporary(builder.fn);
  dest.portable = false;
  builder.end({ op: 'each', loop, args, targets: [header], node }, header);
  builder.end({ op: 'next', loop, dest, targets: [body, after], node }, body);
  builder.regions.push(loop !== 'in');
  const lowerBody = (): void =>
    inScope(builder, node, () => {
      if (declaration) bind(builder, declaration.kind, declaration.declarations[0].id, dest);
      else lowerBinding(builder, left, dest);
      lowerStatement(builder, node.body);
    });
  inLoop(builder, labels, after, header, lowerBody, 1);
  builder.regions.pop();
  builder.block = after;
}
