/** Finds the accessors that the file itself defines, and so that no assumption covers. */
import type * as t from '@babel/types';
import { roleOf } from '../facts/places';
import { destinationsOf } from '../scope/destinations';
import { sourcesOf, usesOf } from '../scope/flow';
import { forEachSite } from '../scope/sites';
import { isMember, memberNameOf, propertyName, unwrap } from '../scope/syntax';
import { certainBindingOf, type Binding, type FileScopes, type Site } from '../scope/types';
import { AccessorNames } from './accessor-names';
import { Definers, DESCRIBERS } from './definers';
import { hiddenEntriesOf } from './descriptor-tables';
import {
  forwardedKeyOf,
  hasAccessorField,
  hidesFields,
  isAccessorDescriptor,
  isSpelledOut,
  leavesFieldsAlone,
  ownKeyOf,
} from './descriptors';
import { listedItemsOf } from './listed-items';
import { possibleKeysOf } from './possible-keys';
import { isInDecoratorHelper, keepsName, renamingKeys, type Call } from './renaming';
import { findSpelledNames } from './spelled-names';

/** A descriptor that is not written where it is defined, or with no `key` a whole table of them. */
interface Unspelled {
  descriptor: t.Node;
  key: t.Node | undefined;
}

/** Whether the parent only looks at the value, and so takes it nowhere. */
function isInspected({ node, parent }: Site): boolean {
  const user = parent!.node;
  if ('object' in user) return user.object === node;
  if (user.type === 'AssignmentExpression') return user.left === node;
  if (user.type === 'VariableDeclarator')
    return user.id.type === 'ObjectPattern' && user.id.properties.every(({ type }) => type !== 'RestElement');
  return ('test' in user && user.test === node) || /^(Unary|Binary)Expression$|^ExpressionStatement$/.test(user.type);
}

/** The `value` of `all.a = value`, and of `all.a = all.b = value`. */
function storedBy({ right }: t.AssignmentExpression): t.Node {
  const value = unwrap(right);
  return value.type === 'AssignmentExpression' && isMember(unwrap(value.left)) ? storedBy(value) : value;
}

export class Accessors extends AccessorNames {
  private readonly definers = new Definers(this.scopes);
  private readonly calls = new Map<Call, Site>();
  private readonly descriptors = new Map<t.ObjectExpression, Site>();
  /** For each expression that is given as a descriptor, the variable key that it defines, if it has one. */
  private readonly definedKeys = new Map<t.Node, t.Node | undefined>();
  private readonly placedDescriptors = new Set<t.Node>();
  private spelled: Set<string | undefined> | undefined;
  private readonly definedTables = new Set<t.Node>();
  private readonly searchedTables = new Set<Binding | t.Node>();
  /** The calls of describers. `key` is unset where it is not seen, as for a whole table. */
  private readonly copies: { site: Site; key: t.Node | undefined; isTable: boolean }[] = [];
  private readonly unspelled: Unspelled[] = [];
  /** The descriptors that have been given the name of the place where they are written, which a definition may change. */
  private readonly guessed = new Set<t.Node>();
  private hasLooseDescriptor = false;
  private definesUnseenDescriptor = false;

  constructor(scopes: FileScopes) {
    super(scopes);
    forEachSite(scopes, (site) => this.visit(site));
    for (const [call, site] of this.calls) this.visitCall(call, site);
    for (const [descriptor, site] of this.descriptors) this.visitDescriptor(descriptor, site);
    this.followCopies();
    this.passesNames ||= this.mayMisplaceDescriptor();
    this.hasAny ||= this.passesNames;
    this.hasElements ||= this.passesNames;
    this.hasNumbered ||= this.hasElements || this.affixes.size > 0;
  }

  /** Whether the file may give some object a property of this name, of any kind. */
  mayDefine(name: string): boolean {
    return (this.spelled ??= findSpelledNames(this.scopes)).has(name) || this.has(name);
  }

  private visit(site: Site): void {
    const { node } = site;
    this.definers.visit(site);
    switch (node.type) {
      case 'ObjectProperty':
        if (isAccessorDescriptor(unwrap(node.value))) this.guess(unwrap(node.value), node.key, node.computed);
        return;
      case 'ObjectMethod':
      case 'ClassMethod':
      case 'ClassPrivateMethod':
      case 'ClassProperty':
      case 'ClassPrivateProperty':
      case 'ClassAccessorProperty': {
        const { kind, computed } = node as t.ClassMethod;
        if (kind === 'get' || kind === 'set' || node.type === 'ClassAccessorProperty' || node.decorators?.length)
          this.addKey(node.key, computed);
        return;
      }
      case 'ObjectExpression':
        if (hasAccessorField(node)) this.descriptors.set(node, site);
        return;
      case 'CallExpression':
      case 'OptionalCallExpression':
        return void this.calls.set(node, site);
      case 'AssignmentExpression':
        return this.visitStore(unwrap(node.left), storedBy(node));
      default:
    }
  }

