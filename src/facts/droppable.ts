/**
 * A later tool drops a call that is marked as pure once its result is unused, which is what knowing the result leads to.
 * Whatever else the call did goes with it.
 */
import type * as t from '@babel/types';
import { isMarkedAsPure } from '../scope/comments';
import { targetOf } from '../scope/destinations';
import { resultsOf, sourcesOf } from '../scope/flow';
import { isWithin } from '../scope/sites';
import { forEachChild, isMember, memberNameOf, staticKey, unwrap } from '../scope/syntax';
import type { FunctionUnit, Site, Unit } from '../scope/types';
import type { Builtins } from './builtins';
import type { FileIndex } from './file-index';
import { roleOf, wrapped, type Place } from './places';

const MAKES_AN_OBJECT = /^(Object|Array|Function|ArrowFunction|Class)Expression$/;
const RUNS_CODE =
  /CallExpression$|^(New|TaggedTemplate|Import)Expression$|^(SpreadElement|ArrayPattern|ForOfStatement)$/;

export const isDroppable = (call: Place, callee: Unit): boolean =>
  isMarkedAsPure(call.site) || isMarkedAsPure(callee.site);

/** Whether a run of the function changes only its own variables, the objects that it makes, and its result. */
export function keepsToItself(file: FileIndex, builtins: Builtins, unit: FunctionUnit): boolean {
  const results = resultsOf(unit).map((result) => file.bindingAt(result));
  const takesOwnObjects = takesOnlyOwnObjects(file, unit);
  function isOwnObject(expression: t.Node | undefined): boolean {
    const node = expression && unwrap(expression);
    const reference = node && file.referenceAt(node);
    if (reference?.binding?.scope.unit !== unit) return MAKES_AN_OBJECT.test(node?.type ?? '');
    const { binding, site } = reference;
    // As in `((Kind) => { Kind.A = 0; return Kind; })(Kind || {})`.
    if (binding.kind === 'param')
      return results.includes(binding) && file.writesOf(binding).length === 1 && takesOwnObjects;
    if (binding.kind === 'function') return file.writesOf(binding).length === 0;
    return sourcesOf(file.scopes, site).every(
      (source) => MAKES_AN_OBJECT.test(source.node.type) && isWithin(source, unit.node),
    );
  }
  const isObjectCreate = (node: t.Node): boolean =>
    node.type === 'CallExpression' && builtins.isGlobalMember(node.callee, 'Object', 'create');
  function isHarmless(site: Site): boolean {
    const { node } = site;
    if (isMember(node)) return /^(read|call)$/.test(roleOf(site)) || isOwnObject(withoutPrototype(node.object));
    const prototype = prototypeGivenBy(node);
    if (prototype && !isObjectCreate(prototype) && !isOwnObject(prototype)) return false;
    if (node.type === 'Identifier') {
      const reference = file.referenceAt(node);
      return !reference || reference.access === 'read' || reference.binding?.scope.unit === unit;
    }
    if (builtins.isCallOf('freeze', node) || builtins.isCallOf('defineProperty', node))
      return isOwnObject(node.arguments[0]);
    const { type, kind } = site.node as Pick<t.ObjectMethod, 'type' | 'kind'>;
    return kind !== 'get' && kind !== 'set' && (!RUNS_CODE.test(type) || isObjectCreate(node));
  }
  const pending: Site[] = [...unit.node.params, unit.body].map((node) => ({ node, parent: unit.site }));
  for (const parent of pending) {
    if (!('params' in parent.node)) forEachChild(parent.node, (node) => pending.push({ node, parent }));
    else if ('key' in parent.node) pending.push({ node: parent.node.key, parent });
  }
  return pending.every(isHarmless);
}

/** Whether `Object.freeze` or `Object.defineProperty` is given an object that is made for it. */
export function changesOnlyItsResult(builtins: Builtins, call: t.CallExpression): boolean {
  const object = unwrap(call.arguments[0]);
  const isNested = builtins.isCallOf('freeze', object) || builtins.isCallOf('defineProperty', object);
  return isNested
    ? object.arguments.length > 0 && changesOnlyItsResult(builtins, object)
    : MAKES_AN_OBJECT.test(object.type);
}

/** Each is a literal, or `Kind || {}` where the result goes to `Kind`. */
function takesOnlyOwnObjects(file: FileIndex, unit: FunctionUnit): boolean {
  const call = wrapped(wrapped(unit.site).parent!);
  const target = targetOf(call.parent!.node, call.node);
  const result = target && file.bindingAt(target);
  return (unwrap(call.node) as t.CallExpression).arguments.map(unwrap).every((argument) => {
    const merges = argument.type === 'LogicalExpression' && result && file.bindingAt(argument.left) === result;
    return MAKES_AN_OBJECT.test((merges ? unwrap(argument.right) : argument).type);
  });
}

function prototypeGivenBy(node: t.Node): t.Node | undefined {
  if (node.type === 'AssignmentExpression' && memberNameOf(node.left) === 'prototype') return unwrap(node.right);
  return node.type === 'ObjectProperty' && staticKey(node.key, node.computed) === 'prototype' ? node.value : undefined;
}

const withoutPrototype = (node: t.Node): t.Node =>
  isMember(node) && memberNameOf(node) === 'prototype' ? node.object : node;
