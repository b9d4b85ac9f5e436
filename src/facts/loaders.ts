/**
 * CommonJS modules, as Rollup wraps them:
 *
 *   var lib = {}, hasRequiredLib;
 *   function requireLib() {
 *     if (hasRequiredLib) return lib;
 *     hasRequiredLib = 1;
 *     lib.LIMIT = 10;
 *     return lib;
 *   }
 *
 * Such a function is a *loader* if it is in no cycle, and is called only during start-up and outside any `try`.
 * A throw then ends start-up and it is never called again. So the module's code runs once, every call returns after
 * that code has finished, and until then nothing else can see `lib`.
 */
import type * as t from '@babel/types';
import { stronglyConnectedComponents } from '../graph/components';
import { isWithin } from '../scope/sites';
import { isMember } from '../scope/syntax';
import { isFunctionUnit, type Binding, type FunctionUnit, type Reference, type Scope, type Unit } from '../scope/types';
import type { FileIndex } from './file-index';
import {
  around,
  encloses,
  hasReturn,
  immediateCall,
  inside,
  returnsEarly,
  stepOf,
  wrapped,
  writtenKey,
} from './places';
import type { Place } from './places';
import { cached } from './recursion';

export interface Loader {
  unit: FunctionUnit;
  guard: t.IfStatement;
  /** The argument of the last `return`. */
  result: Place;
  /** The variable that is returned, or whose `exports` is. */
  variable: Binding;
  /** Its reads in the two `return` statements. */
  returns: Reference[];
  calls: Place[];
}

/** A variable whose object nothing outside `scope` can see until that scope has run to its end. */
export interface Lodger {
  scope: Scope;
  literal: t.Node;
}

export class Loaders {
  constructor(private readonly file: FileIndex) {}

  of(unit: Unit): Loader | undefined {
    return unit.binding && unit.parent ? this.loadersIn(unit.parent).get(unit) : undefined;
  }

  /** Whether the site is in the part of a loader that every call runs. */
  isInGuard({ site, unit }: Place): boolean {
    const loader = this.of(unit);
    return loader !== undefined && isWithin(site, loader.guard);
  }

  /** Whether code outside the loader can get the object of the literal only from a call of the loader. */
  keeps({ unit, variable }: Loader, literal: Place): boolean {
    if (encloses(unit, literal.unit)) return true;
    return isWithin(literal.site, this.lodgerOf(variable)?.literal) && literal.unit === unit.parent;
  }

  /** For a module's variable, and for the parameter of an inner wrapper that receives it. */
  readonly lodgerOf = cached((binding: Binding): Lodger | undefined => {
    const writes = this.file.writesOf(binding);
    if (binding.exposed || binding.exported || binding.functions.length > 0 || writes.length !== 1) return undefined;
    const [write] = writes;
    if (binding.kind === 'param') return this.passedTo(write);
    if (!this.file.isOnlyWritten(binding)) return undefined;
    const reads = binding.references.filter(({ access }) => access === 'read');
    const loader = reads.length > 0 ? this.of(reads.at(-1)!.scope.unit) : undefined;
    const literal = this.file.sourceOf(stepOf(write))?.site.node;
    if (loader?.variable !== binding || write.access !== 'declare' || write.scope !== binding.scope) return undefined;
    if (literal?.type !== 'ObjectExpression' || !isEmptyModule(literal)) return undefined;
    const scope = this.file.scopes.scopeOf.get(loader.unit.body)!;
    return reads.every((read) => encloses(loader.unit, read.scope.unit)) ? { scope, literal } : undefined;
  });

  private passedTo(parameter: Reference): Lodger | undefined {
    const unit = parameter.scope.unit as FunctionUnit;
    const call = immediateCall(unit);
    const given = (call?.site.node as t.CallExpression | undefined)?.arguments;
    const [only] = unit.node.params;
    if (given?.length !== 1 || unit.node.params.length !== 1 || only !== parameter.node) return undefined;
    const argument = this.file.bindingAt(given[0]);
    const lodger = argument && this.lodgerOf(argument);
    const scope = this.file.scopes.scopeOf.get(unit.body);
    if (!lodger || !scope || returnsEarly(unit)) return undefined;
    const statement = wrapped(call!.site).parent!;
    if (statement.node.type !== 'ExpressionStatement' || statement.parent!.node !== lodger.scope.node) return undefined;
    const returns = this.of(lodger.scope.unit)?.returns ?? [];
    const others = argument.references.filter((read) => read.access === 'read' && !returns.includes(read));
    return others.length === 1 ? { scope, literal: lodger.literal } : undefined;
  }

