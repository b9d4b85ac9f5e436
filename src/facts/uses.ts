/**
 * Points-to, run forwards: every expression that the object of one literal may reach, and what is done to it there.
 * The walk ignores the order of statements, so it follows closures. Each store keeps its place as a tag, and the
 * order is asked about later.
 */
import type * as t from '@babel/types';
import { hasSimpleParameters } from '../scope/builder';
import { isMember, staticKey, unwrap, type Member } from '../scope/syntax';
import type { Binding } from '../scope/types';
import type { Builtins } from './builtins';
import type { FileIndex } from './file-index';
import type { Loaders } from './loaders';
import type { Order } from './order';
import { around, inside, roleOf, setsPrototype, stepOf, usesArguments, wrapped, writtenKey } from './places';
import type { Place, Point, Step } from './places';
import type { Values } from './values';

/** Where the value of a property goes: it is that of an expression, or a pattern receives it, or we lose sight of it. */
export type Outflow = { kind: 'expression' | 'target'; place: Place } | { kind: 'lost' };

export interface Uses {
  /** By key; under `undefined`, the reads that may have any key. */
  reads: Map<string | undefined, Outflow[]>;
  /** By key: member expressions that are assigned to, updated or deleted, and calls that redefine the property. */
  writes: Map<string, Place[]>;
  /** Member expressions that are called, with the object as `this`. */
  calls: Place[];
  /** Arguments of `Object.freeze`. */
  freezes: Place[];
}

export interface TraceContext {
  file: FileIndex;
  builtins: Builtins;
  order: Order;
  loaders: Loaders;
  values: Values;
  /** A step of start-up. Uses that certainly come after it are left out. */
  until: Step | undefined;
  /** Where an object kept under the key of a literal may go; undefined if anywhere. */
  outflowsOf(container: Place, key: string | undefined): Outflow[] | undefined;
  /** Takes one step from the file's allowance, and says whether there was one. */
  spend(): boolean;
}

const LOST: Outflow = { kind: 'lost' };

/** Undefined if the object may reach code that we do not follow. */
export function traceUses(literal: Place, context: TraceContext): Uses | undefined {
  return new Tracer(literal, context).run();
}

/** Each method that returns a boolean says whether the object is still in sight. */
class Tracer {
  private readonly uses: Uses = { reads: new Map(), writes: new Map(), calls: [], freezes: [] };
  private readonly pending: Outflow[] = [];
  private readonly seen = new Set<t.Node | Binding>();

  constructor(
    private readonly literal: Place,
    private readonly context: TraceContext,
  ) {}

  run(): Uses | undefined {
    this.reach(this.literal);
    for (let next = this.pending.pop(); next; next = this.pending.pop()) {
      if (next.kind === 'lost' || !this.context.spend()) return undefined;
      if (!(next.kind === 'target' ? this.assign(next.place) : this.use(next.place))) return undefined;
    }
    return this.uses;
  }

  private reach(place: Place): true {
    this.pending.push({ kind: 'expression', place });
    return true;
  }

  private use({ site, unit }: Place): boolean {
    if (this.seen.has(site.node)) return true;
    this.seen.add(site.node);
    const place = { site: wrapped(site), unit };
    const { node } = place.site;
    const outer = around(place);
    const parent = outer.site.node;
    switch (parent.type) {
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        return parent.object === node && this.access(outer);
      case 'VariableDeclarator':
        return this.assign(inside(outer, parent.id));
      case 'AssignmentExpression':
        return parent.operator === '=' && this.assign(inside(outer, parent.left)) && this.reach(outer);
      case 'LogicalExpression':
        return (parent.operator === '&&' && parent.left === node) || this.reach(outer);
      case 'ConditionalExpression':
        return parent.test === node || this.reach(outer);
      case 'SequenceExpression':
        return parent.expressions.at(-1) !== node || this.reach(outer);
      case 'ObjectProperty':
        if (parent.value !== node || setsPrototype(parent)) return false;
        return this.keepIn(around(outer), staticKey(parent.key, parent.computed));
      case 'ArrayExpression':
        return this.keepIn(outer, undefined);
      case 'CallExpression':
        return this.pass(place, parent);
      case 'ReturnStatement':
      case 'ArrowFunctionExpression': {
        const call = this.context.order.callOf(unit);
        const calls = call ? [call] : this.context.loaders.of(unit)?.calls;
        return (
          calls?.every(
            (place) =>
              this.isLeftOut(
                this.context.values.startOf(inside(place, (place.site.node as t.CallExpression).callee)),
              ) || this.reach(place),
          ) ?? false
        );
      }
      case 'SpreadElement':
        return outer.site.parent!.node.type === 'ObjectExpression' ? this.read(undefined, LOST) : this.iterate();
      case 'ForOfStatement':
        return !parent.await && this.iterate();
      case 'ExpressionStatement':
        // The value of a script's last statement goes to whoever ran it.
        return unit.kind !== 'program' || this.context.file.isModule;
      default:
        return onlyInspects(parent, node);
    }
  }

