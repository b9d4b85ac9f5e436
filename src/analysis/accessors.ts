/** The property names that the file itself defines as accessors, and so that no assumption covers. */
import type * as t from '@babel/types';
import { forEachChild, propertyName, unwrap } from '../scope/syntax';
import type { FileScopes } from '../scope/types';
import { isNumbered } from '../values/fact';

const DESCRIPTOR_FIELDS = new Set(['get', 'set', 'enumerable', 'configurable', 'key']);

/** The standard functions that can make an accessor. `create` counts only as a member of `Object`. */
const DEFINERS = new Set(['defineProperty', 'defineProperties', '__defineGetter__', '__defineSetter__']);

export const isIndex = (name: string): boolean => String(Number(name)) === name || /^-?\d+$/.test(name);

/** Whether a key can spell the name if it is a sum with a number, or a primitive that is no string. */
export const isNumberedName = (name: string): boolean => isNumbered(name) || /^(undefined|null|true|false)$/.test(name);

const fieldNameOf = (part: t.ObjectExpression['properties'][number]): string | undefined =>
  part.type === 'SpreadElement' ? undefined : propertyName(part.key, part.computed);

const memberNameOf = (node: t.Node): string | undefined =>
  node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression'
    ? propertyName(node.property, node.computed)
    : undefined;

const isSpelledOut = (node: t.Node): node is t.ObjectExpression =>
  node.type === 'ObjectExpression' && node.properties.every((part) => fieldNameOf(part) !== undefined);

const isAccessorField = (part: t.ObjectExpression['properties'][number]): boolean =>
  /^[gs]et$/.test(fieldNameOf(part) ?? '') && !(part.type === 'ObjectProperty' && part.value.type.endsWith('Literal'));

const hasAccessorField = (node: t.Node): node is t.ObjectExpression =>
  node.type === 'ObjectExpression' && node.properties.some(isAccessorField);

function isAccessorDescriptor(node: t.Node): boolean {
  if (!hasAccessorField(node)) return false;
  return node.properties.every((part) => part.type === 'SpreadElement' || DESCRIPTOR_FIELDS.has(fieldNameOf(part)!));
}

/** `{ get() { return module[key]; } }`, by which bundlers pass an export on under its own name. */
function isForwarder(scopes: FileScopes, { properties }: t.ObjectExpression, key?: t.Node): boolean {
  const getter = properties.find((part) => fieldNameOf(part) === 'get');
  const code = getter?.type === 'ObjectProperty' ? getter.value : getter;
  if (!code || !('params' in code) || properties.some((part) => fieldNameOf(part) === 'set')) return false;
  const { body } = code as t.Function;
  const [first] = body.type === 'BlockStatement' ? body.body : [body];
  const result = first?.type === 'ReturnStatement' ? first.argument : first;
  if (result?.type !== 'MemberExpression' || !result.computed || result.object.type !== 'Identifier') return false;
  const isSettled = (name: t.Node): boolean =>
    scopes.referenceOf
      .get(name)
      ?.binding?.references.every(({ access }) => access === 'read' || access === 'declare') === true;
  if (result.property.type !== 'Identifier' || !isSettled(result.object) || !isSettled(result.property)) return false;
  return !key || (key as t.Identifier).name === result.property.name;
}

/** The fixed text with which a string that is put together begins or ends. */
function textAtEdge(node: t.Node, side: 'left' | 'right'): string {
  if (node.type === 'StringLiteral') return node.value;
  if (node.type === 'TemplateLiteral') return node.quasis.at(side === 'left' ? 0 : -1)!.value.cooked ?? '';
  return node.type === 'BinaryExpression' && node.operator === '+' ? textAtEdge(node[side], side) : '';
}

