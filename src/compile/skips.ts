/** The functions that are left as written before any work is done on them, each with the reason. */
import type * as t from '@babel/types';
import { directivesOf, OPT_OUT_DIRECTIVE } from '../scope/syntax';
import { isFunctionUnit, type FileScopes, type FunctionUnit, type Unit } from '../scope/types';
import { findConditionalLoaders } from './conditional-loads';
import { constructorObstacle } from './constructors';

export function findSkipped(
  scopes: FileScopes,
  optedOut: ReadonlyMap<t.Function, string>,
  keepsTypeScript = false,
): Map<FunctionUnit, string> {
  const skipped = new Map<FunctionUnit, string>();
  const loaders = findConditionalLoaders(scopes);
  // A directive speaks to another compiler, which reads the inner functions too.
  const directed = new Map<Unit, string>();
  for (const unit of scopes.functions) {
    let outer = unit.parent!;
    while (outer.kind !== 'function' && outer.parent) outer = outer.parent;
    const directive = directivesOf(unit.body).find((text) => text !== 'use strict') ?? directed.get(outer);
    if (directive !== undefined) directed.set(unit, directive);
    const reason =
      optedOut.get(unit.node) ??
      unit.obstacle ??
      constructorObstacle(unit, keepsTypeScript) ??
      loaders.get(unit) ??
      (directive !== undefined && `it is under the directive ${JSON.stringify(directive)}`);
    if (reason) skipped.set(unit, reason);
  }
  // That compiler may take the function out, with the variables that it captures, at the very place where it stands.
  for (const [unit, directive] of directed) {
    if (directive === OPT_OUT_DIRECTIVE) continue;
    for (let outer = unit.parent; outer && !directed.has(outer); outer = outer.parent) {
      if (isFunctionUnit(outer) && !skipped.has(outer))
        skipped.set(outer, `it holds a function with the directive ${JSON.stringify(directive)}`);
    }
  }
  return skipped;
}

const FUNCTIONS_OF_A_BUNDLE = 20;

/** A function that is called on the spot at the top level, and holds many others. */
export function isBundleWrapper({ parent, site, children }: FunctionUnit): boolean {
  const call = site.parent!.node;
  const isInvoked = call.type === 'CallExpression' && (call.callee === site.node || /Function/.test(call.callee.type));
  return parent!.kind === 'program' && isInvoked && children.length >= FUNCTIONS_OF_A_BUNDLE;
}
