/** The standard functions that define and describe properties, under the names that the file gives them. */
import type * as t from '@babel/types';
import { memberOn, roleOf } from '../facts/places';
import { destinationsOf, targetOf } from '../scope/destinations';
import { isOnlyTested } from '../scope/flow';
import { isMember, lastNameOf, memberNameOf, unwrap } from '../scope/syntax';
import type { FileScopes, Site } from '../scope/types';
import { fieldNameOf } from './descriptors';
import { possibleKeysOf } from './possible-keys';

/** Those that can make an accessor. `create` counts only as a member of `Object`. */
const DEFINERS = new Set(['defineProperty', 'defineProperties', '__defineGetter__', '__defineSetter__']);

/** Those that give the descriptor of a property, by which an accessor can be copied. */
export const DESCRIBERS = new Set(['getOwnPropertyDescriptor', 'getOwnPropertyDescriptors']);

const isReflective = (name: string): boolean => DEFINERS.has(name) || DESCRIBERS.has(name);

export class Definers {
  private readonly aliases = new Map([['__defProp', 'defineProperty']]);
  /** Where a definer is read and not called. */
  private readonly reads: Site[] = [];

  constructor(private readonly scopes: FileScopes) {}

  visit(site: Site): void {
    const { node } = site;
    if (node.type === 'ObjectPattern') {
      for (const part of node.properties) if (part.type === 'ObjectProperty') this.visitField(part);
    } else if (node.type === 'VariableDeclarator') this.noteAlias(node.id, node.init && this.standardNameOf(node.init));
    else if (node.type === 'ObjectProperty') this.noteAlias(node.key, this.standardNameOf(node.value));
    else if (node.type === 'AssignmentExpression') this.noteAlias(node.left, this.standardNameOf(node.right));
    else if (isMember(node) && DEFINERS.has(memberNameOf(node) ?? '') && roleOf(site) === 'read') this.reads.push(site);
  }

  standardNameOf(expression: t.Node): string | undefined {
    const node = unwrap(expression);
    if (node.type === 'LogicalExpression') return this.standardNameOf(node.left) ?? this.standardNameOf(node.right);
    if (node.type === 'ConditionalExpression')
      return this.standardNameOf(node.consequent) ?? this.standardNameOf(node.alternate);
    if (node.type === 'SequenceExpression') return this.standardNameOf(node.expressions.at(-1)!);
    const name = lastNameOf(node);
    if (name === undefined || isReflective(name)) return name;
    return name === 'create' && isMember(node) && this.mayBeObject(unwrap(node.object)) ? name : this.aliases.get(name);
  }

  /** Whether a definer goes where its calls are not known for what they are. */
  isAnyLost(): boolean {
    return destinationsOf(this.scopes, this.reads).some((use) => {
      const user = use.parent!.node;
      if (memberOn(use) || (user as t.CallExpression).callee === use.node) return !this.standardNameOf(use.node);
      const holder = user.type === 'ObjectProperty' ? user.key : targetOf(user, use.node);
      return holder ? !this.standardNameOf(holder) : !isOnlyTested(use);
    });
  }

  private visitField(field: t.ObjectProperty): void {
    const target = field.value.type === 'AssignmentPattern' ? field.value.left : field.value;
    const name = fieldNameOf(field);
    this.noteAlias(target, name);
    if (!DEFINERS.has(name ?? '')) return;
    for (const { access, site } of this.scopes.referenceOf.get(target)?.binding?.references ?? [])
      if (access === 'read') this.reads.push(site);
  }

  private mayBeObject(owner: t.Node): boolean {
    return [owner, ...possibleKeysOf(this.scopes, owner)].some((source) => lastNameOf(source) === 'Object');
  }

  private noteAlias(target: t.Node, definer: string | null | undefined): void {
    const name = lastNameOf(target);
    if (name && definer && (isReflective(definer) || definer === 'create')) this.aliases.set(name, definer);
  }
}
