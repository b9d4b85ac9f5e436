/** The value that an expression has if it completes. Whether evaluating it has effects is the caller's question. */
import type * as t from '@babel/types';
import { isMarkedAsPure } from '../scope/comments';
import {
  isDecorated,
  isMember,
  isWrapper,
  startOfChain,
  staticKey,
  takesArgument,
  textOfQuasi,
  unwrap,
  type Member,
} from '../scope/syntax';
import { isFunctionUnit, type Binding, type FunctionUnit, type Reference, type Unit } from '../scope/types';
import { isPlaceholderLiteral } from '../values/placeholders';
import { foldBinary, foldUnary, isBinaryOperator, type Primitive } from '../values/primitive';
import type { Bindings } from './bindings';
import type { Builtins } from './builtins';
import { changesOnlyItsResult, isDroppable, keepsToItself } from './droppable';
import type { FileIndex } from './file-index';
import type { Loader, Loaders } from './loaders';
import type { Order } from './order';
import { around, inside, isSameSite, returnsEarly, stepOf, wrapped } from './places';
import type { Place, Point } from './places';
import { cached, type Recursion } from './recursion';
import type { KnownValue } from './types';

/** Undefined where nothing is proved; `unknown` where a variable or property is at least known to stay as it is. */
export type Value = KnownValue | undefined;

export const UNKNOWN: KnownValue = { kind: 'unknown' };

const DEEPEST_EXPRESSION = 600;
const GLOBAL_CONSTANTS = new Map<string, Primitive>([
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
]);

export interface Properties {
  /** The value that a member expression, or an entry of a pattern, reads from the object of the literal. */
  read(literal: Place, key: string, access: Place): Value;
}

export class Values {
  private readonly literals = new Map<t.Node, Place>();
  private readonly ofWrite: (write: Reference) => KnownValue;
  private readonly exportsOf: (loader: Loader) => Value;
  private depth = 0;

  constructor(
    private readonly file: FileIndex,
    private readonly builtins: Builtins,
    private readonly order: Order,
    private readonly bindings: Bindings,
    private readonly loaders: Loaders,
    private readonly properties: Properties,
    recursion: Recursion,
    private readonly hasStandardCharCodeAt: () => boolean,
  ) {
    this.ofWrite = recursion.memoise((write) => this.written(write), UNKNOWN);
    this.exportsOf = recursion.memoise(({ result }) => this.of(result), undefined);
  }

  ofRead(read: Reference): Value {
    const origin = this.bindings.originAt(read);
    if (origin === 'initial') return this.initial(read.binding!);
    return origin === 'several' ? UNKNOWN : origin && this.ofWrite(origin);
  }

  of(place: Place): Value {
    if (this.depth >= DEEPEST_EXPRESSION) return undefined;
    this.depth++;
    try {
      return this.evaluate(place);
    } finally {
      this.depth--;
    }
  }

  /** The property name that a member expression, or an entry of a literal or pattern, certainly stands for. */
  keyOf(owner: Place): string | undefined {
    const node = owner.site.node as Member | t.ObjectMember;
    const key = isMember(node) ? node.property : node.key;
    if (!node.computed) return staticKey(key, false);
    const value = this.of(inside(owner, key));
    return value?.kind === 'primitive' ? String(value.value) : undefined;
  }

  /** The one record of the object or array literal that made the value. */
  literalOf(value: Value): Place | undefined {
    return value?.kind === 'object' && value.site.type !== 'RegExpLiteral' ? this.literals.get(value.site) : undefined;
  }

  /** A moment no later than the evaluation of a chain such as `a.b.c`, or of an entry of a pattern. */
  startOf(place: Place): Point {
    const chain = (place.site.node.type === 'ObjectProperty' && this.file.sourceOf(around(place))) || place;
    const reference = this.file.referenceAt(startOfChain(chain.site.node));
    return reference ? stepOf(reference) : { unit: chain.unit, position: chain.unit.start };
  }

