/**
 * The earliest moment at which each function written in a unit can run.
 *
 *   function helper() { return LIMIT; }     held by `helper`
 *   const api = { run: () => helper() };    held by `api`
 *   const LIMIT = 10;
 *   register(api);                          releases `api`, so the arrow, so `helper`: all after LIMIT
 *
 * A value is *released* once code that we do not follow may have it. Each fact, "this holds that" or "this is
 * released", is tagged with the position of the code that makes it, and one sweep in that order spreads them.
 * A holder never outlives the scope of what it holds, so all of a function's tags lie inside its own scope.
 */
import type * as t from '@babel/types';
import type { Binding, Reference, Scope, Unit } from '../scope/types';
import type { Builtins } from './builtins';
import type { FileIndex } from './file-index';
import { Holders, type Holder } from './holders';
import type { Loaders } from './loaders';
import { QuietRuns } from './quiet';
import { cached } from './recursion';

type Item = Holder | Unit;

interface Fact {
  position: number;
  item: Item;
  /** Without a holder, the item is released. */
  holder?: Holder;
}

const BEFORE_THE_BODY = -1;

export function createdAt(unit: Unit): number {
  return unit.node.type === 'FunctionDeclaration' ? unit.outerScope!.start : unit.start;
}

/** Whether a part of a class waits until the class is used: a method, or a field of its instances. */
export function isDeferredMember({ kind, node, site }: Unit): boolean {
  if (site.parent!.node.type !== 'ClassBody') return false;
  return kind === 'function' || (node.type !== 'StaticBlock' && !(node as t.ClassProperty).static);
}

export function isDecorated({ node }: Unit): boolean {
  const members = (node as t.Class).body.body;
  const parameters = members.flatMap((member): t.Node[] => ('params' in member ? member.params : []));
  return [node, ...members, ...parameters].some((part) => (part as t.Class).decorators?.length);
}

export class Releases {
  private readonly holders: Holders;
  private readonly quiet: QuietRuns;

  constructor(
    private readonly file: FileIndex,
    builtins: Builtins,
    private readonly loaders: Loaders,
  ) {
    this.holders = new Holders(file, builtins, loaders);
    this.quiet = new QuietRuns(file, builtins);
  }

  /** The unit, or a class's deferred members, cannot run until its parent has been at or beyond this position. */
  earliestRun(unit: Unit): number {
    return this.releasesIn(unit.parent!).get(unit) ?? Infinity;
  }

  private readonly releasesIn = cached((unit: Unit): Map<Item, number> => {
    const facts: Fact[] = [];
    if (unit.kind === 'program' && this.file.canBeInCycle) {
      facts.push({ position: BEFORE_THE_BODY, item: 'exports' });
    }
    for (const scope of unit.scopes) for (const binding of scope.bindings.values()) this.addBinding(facts, binding);
    for (const reference of unit.references) this.addRead(facts, reference);
    for (const child of unit.children) {
      if (child.node.type === 'FunctionDeclaration') this.addDeclaration(facts, child);
      else if (child.kind === 'class') this.addClass(facts, child);
      else this.addValue(facts, child, child.kind === 'function' ? this.holders.ofValue(child.site) : undefined);
    }
    return sweep(facts, (binding) => this.homeOf(binding).unit === unit);
  });

  /** The scope outside which nothing can read the binding, for as long as that scope is running. */
  private homeOf(binding: Binding): Scope {
    return this.loaders.lodgerOf(binding)?.scope ?? binding.scope;
  }

  private addFlow(facts: Fact[], item: Item, home: Scope, holders: Holder[] | undefined, position: number): void {
    if (holders?.every((holder) => holder === 'exports' || this.homeOf(holder).start >= home.start)) {
      for (const holder of holders) facts.push({ position, item, holder });
    } else facts.push({ position, item });
  }

  private addBinding(facts: Fact[], binding: Binding): void {
    const { scope } = binding;
    if (binding.exposed || (binding.exported && !this.file.isModule)) {
      facts.push({ position: this.quiet.nextNoise(scope, scope.start), item: binding });
    }
    if (binding.exported) facts.push({ position: BEFORE_THE_BODY, item: binding, holder: 'exports' });
  }

  private addRead(facts: Fact[], reference: Reference): void {
    const { binding, scope, access } = reference;
    if (!binding || access === 'write' || access === 'declare' || this.homeOf(binding).unit !== scope.unit) return;
    if (this.loaders.of(scope.unit)?.returns[0] === reference) return;
    const holders = access === 'read' ? this.holders.ofRead(reference) : undefined;
    this.addFlow(facts, binding, this.homeOf(binding), holders, this.quiet.nextNoise(scope, reference.position));
  }

  private addValue(facts: Fact[], unit: Unit, holders: Holder[] | undefined): void {
    const scope = unit.outerScope!;
    this.addFlow(facts, unit, scope, holders, this.quiet.nextNoise(scope, unit.start));
  }

  private addDeclaration(facts: Fact[], unit: Unit): void {
    const scope = unit.outerScope!;
    this.addFlow(facts, unit, scope, [unit.binding ?? 'exports'], scope.start);
    // Sloppy mode copies a block's function to a variable outside the block.
    const isCopied = !scope.unit.strict && scope.kind !== 'body' && scope.kind !== 'program';
    if (isCopied) facts.push({ position: scope.start, item: unit.binding! });
  }

  private addClass(facts: Fact[], unit: Unit): void {
    const node = unit.node as t.Class;
    const release = (item: Item): void => void facts.push({ position: unit.start, item });
    for (const { binding, node: name } of unit.references) {
      if (binding && !(name === node.superClass && this.holders.isConstructor(binding))) release(binding);
    }
    let escapes = unit.containsEval || isDecorated(unit);
    for (const part of unit.children) {
      if (isDeferredMember(part)) continue;
      part.captures.forEach(release);
      escapes ||= part.usesThis || [...part.captures].some((binding) => binding.scope.unit === unit);
    }
    if (escapes) return release(unit);
    if (node.type === 'ClassExpression') return this.addValue(facts, unit, this.holders.ofValue(unit.site));
    const holder = node.id ? this.file.bindingAt(node.id) : 'exports';
    this.addValue(facts, unit, holder && [holder]);
  }
}

function sweep(facts: Fact[], isLocal: (binding: Binding) => boolean): Map<Item, number> {
  const released = new Map<Item, number>();
  const held = new Map<Item, Item[]>();
  for (const { position, item, holder } of facts.sort((a, b) => a.position - b.position)) {
    if (holder && !released.has(holder)) {
      if (!held.get(holder)?.push(item)) held.set(holder, [item]);
      continue;
    }
    const pending = [item];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (released.has(next)) continue;
      released.set(next, position);
      for (const content of held.get(next) ?? []) pending.push(content);
      if (next === 'exports' || !('captures' in next)) continue;
      for (const binding of next.captures) if (isLocal(binding)) pending.push(binding);
    }
  }
  return released;
}