  private access(member: Place): boolean {
    const role = roleOf(member.site);
    if (role === 'read')
      return this.read(writtenKey(member.site.node as Member), { kind: 'expression', place: member });
    if (role === 'call') return this.uses.calls.push(member) > 0;
    const key = this.context.values.keyOf(member);
    if (key === undefined || key === '__proto__') return false;
    append(this.uses.writes, key, member);
    return role === 'store' || this.read(key, LOST);
  }

  private read(key: string | undefined, outflow: Outflow): true {
    append(this.uses.reads, key, outflow);
    return true;
  }

  private iterate(): boolean {
    return this.literal.site.node.type === 'ArrayExpression' && this.read(undefined, LOST);
  }

  private assign(target: Place): boolean {
    const { file, values } = this.context;
    const { node } = target.site;
    if (node.type === 'ArrayPattern') return this.iterate();
    if (node.type === 'AssignmentPattern') return this.assign(inside(target, node.left));
    if (node.type === 'ObjectPattern') {
      for (const entry of node.properties) {
        if (entry.type === 'RestElement') this.read(undefined, LOST);
        else
          this.read(staticKey(entry.key, entry.computed), {
            kind: 'target',
            place: inside(inside(target, entry), entry.value),
          });
      }
      return true;
    }
    if (!isMember(node)) return this.bind(file.bindingAt(node));
    const container = values.literalOf(values.of(inside(target, node.object)));
    const key = values.keyOf(target);
    // An array converts what is stored as its length.
    if (container?.site.node.type === 'ArrayExpression' && key === 'length') return false;
    return container !== undefined && key !== undefined && this.keepIn(container, key);
  }

  private bind(binding: Binding | undefined): boolean {
    if (!binding || binding.exposed || binding.kind === 'using') return false;
    const { file, until } = this.context;
    if (binding.exported && !(until && file.isModule && !file.canBeInCycle)) return false;
    // With other than simple parameters, a `var` of the same name starts as a copy.
    if (binding.kind === 'param' && !hasSimpleParameters(binding.scope.unit) && isShadowed(binding)) return false;
    if (this.seen.has(binding)) return true;
    this.seen.add(binding);
    for (const reference of binding.references) {
      if (reference.access === 'update' || !this.context.spend()) return false;
      const read = stepOf(reference);
      if (reference.access === 'read' && !this.isLeftOut(read)) this.reach(read);
    }
    return true;
  }

  private isLeftOut(point: Point): boolean {
    const { order, until } = this.context;
    return until !== undefined && order.hasRun(until, point);
  }

  private keepIn(container: Place, key: string | undefined): boolean {
    const { values } = this.context;
    const literal = values.literalOf(values.of(container));
    const outflows = literal && this.context.outflowsOf(literal, key);
    return outflows?.every((outflow) => this.context.spend() && this.pending.push(outflow)) ?? false;
  }

  private pass(argument: Place, call: t.CallExpression): boolean {
    const { builtins, values } = this.context;
    const index = (call.arguments as t.Node[]).indexOf(argument.site.node);
    if (index < 0 || call.arguments.some(({ type }) => type === 'SpreadElement')) return false;
    const place = around(argument);
    if (builtins.isCallOf('freeze', call as t.Node)) return this.uses.freezes.push(argument) > 0 && this.reach(place);
    const key = index === 0 ? builtins.definedDataKey(call) : undefined;
    if (key !== undefined) {
      append(this.uses.writes, key, place);
      return this.reach(place);
    }
    const callee = values.of(inside(place, call.callee));
    if (callee?.kind !== 'function') return false;
    const { unit } = callee;
    const { params } = unit.node;
    const isIrregular = (param: t.Node): boolean =>
      param.type === 'RestElement' || (param as t.Identifier).name === 'this';
    if (unit.containsEval || usesArguments(unit) || params.slice(0, index + 1).some(isIrregular)) return false;
    if (index >= params.length) return params.at(-1)?.type !== 'RestElement';
    return this.assign(inside({ site: unit.site, unit }, params[index]));
  }
}

function isShadowed({ name, scope }: Binding): boolean {
  return scope.unit.scopes.some((other) => other.kind === 'body' && other.bindings.has(name));
}

/** Whether the parent looks at the object without converting it, keeping it or reading its values. */
function onlyInspects(parent: t.Node, node: t.Node): boolean {
  switch (parent.type) {
    case 'BinaryExpression':
      if (parent.operator === 'in') return parent.right === node;
      if (parent.operator === '===' || parent.operator === '!==') return true;
      return (
        /^[=!]=$/.test(parent.operator) &&
        [parent.left, parent.right].some((side) => unwrap(side).type === 'NullLiteral')
      );
    case 'UnaryExpression':
      return parent.operator === '!' || parent.operator === 'typeof' || parent.operator === 'void';
    case 'IfStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
    case 'ForStatement':
    case 'ForInStatement':
    case 'SwitchStatement':
    case 'SwitchCase':
      return true;
    default:
      return false;
  }
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