export class Accessors {
  private readonly names = new Set<string>();
  /** Kept apart, since a string such as `'#text'` is a public name. */
  private readonly privateNames = new Set<string>();
  /** The file's own names for the definers. */
  private readonly aliases = new Map([['__defProp', 'defineProperty']]);
  private readonly calls: (t.CallExpression | t.OptionalCallExpression)[] = [];
  private readonly descriptors: t.ObjectExpression[] = [];
  private readonly placedDescriptors = new Set<t.Node>();
  /** The file's strings, the keys of its literals and classes, and the names that it assigns. */
  private readonly spelled = new Set<string | undefined>();
  private hasLooseDescriptor = false;
  private definesUnseenDescriptor = false;
  /** Whether an accessor gets a name that cannot be told from the source. */
  private passesNames = false;
  /** How the names begin and end that are built, as `'on' + event` is. */
  private readonly affixes: [string, string][] = [];
  /** Whether a key of unknown value may name an accessor. */
  hasAny = false;
  hasElements = false;
  hasNumbered = false;

  constructor(private readonly scopes: FileScopes) {
    const pending: t.Node[] = [scopes.program.node];
    const push = (child: t.Node): void => void pending.push(child);
    for (let node = pending.pop(); node; node = pending.pop()) {
      this.visit(node);
      forEachChild(node, push);
    }
    for (const call of this.calls) this.visitCall(call);
    for (const descriptor of this.descriptors) this.visitDescriptor(descriptor);
    this.passesNames ||= this.hasLooseDescriptor && this.definesUnseenDescriptor;
    this.hasAny ||= this.passesNames;
    this.hasElements ||= this.passesNames;
    this.hasNumbered ||= this.hasElements || this.affixes.length > 0;
  }

  has(name: string): boolean {
    if (this.names.has(name) || this.passesNames) return true;
    return this.affixes.some(([start, end]) => name.startsWith(start) && name.endsWith(end));
  }

  hasPrivate(name: string): boolean {
    return this.privateNames.has(name);
  }

  /** Whether the file may give some object a property of this name, of any kind. */
  mayDefine(name: string): boolean {
    return this.spelled.has(name) || this.has(name);
  }

  private addName(name: string): void {
    this.names.add(name);
    this.hasAny = true;
    this.hasElements ||= isIndex(name);
    this.hasNumbered ||= isNumberedName(name);
  }

  private addKey(key: t.Node, computed: boolean | undefined): void {
    const name = propertyName(key, computed);
    if (key.type === 'PrivateName') return void this.privateNames.add(name!);
    if (name !== undefined) return this.addName(name);
    const node = unwrap(key);
    this.hasAny = true;
    if (node.type === 'MemberExpression' && (node.object as t.Identifier).name === 'Symbol') return;
    if (node.type !== 'BinaryExpression' && node.type !== 'TemplateLiteral') return void (this.passesNames = true);
    const affixes: [string, string] = [textAtEdge(node, 'left'), textAtEdge(node, 'right')];
    this.affixes.push(affixes);
    this.hasElements ||= /^[-+.\de]*$/.test(affixes.join(''));
  }

  private visit(node: t.Node): void {
    if (node.type === 'StringLiteral') this.spelled.add(node.value);
    else if (node.type === 'TemplateElement') this.spelled.add(node.value.raw);
    else if (node.type === 'AssignmentExpression') this.spelled.add(memberNameOf(unwrap(node.left)));
    else if ('key' in node) this.spelled.add(propertyName(node.key, (node as t.ObjectProperty).computed));
    switch (node.type) {
      case 'ObjectPattern':
        for (const part of node.properties)
          if (part.type === 'ObjectProperty') this.noteAlias(part.value, fieldNameOf(part));
        return;
      case 'VariableDeclarator':
        return this.noteAlias(node.id, node.init && this.definerOf(node.init));
      case 'ObjectProperty':
        this.noteAlias(node.key, this.definerOf(node.value));
        if (!isAccessorDescriptor(unwrap(node.value))) return;
        this.placedDescriptors.add(unwrap(node.value));
        return this.addKey(node.key, node.computed);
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
        if (hasAccessorField(node)) this.descriptors.push(node);
        return;
      case 'CallExpression':
      case 'OptionalCallExpression':
        return void this.calls.push(node);
      case 'AssignmentExpression':
        this.noteAlias(node.left, this.definerOf(node.right));
        return this.visitStore(unwrap(node.left), unwrap(node.right));
      default:
    }
  }

