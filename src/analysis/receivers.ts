/** Guesses which function a method call reaches. A wrong guess costs time only, since the inlined code checks it. */
import * as t from '@babel/types';
import { cached } from '../facts/recursion';
import type { Instruction, MethodSite } from '../ir/types';
import type { FileProfile } from '../profile/types';
import { methodsOf, type Method } from '../scope/methods';
import type { FileScopes, FunctionUnit } from '../scope/types';
import { findAliases, findShadows, type Shadow } from './method-aliases';
import { bindsAllMethods, passesCallsOn } from './method-wrappers';

/** A call by one of these names is more likely meant for a built-in object than for one of the file's. */
const BUILT_IN = new Set(
  `abs add apply assign at bind call catch charAt charCodeAt clear codePointAt concat create delete endsWith entries
  every exec fill filter find findIndex floor forEach from get has hasOwnProperty includes indexOf isArray join keys
  lastIndexOf log map match max min next parse pop pow push reduce replace resolve reverse round search set shift slice
  some sort splice split sqrt startsWith stringify subarray substr substring test then toFixed toLowerCase toString
  toUpperCase trim unshift valueOf values`.split(/\s+/),
);

/** Whether it is a call of code that a JIT might copy into the caller, and not of a built-in method. */
export const mayBeInlinedByJit = (instruction: Instruction): boolean =>
  instruction.op === 'call' && !BUILT_IN.has(instruction.methodSite?.name ?? '');

/** With a profile, the share of all calls by its name that a function must have had to be taken for the target. */
const DOMINANT_SHARE = 0.9;

function classOf({ unit: { site } }: Method): t.Class | undefined {
  return t.isClassBody(site.parent!.node) ? (site.parent!.parent!.node as t.Class) : undefined;
}

/** Whether the class of `method` names that of `inherited` as its parent, or has a parent while that one has none. */
function mayOverride(method: Method, inherited: Method): boolean {
  const [parent, base] = [classOf(method)?.superClass, classOf(inherited)];
  if (!parent || !base) return false;
  return !base.superClass || t.isIdentifier(parent, { name: base.id?.name });
}

interface Tally {
  dominant: Method | undefined;
  /** For each method, the calls of those after it that pass theirs on. */
  passedOn: Map<Method, number>;
}

export class Receivers {
  private readonly byName = new Map<string, Method[]>();
  private readonly aliases: ReadonlyMap<string, ReadonlySet<string>>;
  private readonly shadows: ReadonlyMap<string | undefined, Shadow>;
  private readonly families = new Map<FunctionUnit, unknown>();
  private readonly bindsAllMethods = cached(bindsAllMethods);

  constructor(
    scopes: FileScopes,
    private readonly profile: FileProfile | undefined,
  ) {
    for (const method of scopes.functions.flatMap(methodsOf)) {
      const namesakes = this.byName.get(method.name) ?? [];
      if (namesakes.at(-1)?.unit !== method.unit) namesakes.push(method);
      this.byName.set(method.name, namesakes);
      this.families.set(method.unit, method.family);
    }
    this.shadows = findShadows(scopes);
    // Only counts can tell whether such a property holds a method at all.
    this.aliases = profile ? findAliases(scopes) : new Map();
  }

  named(name: string): readonly Method[] {
    return this.byName.get(name) ?? [];
  }

  private storedAs(name: string): readonly Method[] {
    const own = this.named(name);
    if (own.length > 0 || BUILT_IN.has(name)) return own;
    const others = [...(this.aliases.get(name) ?? [])].filter((other) => !other.startsWith('#'));
    return others.flatMap((other) => this.named(other));
  }

  /** `runs` is how often the call was made, if a profile has measured that. */
  guess(site: MethodSite, runs: number | undefined): Method | undefined {
    const method = this.likeliest(site, runs);
    const shadow = method?.isInherited && (this.isInBindingClass(method) ? 'bound' : this.shadows.get(site.name));
    // A bound method is counted as the method itself, so a profile does not show it.
    return shadow === 'bound' || (shadow === 'closure' && runs === undefined) ? undefined : method;
  }

  private isInBindingClass(method: Method): boolean {
    const definition = classOf(method);
    return definition !== undefined && this.bindsAllMethods(definition);
  }

  private likeliest({ name, receiverOf }: MethodSite, runs: number | undefined): Method | undefined {
    const namesakes = runs === undefined ? this.named(name) : this.storedAs(name);
    const tally = runs === undefined ? undefined : this.tallyOf(name);
    if (!tally && namesakes.length > 2) return undefined;
    const family = receiverOf && this.families.get(receiverOf);
    const sibling = namesakes.find((method) => method.family === family);
    if (!tally) {
      if (namesakes.length === 1) return sibling || !BUILT_IN.has(name) ? namesakes[0] : undefined;
      if (!sibling) return undefined;
      const hides = (other: Method): boolean =>
        mayOverride(other, sibling) || (other.unit.start > sibling.unit.start && passesCallsOn(other));
      return namesakes.some(hides) ? undefined : sibling;
    }
    const likely = sibling ? [sibling, tally.dominant] : BUILT_IN.has(name) ? [] : [tally.dominant];
    const directCallsOf = (method: Method): number => this.callsOf(method)! - tally.passedOn.get(method)!;
    return likely.find((method) => method && directCallsOf(method) >= Math.max(1, DOMINANT_SHARE * runs!));
  }

  private callsOf({ unit }: Method): number | undefined {
    return this.profile?.ofFunction(unit.node)?.calls;
  }

  /** Undefined unless the profile has counted every method of the name. Generated code can have thousands, so it is kept. */
  private readonly tallyOf = cached((name: string): Tally | undefined => {
    const namesakes = this.storedAs(name);
    if (namesakes.some((method) => this.callsOf(method) === undefined)) return undefined;
    const total = namesakes.reduce((sum, method) => sum + this.callsOf(method)!, 0);
    const dominant = namesakes.find((method) => this.callsOf(method)! >= DOMINANT_SHARE * total);
    return { dominant, passedOn: this.passedOnTo(namesakes) };
  });

  /** An override or a patch is written after the method that it calls. */
  private passedOnTo(namesakes: readonly Method[]): Map<Method, number> {
    const passedOn = new Map<Method, number>();
    let calls = 0;
    for (const method of namesakes.toSorted((a, b) => b.unit.start - a.unit.start)) {
      passedOn.set(method, calls);
      if (this.callsOf(method) && passesCallsOn(method)) calls += this.callsOf(method)!;
    }
    return passedOn;
  }
}
