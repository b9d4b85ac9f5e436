/** Keeps the current unit and scope during the walk, and records what is declared and mentioned in them. */
import type * as t from '@babel/types';
import type { Binding, BindingKind, FileScopes, Reference, Scope, Site, Unit } from './types';

export class ScopeBuilder {
  readonly file: FileScopes;
  readonly references: Reference[] = [];
  unit: Unit;
  scope!: Scope;
  private clock = 0;

  constructor(site: Site, strict: boolean) {
    this.unit = this.createUnit('program', site, strict, undefined);
    this.file = {
      program: this.unit,
      functions: [],
      unitOf: new Map(),
      scopeOf: new Map(),
      referenceOf: new Map(),
      calls: [],
      members: [],
    };
  }

  private createUnit(kind: Unit['kind'], site: Site, strict: boolean, parent: Unit | undefined): Unit {
    return {
      kind,
      node: site.node,
      site,
      parent,
      children: [],
      outerScope: this.scope,
      scopes: [],
      references: [],
      captures: new Set(),
      globals: new Set(),
      binding: undefined,
      strict,
      usesThis: false,
      containsEval: false,
      obstacle: undefined,
      start: this.clock++,
      end: Infinity,
    };
  }

  enterUnit(kind: Unit['kind'], site: Site, strict: boolean): Unit {
    const unit = this.createUnit(kind, site, strict || this.unit.strict, this.unit);
    const twin = this.file.unitOf.get(site.node);
    if (twin) unit.obstacle = twin.obstacle = 'another plugin has put this function in two places';
    this.file.unitOf.set(site.node, unit);
    this.unit.children.push(unit);
    return (this.unit = unit);
  }

  leaveUnit(): void {
    this.unit.end = this.clock++;
    this.unit = this.unit.parent!;
  }

  enterScope(kind: Scope['kind'], node: t.Node): Scope {
    const scope: Scope = {
      kind,
      node,
      parent: this.scope,
      unit: this.unit,
      bindings: new Map(),
      dynamic: kind === 'with',
      start: this.clock++,
      end: Infinity,
    };
    if (kind !== 'name') this.file.scopeOf.set(node, scope);
    this.unit.scopes.push(scope);
    return (this.scope = scope);
  }

  leaveScope(): void {
    this.scope.end = this.clock++;
    this.scope = this.scope.parent!;
  }

  /** The scope that receives a `var` written here. */
  varScope(): Scope {
    let scope = this.scope;
    while (scope.kind !== 'body' && scope.kind !== 'program' && scope.kind !== 'function') scope = scope.parent!;
    return scope;
  }

  declare(name: string, kind: BindingKind, where: Scope): Binding {
    let scope = where;
    // Beside simple parameters, `var x` and `function x` are the parameter itself.
    if (
      scope.kind === 'body' &&
      scope.parent!.bindings.get(name)?.kind === 'param' &&
      hasSimpleParameters(scope.unit)
    ) {
      scope = scope.parent!;
    }
    let binding = scope.bindings.get(name);
    if (!binding) {
      binding = { name, kind, scope, references: [], functions: [], exported: false, exposed: false };
      scope.bindings.set(name, binding);
    } else if (binding.kind === 'var' && kind === 'function') binding.kind = kind;
    return binding;
  }

  mention(node: Reference['node'], site: Site, access: Reference['access']): void {
    const { scope } = this;
    const reference = { node, site, binding: undefined, scope, access, dynamic: false, position: this.clock++ };
    this.references.push(reference);
    this.unit.references.push(reference);
  }
}

export function hasSimpleParameters(unit: Unit): boolean {
  return unit.kind === 'function' && (unit.node as t.Function).params.every((param) => param.type === 'Identifier');
}
