/** The property names that the file itself defines as accessors, and so that no assumption covers. */
import type * as t from '@babel/types';
import { forEachChild, staticKey, unwrap } from '../scope/syntax';
import type { FileScopes } from '../scope/types';

const DESCRIPTOR_FIELDS = new Set(['get', 'set', 'enumerable', 'configurable', 'key']);

export const isIndex = (name: string): boolean => String(Number(name)) === name || name === '-0';

function nameOf(key: t.Node, computed: boolean | undefined): string | undefined {
  return key.type === 'PrivateName' ? `#${key.id.name}` : staticKey(key, computed);
}

const fieldNameOf = (part: t.ObjectExpression['properties'][number]): string | undefined =>
  part.type === 'SpreadElement' ? undefined : nameOf(part.key, part.computed);

const memberNameOf = (node: t.Node): string | undefined =>
  node.type === 'MemberExpression' ? nameOf(node.property, node.computed) : undefined;

const isSpelledOut = (node: t.Node): boolean =>
  node.type === 'ObjectExpression' && node.properties.every((part) => fieldNameOf(part) !== undefined);

function isAccessorDescriptor(node: t.Node): boolean {
  if (node.type !== 'ObjectExpression') return false;
  const fields = node.properties.filter(({ type }) => type !== 'SpreadElement').map(fieldNameOf);
  return (fields.includes('get') || fields.includes('set')) && fields.every((field) => DESCRIPTOR_FIELDS.has(field!));
}

/** `{ get() { return module[key]; } }`, by which bundlers pass an export on under its own name. */
function isForwarder({ properties }: t.ObjectExpression, key?: t.Node): boolean {
  const getter = properties.find((part) => fieldNameOf(part) === 'get');
  const code = getter?.type === 'ObjectProperty' ? getter.value : getter;
  if (!code || !('params' in code) || properties.some((part) => fieldNameOf(part) === 'set')) return false;
  const { body } = code as t.Function;
  const [first] = body.type === 'BlockStatement' ? body.body : [body];
  const result = first?.type === 'ReturnStatement' ? first.argument : first;
  if (result?.type !== 'MemberExpression' || !result.computed || result.object.type !== 'Identifier') return false;
  return result.property.type === 'Identifier' && (!key || (key as t.Identifier).name === result.property.name);
}

/** The fixed text with which a string that is put together begins or ends. */
function textAtEdge(node: t.Node, side: 'left' | 'right'): string {
  if (node.type === 'StringLiteral') return node.value;
  if (node.type === 'TemplateLiteral') return node.quasis.at(side === 'left' ? 0 : -1)!.value.cooked ?? '';
  return node.type === 'BinaryExpression' && node.operator === '+' ? textAtEdge(node[side], side) : '';
}

export class Accessors {
  private readonly names = new Set<string>();
  /** The strings and the keys of literals: where a name that is passed around may have come from. */
  private readonly spelled = new Set<string>();
  private readonly defined = new Set<string>();
  private readonly placedDescriptors = new Set<t.Node>();
  private hasLooseDescriptor = false;
  private definesUnseenDescriptor = false;
  private passesNames = false;
  /** How the names begin and end that are built, as `'on' + event` is. */
  private readonly affixes: [string, string][] = [];
  /** Whether a key of unknown value may name an accessor. */
  hasAny = false;
  hasElements = false;

  constructor(program: t.Node) {
    const pending = [program];
    const push = (child: t.Node): void => void pending.push(child);
    for (let node = pending.pop(); node; node = pending.pop()) {
      this.visit(node);
      forEachChild(node, push);
    }
    this.passesNames ||= this.hasLooseDescriptor && this.definesUnseenDescriptor;
    this.hasAny ||= this.passesNames;
    this.hasElements ||= this.passesNames;
  }

  has(name: string): boolean {
    if (this.names.has(name)) return true;
    if (name[0] === '#') return false;
    if (this.passesNames && this.spelled.has(name)) return true;
    return this.affixes.some(([start, end]) => name.startsWith(start) && name.endsWith(end));
  }