  private guess(descriptor: t.Node, key: t.Node, computed: boolean): void {
    this.placedDescriptors.add(descriptor);
    this.guessed.add(descriptor);
    this.addKey(key, computed);
  }

  private guessHiddenEntries(table: t.Node): void {
    const identity = certainBindingOf(this.scopes.referenceOf.get(unwrap(table))) ?? table;
    if (this.searchedTables.has(identity)) return;
    this.searchedTables.add(identity);
    for (const { descriptor, key, computed } of hiddenEntriesOf(this.scopes, table))
      this.guess(descriptor, key, computed);
  }

  private mayMisplaceDescriptor(): boolean {
    const { scopes, hasLooseDescriptor } = this;
    if (!hasLooseDescriptor && this.guessed.size === 0) return false;
    if (this.definesUnseenDescriptor || this.definers.isAnyLost()) return true;
    return !this.unspelled.every(({ descriptor, key }) => {
      const staysNamed = !key || keepsName(scopes, key, descriptor);
      return (staysNamed && !hasLooseDescriptor) || this.isFollowed(descriptor, staysNamed);
    });
  }

  private visitDescriptor(node: t.ObjectExpression, site: Site): void {
    if (this.placedDescriptors.has(node)) return;
    const key = ownKeyOf(node);
    if (key) return this.guess(node, key, true);
    const forwarded = forwardedKeyOf(this.scopes, node);
    if (forwarded) this.follow(site, forwarded);
    else this.hasLooseDescriptor = true;
  }

  /** A descriptor that stands for the property `from` adds nothing, unless it is defined under another name. */
  private follow(origin: Site, from: t.Node): void {
    const origins = new Map([[origin.node, origin]]);
    for (const start of origins.values()) {
      for (const site of destinationsOf(this.scopes, [start])) {
        const node = unwrap(site.node);
        const { node: user, parent: outer } = site.parent!;
        if (this.definedKeys.has(node)) this.addRenamed(from, this.definedKeys.get(node));
        else if (user.type === 'SpreadElement' && outer!.node.type === 'ObjectExpression')
          origins.set(outer!.node, outer!);
        else if (!isInspected(site)) this.hasLooseDescriptor = true;
      }
    }
  }

  /** A copy may be copied in its turn. */
  private followCopies(): void {
    for (let known = -1; known < this.count && !this.passesNames;) {
      known = this.count;
      for (const { site, key, isTable } of this.copies) {
        if (isTable) this.followTable(site);
        else this.followCopy(site, key ?? site.node);
      }
    }
  }

  /** Whether the descriptor can only be a copy, a getter that forwards or a member of a lowered class, and so none of the loose ones. */
  private isFollowed(descriptor: t.Node, staysNamed: boolean): boolean {
    const isCopy = (node: t.Node): boolean => this.copies.some(({ site }) => site.node === node);
    const site = this.scopes.referenceOf.get(descriptor)?.site;
    if (!site) return isCopy(descriptor);
    return sourcesOf(this.scopes, site).every((source) => {
      const { node } = source;
      if (node.type === 'NullLiteral' || (staysNamed && this.isListedMember(source))) return true;
      const isKnown = isSpelledOut(node) ? !hasAccessorField(node) || forwardedKeyOf(this.scopes, node) : isCopy(node);
      return isKnown && usesOf(this.scopes, source)?.every((use) => this.isHarmless(use));
    });
  }

  private isHarmless(use: Site): boolean {
    return this.definedKeys.has(unwrap(use.node)) || leavesFieldsAlone(use);
  }

  private isListedMember(source: Site): boolean {
    const listed = listedItemsOf(this.scopes, source);
    if (!listed?.items.every((item) => isSpelledOut(item) && (!hasAccessorField(item) || ownKeyOf(item)))) return false;
    const readsKey = ({ parent }: Site): boolean => memberNameOf(parent!.node) === 'key' && roleOf(parent!) === 'read';
    return listed.reads.every((read) =>
      usesOf(this.scopes, read)?.every((use) => this.isHarmless(use) || readsKey(use)),
    );
  }

  /** The promise covers a copy of another file's accessor, as it does the original. */
  private followCopy(site: Site, key: t.Node): void {
    const name = propertyName(key, true);
    if (name === undefined ? this.hasAny || this.hasLooseDescriptor : this.has(name)) this.follow(site, key);
  }

  private followTable(origin: Site): void {
    for (const site of destinationsOf(this.scopes, [origin])) {
      const parent = site.parent!;
      if (this.definedTables.has(unwrap(site.node))) continue;
      if ('property' in parent.node && parent.node.property !== site.node)
        this.followCopy(parent, parent.node.property);
      else if (parent.node.type === 'VariableDeclarator' || !isInspected(site)) this.hasLooseDescriptor ||= this.hasAny;
    }
  }

