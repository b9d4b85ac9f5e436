/** Why a function's code would not do the same in its caller. */
import type * as t from '@babel/types';
import type { KnownValue } from '../../facts/types';
import { forEachOperation, fragmentOf } from '../../ir/operations';
import { cached } from '../../ir/tidy';
import type { CallSite, FunctionIr, ObjectPart, Operand, Variable } from '../../ir/types';
import { classAround, mayBeHiddenByConstructor } from '../../scope/methods';
import { forEachChild, unwrap, userOf } from '../../scope/syntax';
import {
  isInDynamicScope,
  lookUp,
  thisOwner,
  type Binding,
  type FunctionUnit,
  type Reference,
  type Site,
} from '../../scope/types';
import type { PassContext } from '../context';

/** Names that mean something else in some functions. */
const CONTEXTUAL = /^(arguments|await|yield|eval|let|static|implements|interface|package|private|protected|public)$/;

/** An octal number or escape, which strict code rejects. */
const hasOctalKey = (part: ObjectPart): boolean =>
  part.kind === 'value' && /^0\d|\\\d/.test(String(part.node.key.extra?.raw));

function isInTryBlock({ node, parent }: Site): boolean {
  if (!parent || 'params' in node) return false;
  return (parent.node.type === 'TryStatement' && parent.node.block === node) || isInTryBlock(parent);
}

/** As in `fails(() => decodeURIComponent(text))`, whose argument Rollup would otherwise empty. */
const triesAParameter = ({ references }: FunctionUnit): boolean =>
  references.some(({ binding, node, site }) => {
    const { callee } = userOf(site) as t.CallExpression;
    return binding?.kind === 'param' && callee && unwrap(callee) === node && isInTryBlock(site);
  });

/** What can be told without compiling the callee. */
export function obstacleInSource(callee: FunctionUnit, hasReceiver: boolean): string | undefined {
  const { node, scopes } = callee;
  if (node.async || node.generator) return 'it can be suspended';
  if (callee.children.length > 0) return 'it creates closures';
  if (callee.usesThis && node.type !== 'ArrowFunctionExpression' && !hasReceiver) return 'it uses `this`';
  if (scopes.some(({ bindings }) => bindings.has('arguments'))) return 'it uses `arguments`';
  if (node.params.some(({ type }) => type === 'RestElement')) return 'it has a rest parameter';
  if (triesAParameter(callee))
    return 'it calls a parameter in a `try`, by which Rollup knows to keep a test that may throw';
  return undefined;
}

interface Needs {
  obstacle: string | undefined;
  outer: Set<Variable>;
  /** The variables in syntax that is kept as written. */
  spelled: Set<Variable>;
  /** The cells that it knows to be out of their dead zones. */
  unchecked: Set<Variable>;
  dependsOnStrictness: boolean;
  usesPrivateNames: boolean;
  /** Whether syntax that is kept as written has `this`, `super` or `new.target` in it. */
  keepsThis: boolean;
}

