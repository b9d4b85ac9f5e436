/** Decides how each of a function's bindings is kept: as a free register, a pinned one, or a cell. */
import type { FileFacts } from '../facts/types';
import { addVariable, isHiddenSomewhere } from '../ir/build';
import type { FunctionIr, Variable } from '../ir/types';
import { holdsModule } from '../scope/loads';
import { hasDeadZone, isAssignment, type Binding, type Scope } from '../scope/types';

/**
 * What lowering has learnt on its way: bindings that syntax kept as written assigns, or needs by name.
 * When it learns something new it starts again, which is simpler than foreseeing every such place.
 */
export class Demands {
  readonly cells = new Set<Binding>();
  readonly pins = new Set<Binding>();
  grew = false;

  cell(variable: Variable): void {
    this.add(this.cells, variable, variable.storage === 'cell');
  }

  pin(variable: Variable): void {
    this.add(this.pins, variable, variable.observed);
  }

  private add(set: Set<Binding>, variable: Variable, isSoAlready: boolean): void {
    if (variable.role === 'outer' || !variable.binding) return;
    variable.fixed = true;
    // The binding may be in the set already, if this is the stand-in of a loop's variable.
    this.grew ||= !isSoAlready;
    set.add(variable.binding);
  }
}

export class Variables {
  private readonly guarded = new Map<Binding, boolean>();

  constructor(
    private readonly fn: FunctionIr,
    private readonly facts: FileFacts,
    private readonly demands: Demands,
  ) {}

  owns(binding: Binding): boolean {
    return binding.scope.unit === this.fn.unit && binding.kind !== 'self';
  }

  of(binding: Binding): Variable {
    let variable = this.fn.own.get(binding);
    if (!variable) this.fn.own.set(binding, (variable = this.create(binding)));
    return variable;
  }

  /** Whether the binding needs its real declaration: for its dead zone, to reject a store, for what it declares, or for a bundler. */
  needsDeclaration(binding: Binding): boolean {
    if (!hasDeadZone(binding) && binding.kind !== 'catch') return false;
    let needed = this.guarded.get(binding);
    if (needed === undefined) {
      const { kind, references } = binding;
      needed =
        (kind !== 'let' && kind !== 'const' && kind !== 'catch') ||
        (kind === 'const' && references.some(isAssignment)) ||
        holdsModule(this.fn.world.scopes, binding) ||
        references.some((reference) => reference.access !== 'declare' && !this.facts.isInitialised(reference));
      this.guarded.set(binding, needed);
    }
    return needed;
  }

  pinnedIn(scope: Scope | undefined): Variable[] {
    if (!scope || scope.bindings.size === 0) return [];
    return [...scope.bindings.values()].map((binding) => this.of(binding)).filter((variable) => variable.pinned);
  }

  private create(binding: Binding): Variable {
    const { fn, demands } = this;
    const { scope, name } = binding;
    let captured = false;
    let isCell = binding.exposed || demands.cells.has(binding) || this.needsDeclaration(binding);
    for (const reference of binding.references) {
      if (reference.scope.unit === fn.unit) continue;
      captured = true;
      isCell ||= reference.access !== 'read';
    }
    // A `var` beside non-simple parameters starts with the value of the parameter that it hides.
    const hidesParameter = scope.kind === 'body' && binding.kind === 'var' && scope.parent!.bindings.has(name);
    const role = scope.kind === 'function' || hidesParameter ? 'parameter' : 'local';
    const variable = addVariable(fn, name, role, isCell ? 'cell' : 'register', binding);
    const needsName = demands.pins.has(binding) || holdsModule(fn.world.scopes, binding);
    variable.observed = captured || binding.exposed || needsName;
    variable.guarded = this.needsDeclaration(binding);
    variable.fixed = variable.guarded || binding.exposed || hidesParameter || needsName || demands.cells.has(binding);
    variable.pinned ||= variable.observed || variable.guarded || binding.functions.length > 0;
    variable.portable = binding.kind !== 'catch';
    if (variable.pinned) {
      const isTopLevel = scope.kind === 'function' || scope.kind === 'body';
      variable.portable = isTopLevel && !isHiddenSomewhere(fn, variable);
    }
    return variable;
  }
}
