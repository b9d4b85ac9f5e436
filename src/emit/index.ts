/** IR in, Babel AST out. Writing uses the IR up. */
import type * as t from '@babel/types';
import { livenessOf } from '../analysis/liveness';
import { forEachOperation } from '../ir/operations';
import { regionsOf, type Region } from '../ir/regions';
import type { FunctionIr, InstructionOf, Variable } from '../ir/types';
import { isLasting } from '../scope/comments';
import { isTypeOnly, unwrap, userOf } from '../scope/syntax';
import type { FileScopes, FunctionUnit } from '../scope/types';
import { shieldCapturedCopies } from './captured-copies';
import { EmitContext, Unwritable } from './context';
import { declareVariables } from './declare';
import { shieldDefaults } from './defaults';
import { Layout } from './layout';
import { liftVars, writeAsLoop } from './lowerable';
import { chooseNames } from './names';
import { shieldNamespaces } from './namespaces';
import { Nester } from './nest';
import { declaration, name } from './nodes';
import { reduce } from './reduce';
import { returnFromArms } from './returns';
import { removeSelfCopies } from './self-copies';
import { createShapes, EXIT, reachable, redirectToExit, type Shape } from './shapes';
import { assignSlots, type Sharing } from './slots';
import { findTenants } from './stretches';
import { Structurer, type ScopeExtras } from './structure';
import { separateWebs } from './webs';

export { Unwritable } from './context';

export interface EmitOptions {
  scopes: FileScopes;
  /** The outer names that the function, or one inside it, mentions. */
  outerNames: ReadonlySet<string>;
  /** The comments within the function's own code. */
  comments: readonly t.Comment[];
  /** Set if variables of different names may become one. */
  sharing: Sharing | undefined;
}

export function emitFunction(
  fn: FunctionIr,
  { scopes, outerNames, comments, sharing }: EmitOptions,
): t.BlockStatement | t.Expression {
  separateWebs(fn);
  const { slots, liveIn } = livenessOf(fn);
  // Nothing tracks how long a cell's value is needed.
  const liveAtEntry = new Set(fn.variables.filter(({ storage }) => storage === 'cell'));
  liveIn[0].forEach((slot) => liveAtEntry.add(slots.variables[slot]));

  const context = new EmitContext(fn, scopes, comments);
  const extrasOf = scopeExtras(context);
  const all = createShapes(fn, (operand) => context.operand(operand));
  reduce(context, all);
  returnFromArms(context, reachable(all[0]));
  redirectToExit(reachable(all[0]));
  const shapes = reachable(all[0]);
  for (const shape of shapes) nestShape(context, shape);

  const structurer = new Structurer(context, new Layout(context, shapes), extrasOf);
  const topLevel = [...fn.own.values()].filter(
    (variable) => variable.pinned && variable.binding!.scope.kind === 'body',
  );
  const body = structurer.scope(shapes[0], undefined, topLevel, EXIT);
  structurer.jumps.nameLabels(context.keptLabels);
  chooseNames(fn, assignSlots(findTenants(context, body, liveAtEntry), sharing), outerNames);
  if (sharing) removeSelfCopies(context, body);
  declareVariables(context, body);
  shieldNamespaces(context, body);
  shieldCapturedCopies(context, body);
  liftVars(context, body);
  structurer.jumps.fragile.forEach(writeAsLoop);
  return finishBody(fn, body, comments);
}

function nestShape(context: EmitContext, shape: Shape): void {
  const nester = new Nester(context).addAll(shape.reversedItems.toReversed());
  const { ending } = shape;
  if (ending.op !== 'verbatim') [shape.subject] = nester.take(ending.args);
  if (ending.op === 'decision') ending.first.value = shape.subject;
  if (nester.comments) shape.ending = { ...ending, comments: [...nester.comments, ...(ending.comments ?? [])] };
  shape.pieces = nester.pieces;
}

/** Finds the hoisted functions of each scope, and the dead zones that no reachable declaration ends. */
function scopeExtras(
  context: EmitContext,
): (region: Region | undefined, variables: readonly Variable[]) => ScopeExtras {
  const regions = regionsOf(context.fn);
  const contents = new Map<Region | undefined, { functions: InstructionOf<'function'>[]; declared: Set<unknown> }>();
  forEachOperation(context.fn, (operation, block) => {
    if (operation.op !== 'function' && operation.op !== 'declare') return;
    const content = contents.get(regions[block.id]) ?? { functions: [], declared: new Set() };
    contents.set(regions[block.id], content);
    if (operation.op === 'function') content.functions.push(operation);
    else for (const variable of operation.declares) content.declared.add(variable);
  });
  return (region, variables) => {
    const { functions = [], declared } = contents.get(region) ?? {};
    const extras: ScopeExtras = { leading: [], trailing: [], hasOrphans: false };
    for (const { unit } of functions.sort((a, b) => a.unit.start - b.unit.start)) {
      const siblings = (unit.site.parent!.node as t.BlockStatement).body;
      const firstCode = Array.isArray(siblings) ? firstCodeOf(siblings) : undefined;
      const wasFirst = firstCode === undefined || siblings.lastIndexOf(unit.node as t.Statement, firstCode) >= 0;
      // With `keepNames`, esbuild sets the name by a statement after the declaration, which has to run before any use.
      const comesFirst = wasFirst || !isOnlyCalled(unit);
      extras[comesFirst ? 'leading' : 'trailing'].push(context.place(unit.node as t.FunctionDeclaration));
    }
    for (const variable of variables) {
      if (!variable.guarded || declared?.has(variable)) continue;
      // TypeScript reads a `const enum` wherever it stands.
      if (variable.binding!.kind === 'enum') throw new Unwritable('it declares an enum in code that never runs', true);
      extras.trailing.push(declaration('let', [name(variable.name)]));
      extras.hasOrphans = true;
    }
    return extras;
  };
}

function isOnlyCalled({ binding }: FunctionUnit): boolean {
  return binding!.references.every(({ node, site }) => {
    const user = userOf(site);
    return user.type === 'CallExpression' && unwrap(user.callee) === node;
  });
}

function firstCodeOf(statements: readonly t.Statement[]): number | undefined {
  const index = statements.findIndex((statement) => statement.type !== 'FunctionDeclaration');
  return index < 0 ? undefined : index;
}

function finishBody(
  { unit }: FunctionIr,
  body: t.BlockStatement,
  comments: readonly t.Comment[],
): t.BlockStatement | t.Expression {
  const lasting = comments.filter(isLasting);
  const [first] = body.body;
  if (unit.body.type !== 'BlockStatement') {
    const isConcise = body.body.length === 1 && first.type === 'ReturnStatement' && lasting.length === 0;
    if (isConcise && first.argument) return first.argument;
  } else {
    body.directives = unit.body.directives;
    shieldDefaults(unit, body);
    body.body.unshift(
      ...unit.body.body.filter((statement) => isTypeOnly(statement) && statement.type !== 'TSDeclareFunction'),
    );
  }
  // Babel prints a comment once, where it first meets it, so those that are still in place are not doubled.
  const last = body.body.at(-1);
  if (lasting.length > 0 && last) last.trailingComments = [...(last.trailingComments ?? []), ...lasting];
  else if (lasting.length > 0) body.innerComments = lasting;
  body.loc = unit.body.loc;
  return body;
}
