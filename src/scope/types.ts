/**
 * Names, as the language resolves them. Babel's own scope records go stale as other plugins run, and do not model
 * dead zones or sloppy-mode hoisting, so the optimiser builds these afresh in one walk.
 *
 * A "position" is a tick of a counter that follows evaluation order within straight-line code: an initialiser
 * comes before the name that it binds. Positions exist for generated nodes too, unlike source offsets.
 */
import type * as t from '@babel/types';

/** A node with the chain of its ancestors. */
export interface Site {
  node: t.Node;
  parent: Site | undefined;
}

/** Code that runs as a whole, possibly at another time than the code around it. */
export interface Unit {
  /** A `class` unit is the definition itself; its fields and static blocks are `initializer` units inside it. */
  kind: 'program' | 'function' | 'class' | 'initializer';
  node: t.Node;
  site: Site;
  parent: Unit | undefined;
  children: Unit[];
  /** The scope in which the unit is written. */
  outerScope: Scope | undefined;
  /** The scopes that the unit declares, outermost first, without those of nested units. */
  scopes: Scope[];
  /** The unit's own references, without those of nested units. */
  references: Reference[];
  /** Bindings of outer units that this unit or a nested one mentions. */
  captures: Set<Binding>;
  /** Undeclared names that this unit or a nested one mentions. */
  globals: Set<string>;
  /** For a function declaration, the name that it declares. */
  binding: Binding | undefined;
  strict: boolean;
  /** Whether `this`, `super` or `new.target` of this unit is mentioned; set on arrows in between as well. */
  usesThis: boolean;
  /** Whether a direct `eval` is written in this unit or a nested one. */
  containsEval: boolean;
  /** Why names in this unit cannot be resolved at build time. */
  obstacle: string | undefined;
  start: number;
  end: number;
}

export interface FunctionUnit extends Unit {
  kind: 'function';
  node: t.Function;
  /** The body as it was found, which stays valid after `node.body` has been replaced. */
  body: t.BlockStatement | t.Expression;
}

export interface Scope {
  /** `function` holds the parameters and `body` the rest; `name` holds a function expression's or class's own name. */
  kind: 'program' | 'function' | 'body' | 'block' | 'switch' | 'loop' | 'catch' | 'name' | 'with';
  node: t.Node;
  parent: Scope | undefined;
  unit: Unit;
  bindings: Map<string, Binding>;
  /** Whether names can appear here at run time, by `with` or a sloppy direct `eval`. */
  dynamic: boolean;
  start: number;
  end: number;
}

export type BindingKind =
  | 'var'
  | 'let'
  | 'const'
  | 'using'
  | 'class'
  | 'enum'
  | 'function'
  | 'param'
  | 'catch'
  | 'import'
  | 'arguments'
  | 'self';

export interface Binding {
  name: string;
  /** A name declared both by `var` and as a function or parameter has the latter kind. */
  kind: BindingKind;
  scope: Scope;
  /** Every mention, in order of position. Declarations that give a value are here; a bare `var x` is not. */
  references: Reference[];
  /** The function declarations of this name. The last one gives the initial value. */
  functions: FunctionUnit[];
  /** Whether code that we cannot see may read it: an export, a script's `const`, or what another plugin has added. */
  exported: boolean;
  /**
   * Whether code that we cannot see may read or replace it: a script's top-level name, a name in sight of a direct
   * `eval`, a parameter mapped to `arguments` or to a property, a variable that another plugin has added, or the copy
   * that sloppy mode makes of a block's function.
   */
  exposed: boolean;
  /** Whether it is the name in `import * as`. */
  isNamespace?: boolean;
  /** For a variable that we add, the one whose last value it holds. */
  aliasOf?: Binding;
}

export interface Reference {
  node: t.Identifier | t.JSXIdentifier;
  /** The site of `node` itself. */
  site: Site;
  /** Undefined for a global. */
  binding: Binding | undefined;
  scope: Scope;
  /** `declare` gives the first value: a declarator, parameter, class or catch parameter, but not a function. */
  access: 'read' | 'write' | 'update' | 'declare';
  /** Whether a dynamic scope lies between the reference and its binding. */
  dynamic: boolean;
  position: number;
}

export interface FileScopes {
  program: Unit;
  /** Every function, outer ones first. */
  functions: FunctionUnit[];
  unitOf: Map<t.Node, Unit>;
  /** By block, switch, loop, catch clause or function (its parameters); a function's body has its own entry. */
  scopeOf: Map<t.Node, Scope>;
  referenceOf: Map<t.Node, Reference>;
  /** Every call, `import()` among them, and every access to a property. They spare a large file another walk. */
  calls: Site[];
  members: Site[];
}

export const certainBindingOf = (reference: Reference | undefined): Binding | undefined =>
  reference?.dynamic ? undefined : reference?.binding;

/** The name of the global that the reference certainly is: no `with`, `eval` or namespace could give it another meaning. */
export const globalNameOf = (reference: Reference | undefined): string | undefined =>
  reference?.binding || reference?.dynamic ? undefined : reference?.node.name;

export function isInDynamicScope(from: Scope | undefined): boolean {
  for (let scope = from; scope; scope = scope.parent) if (scope.dynamic) return true;
  return false;
}

export function lookUp(name: string, from: Scope | undefined): Binding | undefined {
  for (let scope = from; scope; scope = scope.parent) {
    const binding = scope.bindings.get(name);
    if (binding) return binding;
  }
  return undefined;
}

export function isFunctionUnit(unit: Unit): unit is FunctionUnit {
  return unit.kind === 'function';
}

export function hasDeadZone(binding: Binding): boolean {
  const { kind } = binding;
  return kind === 'let' || kind === 'const' || kind === 'class' || kind === 'using' || kind === 'enum';
}

export function isAssignment(reference: Reference): boolean {
  return reference.access === 'write' || reference.access === 'update';
}

/**
 * Tells the bodies that are not of a `changed` function and hold none, which a walk over a large file can then pass by.
 * It is the body that counts, since a method's key and decorators belong to the code around it.
 */
export function outside(changed: Iterable<Unit>, { scopeOf }: FileScopes): (node: t.Node) => boolean {
  const around = new Set<Unit>();
  for (const start of changed)
    for (let unit: Unit | undefined = start; unit && !around.has(unit); unit = unit.parent) around.add(unit);
  return (node) => {
    const scope = node.type === 'BlockStatement' ? scopeOf.get(node) : undefined;
    return scope?.kind === 'body' && !around.has(scope.unit);
  };
}

/** The unit whose `this` a function sees. */
export function thisOwner(unit: Unit): Unit {
  let owner = unit;
  while (owner.node.type === 'ArrowFunctionExpression' || owner.kind === 'class') owner = owner.parent!;
  return owner;
}