  private definerOf(expression: t.Node): string | undefined {
    const node = unwrap(expression);
    if (node.type === 'LogicalExpression') return this.definerOf(node.left) ?? this.definerOf(node.right);
    if (node.type === 'SequenceExpression') return this.definerOf(node.expressions.at(-1)!);
    const name = node.type === 'Identifier' ? node.name : memberNameOf(node);
    if (name === undefined || DEFINERS.has(name)) return name;
    const owner = (node as t.MemberExpression).object as t.Identifier | undefined;
    return name === 'create' && owner?.name === 'Object' ? name : this.aliases.get(name);
  }

  private noteAlias(target: t.Node, definer: string | null | undefined): void {
    const name = target.type === 'Identifier' ? target.name : memberNameOf(target);
    if (name && definer && (DEFINERS.has(definer) || definer === 'create')) this.aliases.set(name, definer);
  }

  private visitDescriptor(node: t.ObjectExpression): void {
    if (this.placedDescriptors.has(node)) return;
    // Babel lowers a class's accessor to `{ key: 'name', get() {} }`.
    const key = node.properties.find((part) => fieldNameOf(part) === 'key');
    if (key?.type === 'ObjectProperty' && isAccessorDescriptor(node)) this.addKey(key.value, true);
    else this.hasLooseDescriptor = true;
  }

  private visitCall({ callee, arguments: given }: t.CallExpression | t.OptionalCallExpression): void {
    const target = unwrap(callee);
    const through = /^(call|apply|bind)$/.exec(memberNameOf(target) ?? '')?.[0];
    const definer = this.definerOf(through ? (target as t.MemberExpression).object : target);
    const isOld = definer === '__defineGetter__' || definer === '__defineSetter__';
    const args = given.slice(through && !isOld ? 1 : 0).map(unwrap);
    if (definer && ((through && through !== 'call') || args.some(({ type }) => type === 'SpreadElement'))) {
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
    }
  }

  private defineAll(table: t.Node): void {
    if (table.type !== 'ObjectExpression') return void (this.definesUnseenDescriptor = true);
    for (const part of table.properties) {
      if (part.type === 'ObjectProperty') this.define(part.key, part.computed, unwrap(part.value));
      else this.definesUnseenDescriptor = true;
    }
  }

  private define(key: t.Node, computed: boolean, descriptor: t.Node): void {
    const isNamed = propertyName(key, computed) !== undefined;
    if (descriptor.type === 'ConditionalExpression') {
      for (const arm of [descriptor.consequent, descriptor.alternate]) this.define(key, computed, unwrap(arm));
    } else if (hasAccessorField(descriptor)) {
      this.placedDescriptors.add(descriptor);
      if (isNamed || !isForwarder(this.scopes, descriptor, key)) this.addKey(key, computed);
    } else if (!isSpelledOut(descriptor)) {
      if (isNamed) this.addKey(key, computed);
      else this.definesUnseenDescriptor = true;
    }
  }

  /** `descriptors.name = { get() {} }`, and Bublé's `descriptors.name.get = function () {}`. */
  private visitStore(target: t.Node, value: t.Node): void {
    // TypeScript passes an export on with `desc = { enumerable: true, get() { return m[k]; } }`.
    if (target.type === 'Identifier' && hasAccessorField(value) && isForwarder(this.scopes, value))
      this.placedDescriptors.add(value);
    if (target.type !== 'MemberExpression') return;
    const name = memberNameOf(target);
    // A private field is no entry in a table of descriptors.
    if (isAccessorDescriptor(value) && target.property.type !== 'PrivateName') {
      this.placedDescriptors.add(value);
      this.addKey(target.property, target.computed);
    }
    if (name !== 'get' && name !== 'set') return;
    const owner = unwrap(target.object);
    if (owner.type !== 'MemberExpression') this.hasLooseDescriptor ||= owner.type === 'Identifier';
    else if (owner.property.type === 'PrivateName') this.hasLooseDescriptor = true;
    else if (memberNameOf(owner) !== 'prototype') this.addKey(owner.property, owner.computed);
  }
}

const known = new WeakMap<FileScopes, Accessors>();

export function accessorsOf(scopes: FileScopes): Accessors {
  let accessors = known.get(scopes);
  if (!accessors) known.set(scopes, (accessors = new Accessors(scopes)));
  return accessors;
}