  private readonly loadersIn = cached((home: Unit): Map<Unit, Loader> => {
    const candidates = home.children.flatMap((unit) => this.shapeOf(unit) ?? []);
    const indexOf = new Map<Unit | undefined, number>(candidates.map(({ unit }, index) => [unit, index]));
    const required = candidates.map((): number[] => []);
    const irregular = new Set<number>();
    for (const [index, { calls }] of candidates.entries()) {
      for (const caller of calls.map((call) => unguardedCaller(call, home))) {
        if (indexOf.has(caller)) required[indexOf.get(caller)!].push(index);
        else if (caller !== home) irregular.add(index);
      }
    }
    for (const index of irregular) for (const dependency of required[index]) irregular.add(dependency);
    const loaders = new Map<Unit, Loader>();
    for (const [index, ...others] of stronglyConnectedComponents(required, required.keys())) {
      if (others.length > 0 || required[index].includes(index) || irregular.has(index)) continue;
      loaders.set(candidates[index].unit, candidates[index]);
    }
    return loaders;
  });

  private shapeOf(unit: Unit): Loader | undefined {
    const { binding } = unit;
    if (!binding || !isFunctionUnit(unit) || unit.body.type !== 'BlockStatement') return undefined;
    const statements = unit.body.body;
    const [guard, marking] = statements;
    const last = statements.at(-1);
    if (guard?.type !== 'IfStatement' || guard.alternate || last?.type !== 'ReturnStatement') return undefined;
    const early = guard.consequent;
    if (early.type !== 'ReturnStatement' || early.argument?.type !== last.argument?.type) return undefined;
    const [first, second] = [early, last].map(({ argument }) => this.moduleVariable(argument));
    if (!first?.binding || first.binding !== second?.binding || first.binding.scope !== binding.scope) return undefined;
    if (!this.isFlag(guard.test, marking, binding.scope) || !this.isOnlyCalled(unit, binding)) return undefined;
    if (hasReturn(statements.slice(1, -1))) return undefined;
    return {
      unit,
      guard,
      result: inside(inside(inside({ site: unit.site, unit }, unit.body), last), last.argument!),
      variable: first.binding,
      returns: [first, second],
      calls: binding.references.map((reference) => around(stepOf(reference))),
    };
  }

  /** The `lib` of `lib` or `lib.exports`. */
  private moduleVariable(node: t.Node | null | undefined): Reference | undefined {
    if (node && isMember(node)) return writtenKey(node) === 'exports' ? this.file.referenceAt(node.object) : undefined;
    return node?.type === 'Identifier' ? this.file.referenceAt(node) : undefined;
  }

  private isFlag(test: t.Node, marking: t.Node, scope: Scope): boolean {
    const flag = this.file.bindingAt(test);
    if (flag?.scope !== scope || flag.exposed || flag.kind !== 'var' || !this.file.startsUndefined(flag)) return false;
    const set = marking.type === 'ExpressionStatement' ? marking.expression : undefined;
    if (set?.type !== 'AssignmentExpression' || set.operator !== '=' || this.file.bindingAt(set.left) !== flag)
      return false;
    return set.right.type === 'NumericLiteral' && set.right.value === 1 && flag.references.length === 2;
  }

  private isOnlyCalled({ node, containsEval }: FunctionUnit, binding: Binding): boolean {
    if (node.async || node.generator || node.params.length > 0 || containsEval) return false;
    if (binding.exposed || binding.exported || binding.functions.length > 1) return false;
    if (binding.scope.kind !== 'program' && binding.scope.kind !== 'body') return false;
    return binding.references.every(
      ({ site }) => site.parent!.node.type === 'CallExpression' && site.parent!.node.callee === site.node,
    );
  }
}

/** The unit that a throw at this place would certainly end, looking out through immediate calls as far as `home`. */
function unguardedCaller(start: Place, home: Unit): Unit | undefined {
  for (let place = start; ;) {
    for (let { site } = place; site.node !== place.unit.node; site = site.parent!) {
      if (site.node.type === 'TryStatement') return undefined;
    }
    const call = place.unit === home ? undefined : immediateCall(place.unit);
    if (!call) return place.unit;
    place = call;
  }
}

/** `{}` or `{ exports: {} }` */
function isEmptyModule({ properties }: t.ObjectExpression): boolean {
  return properties.every(
    (entry) =>
      entry.type === 'ObjectProperty' &&
      !entry.computed &&
      entry.value.type === 'ObjectExpression' &&
      entry.value.properties.length === 0,
  );
}