  private addRenamed(from: t.Node, to: t.Node | undefined): void {
    if (to) for (const key of renamingKeys(this.scopes, from, to, [...this.calls.keys()])) this.addKey(key, true);
  }

  private visitCall({ callee, arguments: given }: Call, site: Site): void {
    const target = unwrap(callee);
    const through = /^(call|apply|bind)$/.exec(memberNameOf(target) ?? '')?.[0];
    const definer = this.definers.standardNameOf(through ? (target as t.MemberExpression).object : target);
    const isOld = definer === '__defineGetter__' || definer === '__defineSetter__';
    const args = given.slice(through && !isOld ? 1 : 0).map(unwrap);
    if (definer && DESCRIBERS.has(definer)) {
      if (isInDecoratorHelper(site)) return;
      this.copies.push({ site, key: args[1], isTable: definer === 'getOwnPropertyDescriptors' });
    } else if (definer && ((through && through !== 'call') || args.some(({ type }) => type === 'SpreadElement'))) {
      this.definesUnseenDescriptor = true;
      this.passesNames ||= isOld;
    } else if (isOld) {
      if (args.length > 1) this.addKey(args[through ? 1 : 0], true);
    } else if (definer === 'defineProperty') {
      if (args.length > 2) this.define(args[1], true, args[2]);
    } else if (definer) {
      if (args.length > 1) this.defineAll(args[1]);
    } else if (args.length > 2 && isAccessorDescriptor(args.at(-1)!)) {
      // Whatever the function is called: it may come from another file.
      this.define(args.at(-2)!, true, args.at(-1)!);
      this.guessed.add(args.at(-1)!);
    }
  }

  private defineAll(table: t.Node): void {
    this.definedTables.add(table);
    if (table.type !== 'ObjectExpression') {
      this.guessHiddenEntries(table);
      return void this.unspelled.push({ descriptor: table, key: undefined });
    }
    for (const part of table.properties) {
      if (part.type === 'ObjectProperty') this.define(part.key, part.computed, unwrap(part.value));
      else if (part.type === 'SpreadElement') this.defineAll(unwrap(part.argument));
      else this.definesUnseenDescriptor = true;
    }
  }

  private define(key: t.Node, computed: boolean, descriptor: t.Node): void {
    const isNamed = propertyName(key, computed) !== undefined;
    this.definedKeys.set(descriptor, isNamed ? undefined : key);
    if (descriptor.type === 'ConditionalExpression') {
      for (const arm of [descriptor.consequent, descriptor.alternate]) this.define(key, computed, unwrap(arm));
    } else if (hasAccessorField(descriptor)) {
      this.placedDescriptors.add(descriptor);
      this.guessed.delete(descriptor);
      const forwarded = isNamed ? undefined : forwardedKeyOf(this.scopes, descriptor);
      if (forwarded) this.addRenamed(forwarded, key);
      else this.addKey(key, computed);
    } else if (!isSpelledOut(descriptor)) {
      if (isNamed || hidesFields(this.scopes, descriptor)) this.addKey(key, computed);
      else this.defineUnspelled(key, descriptor);
    }
  }

  private defineUnspelled(key: t.Node, descriptor: t.Node): void {
    const sources = possibleKeysOf(this.scopes, descriptor);
    for (const source of sources) if (isMember(source)) this.guessHiddenEntries(source.object);
    const isAccessor = (source: t.Node): boolean => hasAccessorField(source) && !forwardedKeyOf(this.scopes, source);
    if (sources.some(isAccessor) && !keepsName(this.scopes, key, descriptor)) this.addKey(key, true);
    else this.unspelled.push({ descriptor, key });
  }

  /** `descriptors.name = { get() {} }`, and Bublé's `descriptors.name.get = function () {}`. */
  private visitStore(target: t.Node, value: t.Node): void {
    if (target.type !== 'MemberExpression') return;
    const name = memberNameOf(target);
    // A private field is no entry in a table of descriptors.
    if (isAccessorDescriptor(value) && target.property.type !== 'PrivateName')
      this.guess(value, target.property, target.computed);
    if (name !== 'get' && name !== 'set') return;
    const owner = unwrap(target.object);
    if (owner.type !== 'MemberExpression') this.hasLooseDescriptor ||= owner.type !== 'ThisExpression';
    else if (owner.property.type === 'PrivateName') this.hasLooseDescriptor = true;
    else if (memberNameOf(owner) !== 'prototype') this.guess(owner, owner.property, owner.computed);
  }
}

const known = new WeakMap<FileScopes, Accessors>();

export function accessorsOf(scopes: FileScopes): Accessors {
  let accessors = known.get(scopes);
  if (!accessors) known.set(scopes, (accessors = new Accessors(scopes)));
  return accessors;
}
