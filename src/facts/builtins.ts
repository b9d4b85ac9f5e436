/** The built-ins that are taken for granted, unless the file itself tampers with them. */
import type * as t from '@babel/types';
import { isMember, memberNameOf, staticKey, unwrap } from '../scope/syntax';
import { globalNameOf, type Reference, type Site } from '../scope/types';
import { usesOfProperty, withAliases } from './aliases';
import { CONSTRUCTORS, GLOBAL_OBJECTS, mayAlter, mayAlterPrototypeOf } from './alterations';
import type { FileIndex } from './file-index';
import { roleOf, writtenKey } from './places';

const TRUSTED_METHODS = new Set(['freeze', 'defineProperty']);
const DATA_FIELDS = new Set(['value', 'writable', 'enumerable', 'configurable']);

type Constructor = (typeof CONSTRUCTORS)[number];

/** The stores to each one's prototype that count as tampering. An unknown key is undefined. */
const KEYS_THAT_MATTER: Record<Constructor, (key: string | undefined) => boolean> = {
  // An iterator inherits `return` from `Object.prototype`.
  Object: (key) => key === 'return',
  Array: (key) => key === undefined,
  Function: (key) => key === undefined || key === 'call' || key === 'bind',
};

type Tampering = Record<'methods' | 'prototypes' | 'calls', boolean>;

export class Builtins {
  private tampering: Tampering | undefined;

  constructor(private readonly file: FileIndex) {}

  /** Whether plain objects and arrays inherit no accessor or read-only property, and arrays iterate as usual. */
  get hasPlainPrototypes(): boolean {
    return !this.inspect().prototypes;
  }

  get hasOriginalCall(): boolean {
    return !this.inspect().calls;
  }

  /** Whether the node is a call of the original `Object.freeze` or `Object.defineProperty`. */
  isCallOf(method: 'freeze' | 'defineProperty', node: t.Node): node is t.CallExpression {
    return node.type === 'CallExpression' && this.isOriginal(method, node.callee);
  }

  isOriginal(method: 'freeze' | 'defineProperty', node: t.Node): boolean {
    return this.isGlobalMember(node, 'Object', method) && !this.inspect().methods;
  }

  /** The key in `Object.defineProperty(object, 'key', { value })`, which runs no code and makes no accessor. */
  definedDataKey(node: t.Node): string | undefined {
    if (!this.isCallOf('defineProperty', node)) return undefined;
    const [, key, descriptor] = node.arguments;
    if (key?.type !== 'StringLiteral' || descriptor?.type !== 'ObjectExpression') return undefined;
    const fields = descriptor.properties.map(
      (field) => field.type === 'ObjectProperty' && staticKey(field.key, field.computed),
    );
    return fields.includes('value') && fields.every((field) => field && DATA_FIELDS.has(field))
      ? staticKey(key, true)
      : undefined;
  }

  isGlobalMember(node: t.Node, object: string, key: string): boolean {
    const member = unwrap(node);
    if (!isMember(member) || writtenKey(member) !== key) return false;
    return globalNameOf(this.file.referenceAt(member.object)) === object;
  }

  private inspect(): Tampering {
    if (this.tampering) return this.tampering;
    const tampering = { methods: false, prototypes: false, calls: false };
    const { scopes } = this.file;
    for (const reference of scopes.referenceOf.values()) {
      if (reference.binding) continue;
      if (reference.node.name === 'Object' && reference.access !== 'read') tampering.methods = true;
      for (const [name, use] of this.usesOfConstructors(reference)) {
        const isAltered = mayAlterPrototypeOf(this.file, use, KEYS_THAT_MATTER[name]);
        tampering[name === 'Function' ? 'calls' : 'prototypes'] ||= isAltered;
        if (name !== 'Object') continue;
        tampering.methods ||=
          roleOf(use) === 'store' || mayAlter(scopes, use, (key) => key === undefined || TRUSTED_METHODS.has(key));
      }
    }
    const { calls, members } = scopes;
    for (const site of calls.concat(members)) {
      if (!isStandardPrototype(site.node)) continue;
      tampering.prototypes ||= withAliases(this.file, site).some((alias) =>
        mayAlter(scopes, alias, mayChangeIteration),
      );
    }
    return (this.tampering = tampering);
  }

  /** What stands for `Object`, `Array` or `Function` by way of this global, which may be the global object. */
  private usesOfConstructors({ node: { name }, site }: Reference): [Constructor, Site][] {
    const { file } = this;
    const named = CONSTRUCTORS.find((constructor) => constructor === name);
    if (named) return withAliases(file, site).map((use) => [named, use]);
    if (!GLOBAL_OBJECTS.has(name)) return [];
    return withAliases(file, site).flatMap((alias) =>
      CONSTRUCTORS.flatMap((key) => usesOfProperty(file, alias, key).map((use): [Constructor, Site] => [key, use])),
    );
  }
}

const mayChangeIteration = (key: string | undefined): boolean =>
  key === undefined || key === 'next' || key === 'return';

/** The `x` in `x.__proto__`, `x.constructor.prototype` and `Object.getPrototypeOf(x)`. */
function heirOf(node: t.Node): t.Node | undefined {
  if (node.type === 'CallExpression')
    return memberNameOf(unwrap(node.callee)) === 'getPrototypeOf' ? node.arguments[0] : undefined;
  if (!isMember(node)) return undefined;
  const [key, object] = [writtenKey(node), unwrap(node.object)];
  if (key === '__proto__') return object;
  return key === 'prototype' && isMember(object) && writtenKey(object) === 'constructor' ? object.object : undefined;
}

const isPrototypeOfConstructor = (node: t.Node): boolean =>
  isMember(node) &&
  writtenKey(node) === 'prototype' &&
  CONSTRUCTORS.some((name) => (unwrap(node.object) as t.Identifier).name === name);

/** That of a literal, of its iterator or of another such, as in `[].__proto__` and `Object.getPrototypeOf([].values())`. */
function isStandardPrototype(node: t.Node): boolean {
  const found = heirOf(node);
  if (!found) return false;
  const heir = unwrap(found);
  if (heir.type === 'CallExpression' && isMember(heir.callee))
    return unwrap(heir.callee.object).type === 'ArrayExpression';
  const isLiteral = heir.type === 'ArrayExpression' || heir.type === 'ObjectExpression';
  return isLiteral || isPrototypeOfConstructor(heir) || isStandardPrototype(heir);
}
