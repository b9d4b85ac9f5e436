/**
 * A later tool drops a call that is marked as pure once its result is unused, which is what knowing the result leads to.
 * Whatever else the call did goes with it.
 */
import type * as t from '@babel/types';
import { isMarkedAsPure } from '../scope/comments';
import { resultsOf, sourcesOf } from '../scope/flow';
import { isWithin } from '../scope/sites';
import { forEachChild, isMember, unwrap } from '../scope/syntax';
import type { FunctionUnit, Site, Unit } from '../scope/types';
import type { Builtins } from './builtins';
import type { FileIndex } from './file-index';
import { roleOf, type Place } from './places';

const MAKES_AN_OBJECT = /^(Object|Array|Function|ArrowFunction|Class)Expression$/;
const RUNS_CODE =
  /CallExpression$|^(New|TaggedTemplate|Import)Expression$|^(SpreadElement|ArrayPattern|ForOfStatement)$/;

export const isDroppable = (call: Place, callee: Unit): boolean =>
  isMarkedAsPure(call.site) || isMarkedAsPure(callee.site);

/** Whether a run of the function changes only its own variables, the objects that it makes, and its result. */
export function keepsToItself(file: FileIndex, builtins: Builtins, unit: FunctionUnit): boolean {
  const results = resultsOf(unit).map((result) => file.bindingAt(result));
  function isOwnObject(expression: t.Node | undefined): boolean {
    const node = expression && unwrap(expression);
    const reference = node && file.referenceAt(node);
    if (reference?.binding?.scope.unit !== unit) return MAKES_AN_OBJECT.test(node?.type ?? '');
    const { binding, site } = reference;
    // As in `((Kind) => { Kind.A = 0; return Kind; })(Kind || {})`.
    const isPassedThrough =
      binding.kind === 'param' && results.includes(binding) && file.writesOf(binding).length === 1;
    if (isPassedThrough || binding.kind === 'function') return true;
    return sourcesOf(file.scopes, site).every(
      (source) => MAKES_AN_OBJECT.test(source.node.type) && isWithin(source, unit.node),
    );
  }
  function isHarmless(site: Site): boolean {
    const { node } = site;
    if (isMember(node)) return /^(read|call)$/.test(roleOf(site)) || isOwnObject(withoutPrototype(node.object));
    if (node.type === 'Identifier') {
      const reference = file.referenceAt(node);
      return !reference || reference.access === 'read' || reference.binding?.scope.unit === unit;
    }
    if (builtins.isCallOf('freeze', node) || builtins.isCallOf('defineProperty', node))
      return isOwnObject(node.arguments[0]);
    const { type, kind, callee } = site.node as Partial<t.CallExpression & Pick<t.ObjectMethod, 'kind'>>;
    if (kind === 'get' || kind === 'set') return false;
    return !RUNS_CODE.test(type!) || (callee !== undefined && builtins.isGlobalMember(callee, 'Object', 'create'));
  }
  const pending: Site[] = [...unit.node.params, unit.body].map((node) => ({ node, parent: unit.site }));
  for (const parent of pending) {
    if (!('params' in parent.node)) forEachChild(parent.node, (node) => pending.push({ node, parent }));
  }
  return pending.every(isHarmless);
}

const withoutPrototype = (node: t.Node): t.Node =>
  isMember(node) && !node.computed && (node.property as t.Identifier).name === 'prototype' ? node.object : node;