const needsOf = cached((fn): Needs => {
  const needs: Needs = {
    obstacle: undefined,
    outer: new Set(),
    spelled: new Set(),
    unchecked: new Set(),
    dependsOnStrictness: false,
    usesPrivateNames: false,
    keepsThis: false,
  };
  const inspect = (node: t.Node): void => {
    needs.usesPrivateNames ||= node.type === 'PrivateName';
    if (node.type === 'TaggedTemplateExpression')
      needs.obstacle = 'a copy of its tagged template would be another object';
    needs.keepsThis ||= /^(ThisExpression|Super|MetaProperty|JSX\w+)$/.test(node.type);
    forEachChild(node, inspect);
  };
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
    needs.dependsOnStrictness ||= op === 'object' && operation.parts.some(hasOctalKey);
    if ('cell' in operation && !operation.checked) needs.unchecked.add(operation.cell);
    for (const arg of operation.args) if (arg.kind === 'variable') note(arg);
    if ('cell' in operation) note(operation.cell);
    needs.usesPrivateNames ||= 'style' in operation && operation.style === 'private';
    const fragment = fragmentOf(operation);
    fragment?.names.forEach(note);
    fragment?.names.forEach((variable) => needs.spelled.add(variable));
    if (fragment) inspect(fragment.node);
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

export const iteratesBySpread = cached((fn) =>
  fn.blocks.some(({ instructions }) => instructions.some((one) => one.op === 'array' && one.spread.length > 0)),
);

function canSupplyThis(callee: FunctionUnit, caller: FunctionIr, needs: Needs, receiver: Operand | undefined): boolean {
  if (callee.node.type === 'ArrowFunctionExpression') return thisOwner(callee) === thisOwner(caller.unit);
  if (!receiver || needs.keepsThis) return false;
  // A sloppy function boxes its `this`, which changes nothing only where the caller has done so already.
  const owner = thisOwner(caller.unit);
  return (
    callee.strict || (receiver === caller.outerRegisters.get('this') && owner.kind === 'function' && !owner.strict)
  );
}

/** Later passes may move an access anywhere in the caller, which can start sooner than a method that it calls exists. */
function readOnEntry({ unit }: FunctionIr, { scope }: CallSite, { binding }: Variable): Reference | undefined {
  if (!binding?.references.length || binding.scope.unit === unit) return undefined;
  return { ...binding.references[0], access: 'read', scope, site: unit.site, position: unit.start };
}

function isInitialisedOnEntry(caller: FunctionIr, site: CallSite, variable: Variable): boolean {
  const read = readOnEntry(caller, site, variable);
  return !read || caller.world.facts.isInitialised(read);
}

/**
 * What the caller knows of one of the callee's outer registers, if that has its final value as early as the caller starts.
 * The callee may know more, but only because it exists.
 */
export function valueOnEntry(caller: FunctionIr, site: CallSite, variable: Variable): KnownValue | undefined {
  const read = readOnEntry(caller, site, variable);
  return read ? caller.world.facts.settledValue(read) : (variable.known ?? { kind: 'unknown' });
}

/** What the name will mean at the call. The caller's free variables do not count, since the writer renames them. */
function meaningAt(caller: FunctionIr, { scope }: CallSite, { name, binding }: Variable): Binding | undefined {
  let found = lookUp(name, scope);
  while (found && found !== binding && caller.own.get(found)?.pinned === false)
    found = lookUp(name, found.scope.parent);
  return found;
}

/** What stands in for those of the callee's outer variables that the call cannot see. */
export type Aliases = ReadonlyMap<Variable, Binding>;

export function aliasesAt({ scope }: CallSite, template: FunctionIr, context: PassContext): Aliases {
  const { outer, spelled } = needsOf(template);
  const aliases = new Map<Variable, Binding>();
  for (const variable of outer) {
    const alias = variable.binding && !spelled.has(variable) && context.aliasOf(variable.binding, scope);
    if (alias) aliases.set(variable, alias);
  }
  return aliases;
}

export function obstacleAt(
  site: CallSite,
  caller: FunctionIr,
  template: FunctionIr,
  receiver: Operand | undefined,
  aliases: Aliases,
): string | undefined {
  const { callee } = site;
  const needs = needsOf(template);
  const { obstacle, outer, dependsOnStrictness, usesPrivateNames } = needs;
  if (obstacle) return obstacle;
  if (dependsOnStrictness && callee.strict !== caller.unit.strict)
    return 'one of the two functions is strict and the other is not';
  if (callee.usesThis && !canSupplyThis(callee, caller, needs, receiver)) return 'it uses `this`';
  if (usesPrivateNames && classAround(callee) !== classAround(caller.unit)) return "it uses a class's private names";
  if (outer.size > 0 && isInDynamicScope(site.scope)) return 'names at the call can change at run time';
  if (outer.size > 0 && isInDynamicScope(callee.outerScope)) return 'the names around it can change at run time';
  for (const variable of outer) {
    if (variable === template.outerRegisters.get('this') || aliases.has(variable)) continue;
    if (CONTEXTUAL.test(variable.name) || meaningAt(caller, site, variable) !== variable.binding) {
      return `\`${variable.name}\` means something else at the call`;
    }
    if (mayBeHiddenByConstructor(variable.name, caller.unit))
      return `\`${variable.name}\` means something else in the constructor, where the field may be moved`;
    const isTrusted = variable.storage === 'register' || needs.unchecked.has(variable);
    if (isTrusted && !isInitialisedOnEntry(caller, site, variable))
      return `\`${variable.name}\` may not be initialised when the caller starts`;
  }
  return undefined;
}