  private evaluate(place: Place): Value {
    const { node } = place.site;
    if (isPlaceholderLiteral(node)) return undefined;
    const part = (child: t.Node): Value => this.of(inside(place, child));
    switch (node.type) {
      case 'NumericLiteral':
      case 'StringLiteral':
      case 'BooleanLiteral':
        return primitive(node.value);
      case 'NullLiteral':
        return primitive(null);
      case 'BigIntLiteral':
        return primitive(BigInt(node.value));
      case 'TemplateLiteral':
        return template(node, node.expressions.map(part));
      case 'Identifier':
        return this.named(this.file.referenceAt(node));
      case 'ObjectExpression':
      case 'ArrayExpression':
      case 'RegExpLiteral':
        if (node.type === 'ObjectExpression' && node.properties.some(isDecorated)) return undefined;
        if (!this.literals.has(node)) this.literals.set(node, place);
        return isSameSite(this.literals.get(node)!.site, place.site) ? { kind: 'object', site: node } : undefined;
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
      case 'ObjectMethod': {
        const unit = this.file.scopes.unitOf.get(node);
        return unit && isSameSite(unit.site, place.site) ? this.closure(unit) : undefined;
      }
      case 'UnaryExpression':
        return node.operator === 'void' ? primitive(undefined) : unary(node.operator, part(node.argument));
      case 'BinaryExpression': {
        const left = part(node.left);
        return left?.kind === 'primitive' ? binary(node.operator, left.value, part(node.right)) : undefined;
      }
      case 'LogicalExpression': {
        const left = part(node.left);
        const goesOn = needsRight(node.operator, left);
        return goesOn === undefined ? undefined : goesOn ? part(node.right) : left;
      }
      case 'ConditionalExpression': {
        const test = isTruthy(part(node.test));
        return test === undefined ? undefined : part(test ? node.consequent : node.alternate);
      }
      case 'SequenceExpression':
        return part(node.expressions.at(-1)!);
      case 'AssignmentExpression':
        return node.operator === '=' ? part(node.right) : undefined;
      case 'MemberExpression':
        return this.property(part(node.object), place);
      case 'CallExpression':
        return this.result(place, node);
      default:
        return isWrapper(node) ? part(node.expression) : undefined;
    }
  }

  private named(read: Reference | undefined): Value {
    if (!read || read.dynamic) return undefined;
    const { name } = read.node;
    if (!read.binding) return GLOBAL_CONSTANTS.has(name) ? primitive(GLOBAL_CONSTANTS.get(name)) : undefined;
    if (this.order.isStillUndefined(read)) return this.bindings.isInitialised(read) ? primitive(undefined) : undefined;
    return this.ofRead(read);
  }

  private property(object: Value, access: Place): Value {
    if (object?.kind === 'primitive' && typeof object.value === 'string') {
      return this.keyOf(access) === 'length' ? primitive(object.value.length) : undefined;
    }
    const literal = this.literalOf(object);
    const key = literal && this.keyOf(access);
    return key === undefined ? undefined : this.properties.read(literal!, key, access);
  }

  private result(place: Place, call: t.CallExpression): Value {
    const { node } = place.site;
    if (this.builtins.isCallOf('freeze', node) || this.builtins.isCallOf('defineProperty', node)) {
      const [object] = call.arguments;
      if (!object || (isMarkedAsPure(place.site) && !changesOnlyItsResult(this.builtins, call))) return undefined;
      return this.of(inside(place, object));
    }
    const code = characterCodeOf(call);
    if (code !== undefined && this.hasStandardCharCodeAt()) return primitive(code);
    const declared = this.file.bindingAt(call.callee)?.functions[0];
    const loader = declared && this.loaders.of(declared);
    if (loader) return isDroppable(place, loader.unit) ? undefined : this.exportsOf(loader);
    const unit = this.file.scopes.unitOf.get(unwrap(call.callee));
    if (!unit || !isFunctionUnit(unit) || !isSameSite(this.order.callOf(unit)?.site, place.site)) return undefined;
    if (isDroppable(place, unit) && !this.keepsToItself(unit)) return undefined;
    const body = inside({ site: unit.site, unit }, unit.body);
    if (unit.body.type !== 'BlockStatement') return this.of(body);
    const last = unit.body.body.at(-1);
    if (last?.type !== 'ReturnStatement' || !last.argument || returnsEarly(unit)) return undefined;
    return this.of(inside(inside(body, last), last.argument));
  }

  private readonly keepsToItself = cached((unit: FunctionUnit) => keepsToItself(this.file, this.builtins, unit));

  private readonly closure = cached((unit: Unit): KnownValue =>
    isFunctionUnit(unit) && !keepsFirstCopy(unit) ? { kind: 'function', unit } : UNKNOWN,
  );

