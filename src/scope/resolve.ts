/** After the walk, when every declaration is known: binds each reference, and marks what is exposed. */
import { hasSimpleParameters, type ScopeBuilder } from './builder';
import { lookUp, type Binding, type FileScopes, type Reference, type Scope, type Unit } from './types';

/** A function declared in a block of sloppy code, which may also be assigned to a `var` of the same name. */
export interface BlockFunction {
  binding: Binding;
  varScope: Scope;
}

const SLOPPY_BLOCK_FUNCTION = 'a sloppy-mode function declared in a block is visible outside that block';

export function resolveReferences(builder: ScopeBuilder, blockFunctions: BlockFunction[], exports: string[]): void {
  const { file } = builder;
  const copies = blockFunctions.map((blockFunction) => hoistCopy(builder, blockFunction));
  for (const reference of builder.references) resolve(file, reference);
  copies.forEach((copy, index) => {
    if (copy && (copy.references.length > 0 || copy.functions.length > 0 || copy.scope.unit.containsEval)) {
      copy.scope.unit.obstacle ??= SLOPPY_BLOCK_FUNCTION;
      blockFunctions[index].binding.exposed = true;
      distrustAround(copy);
    }
  });
  const top = file.program.scopes[0];
  for (const name of exports) {
    const binding = top.bindings.get(name);
    if (binding) binding.exported = true;
  }
  for (const unit of file.functions) exposeMappedParameters(unit);
}

/** A bundler may yet make the code strict. Then there is no copy, and its references lead further out. */
function distrustAround({ name, scope, references }: Binding): void {
  for (const reference of references) reference.dynamic = true;
  noteUse(scope.unit, name, lookUp(name, scope.parent));
  exposeName(name, scope);
}

function exposeName(name: string, from: Scope): void {
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    const binding = scope.bindings.get(name);
    if (binding) binding.exposed = true;
  }
}

function hoistCopy(builder: ScopeBuilder, { binding, varScope }: BlockFunction): Binding | undefined {
  const { name } = binding;
  let blocked = binding.functions.length > 1 || name === 'arguments';
  for (let scope = binding.scope.parent!; ; scope = scope.parent!) {
    const kind = scope.bindings.get(name)?.kind;
    if (kind && (scope !== varScope || (kind !== 'var' && kind !== 'function'))) blocked = true;
    if (scope === varScope) break;
  }
  if (varScope.kind === 'body' && varScope.parent!.bindings.has(name)) blocked = true;
  if (blocked) {
    // The rules for a clash are intricate. Distrust the name wherever it could lead.
    varScope.unit.obstacle ??= SLOPPY_BLOCK_FUNCTION;
    varScope.dynamic = true;
    exposeName(name, binding.scope);
    return undefined;
  }
  const copy = builder.declare(name, 'var', varScope);
  copy.exposed = true;
  binding.exposed = varScope.kind === 'program';
  return copy;
}

function resolve(file: FileScopes, reference: Reference): void {
  const { name } = reference.node;
  const { unit } = reference.scope;
  let binding: Binding | undefined;
  for (let scope: Scope | undefined = reference.scope; scope; scope = scope.parent) {
    binding = scope.bindings.get(name) ?? (name === 'arguments' ? argumentsObject(scope) : undefined);
    if (binding) break;
    if (scope.dynamic) reference.dynamic = true;
    if (scope.kind === 'with') unit.obstacle ??= 'it is written inside a `with` statement';
  }
  reference.binding = binding;
  if (binding) {
    binding.references.push(reference);
    if (reference.dynamic) binding.exposed = true;
  }
  noteUse(unit, name, binding);
  const twin = file.referenceOf.get(reference.node);
  if (twin) markShared(twin, reference);
  file.referenceOf.set(reference.node, reference);
}

function noteUse(unit: Unit, name: string, binding: Binding | undefined): void {
  if (binding) {
    for (let user = unit; user !== binding.scope.unit && !user.captures.has(binding); user = user.parent!)
      user.captures.add(binding);
  } else {
    for (let user: Unit | undefined = unit; user && !user.globals.has(name); user = user.parent) user.globals.add(name);
  }
}

/** One node in two places has one record, which would answer for the wrong place. */
function markShared(first: Reference, second: Reference): void {
  for (const { scope, binding } of [first, second]) {
    if (binding) binding.exposed = true;
    if (first.binding !== second.binding) scope.unit.obstacle ??= 'another plugin has put one name in two scopes';
  }
}

function argumentsObject(scope: Scope): Binding | undefined {
  if (scope.kind !== 'function' || scope.node.type === 'ArrowFunctionExpression') return undefined;
  const name = 'arguments';
  const exposed = scope.unit.containsEval;
  const binding: Binding = { name, kind: name, scope, references: [], functions: [], exported: false, exposed };
  scope.bindings.set(name, binding);
  return binding;
}

function exposeMappedParameters(unit: Unit): void {
  const parameters = unit.scopes.find((scope) => scope.kind === 'function')!;
  const redeclared = unit.scopes.find((scope) => scope.kind === 'body')?.bindings.get('arguments');
  if (redeclared) {
    redeclared.exposed = true;
    unit.obstacle ??= 'it declares a variable named `arguments`';
  }
  const object = parameters.bindings.get('arguments');
  if (unit.strict || !hasSimpleParameters(unit)) return;
  if (!redeclared && (object?.kind !== 'arguments' || object.references.every(readsLength))) return;
  for (const binding of parameters.bindings.values()) if (binding.kind === 'param') binding.exposed = true;
}

function readsLength({ site }: Reference): boolean {
  const member = site.parent!.node;
  if (member.type !== 'MemberExpression' || member.computed) return false;
  const isLength = member.property.type === 'Identifier' && member.property.name === 'length';
  return (
    isLength && /^(Binary|Conditional|Logical)Expression$|^(If|Switch)Statement$/.test(site.parent!.parent!.node.type)
  );
}
