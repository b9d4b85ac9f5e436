/** Why a function's code would not do the same in its caller. */
import { forEachOperation, fragmentOf } from '../../ir/operations';
import { cached } from '../../ir/tidy';
import type { CallSite, FunctionIr, Variable } from '../../ir/types';
import { lookUp, thisOwner, type FunctionUnit, type Unit } from '../../scope/types';

/** Names that mean something else in some functions. */
const CONTEXTUAL = /^(arguments|await|yield|eval|let|static|implements|interface|package|private|protected|public)$/;

/** What can be told without compiling the callee. */
export function obstacleInSource(callee: FunctionUnit): string | undefined {
  const { node, scopes } = callee;
  if (node.async || node.generator) return 'it can be suspended';
  if (callee.children.length > 0) return 'it creates closures';
  if (callee.usesThis && node.type !== 'ArrowFunctionExpression') return 'it uses `this`';
  if (scopes.some(({ bindings }) => bindings.has('arguments'))) return 'it uses `arguments`';
  if (node.params.some(({ type }) => type === 'RestElement')) return 'it has a rest parameter';
  return undefined;
}

interface Needs {
  obstacle: string | undefined;
  outer: Set<Variable>;
  dependsOnStrictness: boolean;
}

const needsOf = cached((fn): Needs => {
  const needs: Needs = { obstacle: undefined, outer: new Set(), dependsOnStrictness: false };
  const note = (variable: Variable): void => {
    if (variable.role === 'outer') needs.outer.add(variable);
  };
  forEachOperation(fn, (operation) => {
    const { op } = operation;
    if (
      op === 'verbatim' ||
      op === 'declare' ||
      op === 'scope' ||
      op === 'resume' ||
      (op === 'try' && operation.hasFinalizer)
    ) {
      needs.obstacle = 'it has a `finally` or a declaration that must stay as written';
    }
    needs.dependsOnStrictness ||=
      /^(store|modify|update-property|opaque|unpack)$/.test(op) || ('checked' in operation && operation.checked);
    for (const arg of operation.args) if (arg.kind === 'variable') note(arg);
    if ('cell' in operation) note(operation.cell);
    fragmentOf(operation)?.names.forEach(note);
  });
  for (const variable of fn.own.values()) {
    if (
      variable.observed ||
      variable.guarded ||
      (variable.role === 'parameter' && variable.binding!.kind !== 'param')
    ) {
      needs.obstacle = 'one of its variables must keep its name';
    }
  }
  return needs;
});

function enclosingClass(unit: Unit): Unit | undefined {
  let outer = unit.parent;
  while (outer && outer.kind !== 'class') outer = outer.parent;
  return outer;
}

export function obstacleAt(site: CallSite, caller: FunctionIr, template: FunctionIr): string | undefined {
  const { callee } = site;
  const { obstacle, outer, dependsOnStrictness } = needsOf(template);
  if (obstacle) return obstacle;
  if (dependsOnStrictness && callee.strict !== caller.unit.strict)
    return 'one of the two functions is strict and the other is not';
  if (callee.usesThis && thisOwner(callee) !== thisOwner(caller.unit)) return 'it uses `this`';
  const home = enclosingClass(callee);
  if (home && home !== enclosingClass(caller.unit)) return 'it belongs to a class';
  for (let scope: typeof site.scope | undefined = site.scope; scope && outer.size > 0; scope = scope.parent) {
    if (scope.dynamic) return 'names at the call can change at run time';
  }
  for (const variable of outer) {
    if (variable === template.outerRegisters.get('this')) continue;
    if (CONTEXTUAL.test(variable.name) || lookUp(variable.name, site.scope) !== variable.binding) {
      return `\`${variable.name}\` means something else at the call`;
    }
  }
  return undefined;
}
