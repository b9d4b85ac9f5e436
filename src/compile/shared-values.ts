/**
 * Lets a function be inlined outside the module that defines it. What it reads of that module gets a second name:
 *
 *     var table$shared;
 *     function requireCodes() { …; var table = […]; codes.isDigit = (c) => table[c]; table$shared = table; return codes; }
 *     function requireLexer() { var codes = requireCodes(); … if (table$shared[c]) … }
 */

import type { FunctionIr, World } from '../ir/types';
import { takesVariables, topScopeOf } from '../scope/methods';
import { isInside, isWithin } from '../scope/sites';
import {
  isFunctionUnit,
  lookUp,
  type Binding,
  type FunctionUnit,
  type Scope,
  type Site,
  type Unit,
} from '../scope/types';
import type { Holders } from './holders';

/** Whether the variable has its last value just before its function's last `return`, and can be named there. */
function isCompleteAtEnd(binding: Binding, definer: FunctionUnit): boolean {
  if (binding.exposed || definer.body.type !== 'BlockStatement') return false;
  const last = definer.body.body.at(-1);
  if (!last) return false;
  const comesTooLate = (site: Site): boolean => last.type === 'ReturnStatement' && isWithin(site, last);
  return (
    /^(var|let|const|class|function|param)$/.test(binding.kind) &&
    lookUp(binding.name, topScopeOf(definer)) === binding &&
    binding.references.every(
      ({ access, scope, site }) => access === 'read' || (scope.unit === definer && !comesTooLate(site)),
    )
  );
}

export class SharedValues {
  /** The functions that are to gain a store at their end, and so must keep their bodies. */
  readonly definers = new Set<Unit>();

  constructor(
    private readonly world: World,
    private readonly holders: Holders,
    private readonly mayBeChanged: (unit: FunctionUnit) => boolean,
  ) {}

  /** A variable in sight at `from` that has the binding's last value by the time that the function starts. */
  aliasFor({ unit: caller }: FunctionIr, from: Scope, binding: Binding): Binding | undefined {
    const { holders } = this;
    const definer = binding.scope.unit;
    if (!isFunctionUnit(definer) || isInside(caller, definer) || !this.mayBeChanged(definer)) return undefined;
    let owner: Unit = definer;
    while (!isInside(caller, owner)) owner = owner.parent!;
    const home = topScopeOf(owner);
    const isSound =
      home &&
      takesVariables(home) &&
      holders.isInSight(caller, from, home) &&
      holders.isInSight(definer, definer.outerScope, home) &&
      this.world.facts.hasRunOnce(definer, home, caller) &&
      isCompleteAtEnd(binding, definer);
    return isSound ? holders.forAlias(binding, home) : undefined;
  }

  noteUse({ aliasOf }: Binding): void {
    this.definers.add(aliasOf!.scope.unit);
  }
}
