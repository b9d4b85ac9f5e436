/** Lowers scopes and what is declared in them. */
import { getBindingIdentifiers } from '@babel/types';
import type * as t from '@babel/types';
import { UNDEFINED } from '../ir/build';
import type { Operand } from '../ir/types';
import type { Binding, Scope } from '../scope/types';
import { lowerBinding } from './assignments';
import type { Builder } from './builder';
import { lowerValue } from './expressions';
import { keep } from './fragments';
import { referenceOf } from './names';

export function hoistFunctions(builder: Builder, scope: Scope | undefined): void {
  for (const binding of scope?.bindings.values() ?? []) {
    const unit = binding.functions.at(-1);
    if (!unit) continue;
    const variable = builder.variables.of(binding);
    const dest = variable.storage === 'register' ? variable : undefined;
    builder.fn.closures.add(unit);
    builder.block.instructions.push({ op: 'function', variable, unit, dest, args: [], node: unit.node });
  }
}

/** Lowers `fill` in the scope of `node`, which becomes a region only if some of its variables are pinned. */
export function inScope(builder: Builder, node: t.Node, fill: () => void): void {
  const scope = builder.context.scopes.scopeOf.get(node);
  const variables = builder.variables.pinnedIn(scope);
  if (variables.length === 0) return fill();
  const first = builder.newBlock();
  builder.end({ op: 'scope', variables, targets: [first], node }, first);
  const disposes = variables.some((variable) => variable.binding!.kind === 'using');
  builder.inRegion(disposes, builder.newBlock(), () => {
    hoistFunctions(builder, scope);
    fill();
  });
}

function bindingsOf(builder: Builder, target: t.Node): Binding[] {
  return Object.values(getBindingIdentifiers(target)).map((name) => referenceOf(builder, name).binding!);
}

/** Initialises the names that `target` declares. */
export function bind(builder: Builder, keyword: t.VariableDeclaration['kind'], target: t.Node, value?: Operand): void {
  const { variables, demands } = builder;
  const bindings = bindingsOf(builder, target);
  if (keyword !== 'var' && bindings.some((binding) => variables.needsDeclaration(binding))) {
    const declares = bindings.map((binding) => variables.of(binding));
    for (const variable of declares) demands.pin(variable);
    const { fragment, args } = keep(builder, target);
    if (value) args.push(value);
    builder.emit({
      op: 'declare',
      keyword,
      target: fragment,
      declares,
      hasValue: value !== undefined,
      args,
      node: target,
    });
  } else if (value) lowerBinding(builder, target, value);
  else if (builder.loopDepth > 0 || variables.of(bindings[0]).pinned) lowerBinding(builder, target, UNDEFINED);
}

export function lowerDeclaration(builder: Builder, node: t.VariableDeclaration): void {
  for (const { id, init } of node.declarations) {
    if (!init && node.kind === 'var') continue;
    const value = init ? lowerValue(builder, init, id.type === 'Identifier' ? id.name : undefined) : undefined;
    bind(builder, node.kind, id, value);
  }
}

export function lowerTypeDeclaration(
  builder: Builder,
  node: t.ClassDeclaration | t.TSEnumDeclaration | t.EnumDeclaration,
): void {
  const declares = [builder.variables.of(referenceOf(builder, node.id!).binding!)];
  const { fragment, args } = keep(builder, node);
  builder.emit({ op: 'declare', keyword: undefined, target: fragment, declares, hasValue: false, args, node });
}
