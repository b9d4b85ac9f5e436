/**
 * A bundler resolves `ns.name` by its syntax: it calls what it finds with no `this`, and complains of a missing export. So
 * where the source reaches the member in another way, such as through a parameter, it is written as `(ns || ns).name`.
 * Rolldown sees through `(0, ns)`.
 */
import type * as t from '@babel/types';
import { forEachChild, isWrapper, memberNameOf } from '../scope/syntax';
import type { Binding, Site } from '../scope/types';
import type { EmitContext } from './context';

const CALL = '()';

const spelledPaths = new WeakMap<Binding, Set<string>>();

/** The paths that the source spells from the name: `.a`, `.a.b` and `.a.b()` for `name.a.b()`. */
function pathsFrom(binding: Binding): Set<string> {
  if (spelledPaths.has(binding)) return spelledPaths.get(binding)!;
  const paths = new Set<string>();
  for (const reference of binding.references) {
    let path = '';
    for (let site: Site = reference.site; site.parent; site = site.parent) {
      const user = site.parent.node;
      const name = 'object' in user && user.object === site.node ? memberNameOf(user) : undefined;
      if (name !== undefined) paths.add((path += `.${name}`));
      else if (!isWrapper(user)) {
        if (calleeOf(user) === site.node) paths.add(path + CALL);
        break;
      }
    }
  }
  spelledPaths.set(binding, paths);
  return paths;
}

const calleeOf = (node: t.Node): t.Node | undefined =>
  node.type.endsWith('CallExpression') || node.type === 'TaggedTemplateExpression'
    ? ((node as t.CallExpression).callee ?? (node as t.TaggedTemplateExpression).tag)
    : undefined;

export function shieldNamespaces({ fn, variableOf, nested }: EmitContext, body: t.Node): void {
  if (!fn.variables.some(({ binding }) => binding?.kind === 'import')) return;
  function shield(last: t.Node, ending: string): void {
    let [first, path] = [last as t.MemberExpression, `.${memberNameOf(last)}${ending}`];
    for (; memberNameOf(first.object) !== undefined; path = `.${memberNameOf(first)}${path}`)
      first = first.object as t.MemberExpression;
    const name = first.object as t.Identifier;
    const binding = variableOf.get(name)?.binding;
    // Any import may be, or hold, a namespace that another module exports, but then only a call goes wrong.
    const isAtRisk = binding?.kind === 'import' && (ending === CALL || (binding.isNamespace && first === last));
    if (isAtRisk && !pathsFrom(binding).has(path))
      first.object = { type: 'LogicalExpression', operator: '||', left: name, right: { ...name } };
  }
  function visit(node: t.Node): void {
    if (nested.has(node)) return;
    const callee = calleeOf(node);
    if (callee && memberNameOf(callee) !== undefined) shield(callee, CALL);
    else if (memberNameOf(node) !== undefined) shield(node, '');
    forEachChild(node, visit);
  }
  visit(body);
}