  private initial(binding: Binding): KnownValue {
    const unit = binding.kind === 'self' ? binding.scope.unit : binding.functions.at(-1);
    if (unit) return this.closure(unit);
    return this.file.startsUndefined(binding) ? primitive(undefined) : UNKNOWN;
  }

  private written(write: Reference): KnownValue {
    const { kind, functions } = write.binding!;
    // A function declaration replaces the parameter of the same name.
    if (kind === 'param' && functions.length > 0) return UNKNOWN;
    return this.givenTo({ site: wrapped(write.site), unit: write.scope.unit }) ?? UNKNOWN;
  }

  /** The value that a name or pattern receives. */
  private givenTo(target: Place): Value {
    const parent = around(target);
    const { node } = parent.site;
    if (node.type === 'ObjectProperty') return this.property(this.givenTo(around(parent)), parent);
    if (node === target.unit.node && isFunctionUnit(target.unit)) {
      const call = this.order.callOf(target.unit);
      const params = (target.unit.node.params as t.Node[]).filter(takesArgument);
      return call && this.argument(call, params.indexOf(target.site.node));
    }
    const source = this.file.sourceOf(target);
    return source && this.of(source);
  }

  private argument(call: Place, index: number): Value {
    const given = (call.site.node as t.CallExpression).arguments;
    if (index < 0 || given.some(({ type }) => type === 'SpreadElement')) return undefined;
    return index < given.length ? this.of(inside(call, given[index])) : primitive(undefined);
  }
}

export function primitive(value: Primitive): KnownValue {
  return { kind: 'primitive', value };
}

/** `'('.charCodeAt(0)`, which is how tokenisers spell their constants. */
function characterCodeOf({ callee, arguments: [index, extra] }: t.CallExpression): number | undefined {
  if (callee.type !== 'MemberExpression' || callee.object.type !== 'StringLiteral' || extra) return undefined;
  if (staticKey(callee.property, callee.computed) !== 'charCodeAt' || isPlaceholderLiteral(callee.object))
    return undefined;
  return !index || index.type === 'NumericLiteral' ? callee.object.value.charCodeAt(index?.value ?? 0) : undefined;
}

/** A closure made in the head of `for (let …;;)` keeps the first copy of the bindings, and the body gets others. */
function keepsFirstCopy(unit: Unit): boolean {
  if (![...unit.captures].some(({ kind, scope }) => kind === 'let' && scope.kind === 'loop')) return false;
  for (let { site } = unit; site.parent; site = site.parent) {
    if (site.parent.node.type === 'ForStatement' && site.parent.node.init === site.node) return true;
  }
  return false;
}

function isTruthy(value: Value): boolean | undefined {
  if (!value || value.kind === 'unknown') return undefined;
  return value.kind !== 'primitive' || Boolean(value.value);
}

function needsRight(operator: t.LogicalExpression['operator'], left: Value): boolean | undefined {
  const truthy = isTruthy(left);
  if (truthy === undefined) return undefined;
  if (operator !== '??') return truthy === (operator === '&&');
  return left!.kind === 'primitive' && (left!.value === undefined || left!.value === null);
}

function unary(operator: t.UnaryExpression['operator'], operand: Value): Value {
  if (!operand || operand.kind === 'unknown') return undefined;
  if (operator === 'void' || operator === 'delete' || operator === 'throw') return undefined;
  if (operand.kind !== 'primitive') return operator === 'typeof' ? primitive(operand.kind) : undefined;
  const result = foldUnary(operator, operand.value);
  return result && primitive(result.value);
}

function binary(operator: string, left: Primitive, right: Value): Value {
  if (right?.kind !== 'primitive' || !isBinaryOperator(operator)) return undefined;
  const result = foldBinary(operator, left, right.value);
  return result && primitive(result.value);
}

function template({ quasis }: t.TemplateLiteral, parts: Value[]): Value {
  const texts = quasis.map(textOfQuasi);
  if (texts.includes(undefined)) return undefined;
  let text: Value = primitive(texts[0]);
  for (const [index, part] of parts.entries()) {
    for (const piece of [part, primitive(texts[index + 1])]) {
      text = text?.kind === 'primitive' ? binary('+', text.value, piece) : undefined;
    }
  }
  return text;
}