  /** Whether the file may give some object a property of this name, of any kind. */
  defines(name: string): boolean {
    return this.defined.has(name) || this.spelled.has(name) || this.has(name);
  }

  private addName(name: string): void {
    this.names.add(name);
    this.hasAny ||= name[0] !== '#';
    this.hasElements ||= isIndex(name);
  }

  private addKey(key: t.Node, computed: boolean | undefined): void {
    const name = nameOf(key, computed);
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
    switch (node.type) {
      case 'StringLiteral':
        return void this.spelled.add(node.value);
      case 'TemplateElement':
        return void this.spelled.add(node.value.raw);
      case 'ObjectProperty':
        this.spelled.add(nameOf(node.key, node.computed) ?? '');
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
        this.defined.add(nameOf(node.key, computed) ?? '');
        if (kind === 'get' || kind === 'set' || node.type === 'ClassAccessorProperty' || node.decorators?.length)
          this.addKey(node.key, computed);
        return;
      }
      case 'ObjectExpression':
        return this.visitLiteral(node);
      case 'CallExpression':
        return this.visitCall(node);
      case 'AssignmentExpression':
        return this.visitStore(unwrap(node.left), unwrap(node.right));
      default:
    }
  }

  private visitLiteral(node: t.ObjectExpression): void {
    if (this.placedDescriptors.has(node) || !isAccessorDescriptor(node)) return;
    // Babel lowers a class's accessor to `{ key: 'name', get() {} }`.
    const key = node.properties.find((part) => fieldNameOf(part) === 'key');
    if (key?.type === 'ObjectProperty') this.addKey(key.value, true);
    else this.hasLooseDescriptor ||= !isForwarder(node);
  }

  private visitCall({ callee, arguments: args }: t.CallExpression): void {
    const target = unwrap(callee);
    const method = target.type === 'Identifier' ? target.name : memberNameOf(target);
    if ((method === '__defineGetter__' || method === '__defineSetter__') && args[0]) return this.addKey(args[0], true);
    if (method === 'defineProperties' && args[1]?.type === 'ObjectExpression') {
      for (const part of args[1].properties)
        if (part.type === 'ObjectProperty' && part.value.type !== 'ObjectExpression')
          this.addKey(part.key, part.computed);
    }
    if (args.length < 3) return;
    const [key, descriptor] = args.slice(-2).map(unwrap);
    const isNamed = nameOf(key, true) !== undefined;
    // Whatever the function is called: a minifier renames `defineProperty`.
    if (isAccessorDescriptor(descriptor)) {
      this.placedDescriptors.add(descriptor);
      if (isNamed || !isForwarder(descriptor as t.ObjectExpression, key)) this.addKey(key, true);
    } else if (method === 'defineProperty' || method === '__defProp') {
      if (isSpelledOut(descriptor)) return;
      if (isNamed) this.addKey(key, true);
      else this.definesUnseenDescriptor = true;
    }
  }

  /** `descriptors.name = { get() {} }`, and Bublé's `descriptors.name.get = function () {}`. */
  private visitStore(target: t.Node, value: t.Node): void {
    if (target.type !== 'MemberExpression') return;
    const name = memberNameOf(target);
    this.defined.add(name ?? '');
    if (isAccessorDescriptor(value)) this.addKey(target.property, target.computed);
    if (name !== 'get' && name !== 'set') return;
    const owner = unwrap(target.object);
    if (owner.type !== 'MemberExpression') this.hasLooseDescriptor ||= owner.type === 'Identifier';
    else if (memberNameOf(owner) !== 'prototype') this.addKey(owner.property, owner.computed);
  }
}

const known = new WeakMap<FileScopes, Accessors>();

export function accessorsOf(scopes: FileScopes): Accessors {
  let accessors = known.get(scopes);
  if (!accessors) known.set(scopes, (accessors = new Accessors(scopes.program.node)));
  return accessors;
}
