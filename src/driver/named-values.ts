/**
 * Follows a name to the functions that it may hold. This runs on every file before other plugins do, so it records
 * only declarations and assignments, and resolves the few names that it is asked about.
 */
import { getBindingIdentifiers, isClass, isFunction } from '@babel/types';
import type * as t from '@babel/types';
import { isMember, staticKey, unwrap } from '../scope/syntax';

/** An expression or declaration, with the scope in which it is written. */
interface Value {
  node: t.Node;
  scope: NameScope;
}

export class NameScope {
  private names: Map<string, Value[]> | undefined;
  private readonly varScope: NameScope;

  constructor(
    readonly parent: NameScope | undefined,
    holdsVars: boolean,
  ) {
    this.varScope = holdsVars || !parent ? this : parent.varScope;
  }

  /** Declares the names of `target`. A value is kept only for a plain name. */
  declare(target: t.Node, value: t.Node | null | undefined, hoisted: boolean): void {
    const names = ((hoisted ? this.varScope : this).names ??= new Map<string, Value[]>());
    const isPlain = target.type === 'Identifier';
    for (const name of isPlain ? [target.name] : Object.keys(getBindingIdentifiers(target))) {
      if (!names.has(name)) names.set(name, []);
      if (isPlain && value) names.get(name)!.push({ node: value, scope: this });
    }
  }

  /** Call once every declaration has been seen, since declarations are hoisted. */
  assign(name: string, value: t.Node): void {
    this.valuesOf(name)?.push({ node: value, scope: this });
  }

  valuesOf(name: string): Value[] | undefined {
    return this.names?.get(name) ?? this.parent?.valuesOf(name);
  }
}

const LONGEST_CHAIN = 100;

/** Answers each question once, which keeps a whole file's questions linear. */
export class FunctionFinder {
  private readonly followed = new Map<t.Node, Value[]>();
  private readonly open = new Set<t.Node>();
  private readonly resolved = new Map<Value[], Value[]>();
  private readonly members = new Map<t.Node, Map<string | undefined, t.Node[]>>();

  /** The functions and classes that `node` may be; with `deep`, also those in the literals that it may be. */
  find(node: t.Node, scope: NameScope, deep: boolean, seen?: Set<t.Node>): t.Node[] {
    return this.literalsOf({ node, scope }).flatMap((literal) => {
      if (isFunction(literal.node) || isClass(literal.node)) return [literal.node];
      if (!deep || (seen ??= new Set()).has(literal.node)) return [];
      seen.add(literal.node);
      return partsOf(literal.node).flatMap((part) => this.find(part.node, literal.scope, deep, seen));
    });
  }

  /** The function, class, object and array literals that a value may come from. */
  private literalsOf(value: Value): Value[] {
    // A value may be made from itself, as in `o = { p: o.p }`, and a chain of copies may be longer than the stack.
    if (this.open.has(value.node) || this.open.size > LONGEST_CHAIN) return [];
    let literals = this.followed.get(value.node);
    if (!literals) {
      this.open.add(value.node);
      literals = [...new Map(this.follow(value).map((literal) => [literal.node, literal])).values()];
      this.followed.set(value.node, literals);
      this.open.delete(value.node);
    }
    return literals;
  }

  private follow({ node: wrapped, scope }: Value): Value[] {
    const node = unwrap(wrapped);
    const either = (...nodes: t.Node[]): Value[] => nodes.flatMap((node) => this.literalsOf({ node, scope }));
    if (isMember(node)) {
      const key = staticKey(node.property, node.computed);
      if (key === undefined) return [];
      return either(node.object).flatMap(({ node: object, scope }) =>
        key === 'prototype' && isClass(object)
          ? [{ node: object.body, scope }]
          : (this.membersOf(object).get(key) ?? []).flatMap((part) => this.literalsOf({ node: part, scope })),
      );
    }
    switch (node.type) {
      case 'Identifier':
        return this.literalsOfName(scope.valuesOf(node.name));
      case 'ConditionalExpression':
        return either(node.consequent, node.alternate);
      case 'LogicalExpression':
        return either(node.left, node.right);
      case 'ObjectExpression':
      case 'ArrayExpression':
        return [{ node, scope }];
      default:
        return isFunction(node) || isClass(node) ? [{ node, scope }] : [];
    }
  }

  private membersOf(literal: t.Node): Map<string | undefined, t.Node[]> {
    let members = this.members.get(literal);
    if (!members) {
      this.members.set(literal, (members = new Map()));
      for (const { key, node } of partsOf(literal)) {
        if (members.has(key)) members.get(key)!.push(node);
        else members.set(key, [node]);
      }
    }
    return members;
  }

  private literalsOfName(values: Value[] | undefined): Value[] {
    if (!values) return [];
    let literals = this.resolved.get(values);
    if (!literals) {
      // Names may be assigned to each other in a circle.
      this.resolved.set(values, []);
      const found = values.flatMap((value) => this.literalsOf(value));
      literals = [...new Map(found.map((literal) => [literal.node, literal])).values()];
      this.resolved.set(values, literals);
    }
    return literals;
  }
}

/** The values that a literal holds. A class's body stands for its prototype. An accessor is run, so it is no value. */
function partsOf(literal: t.Node): { key?: string; node: t.Node }[] {
  if (literal.type === 'ArrayExpression') {
    return literal.elements.flatMap((node, index) => (node ? [{ key: String(index), node }] : []));
  }
  return declaredMembers(literal).flatMap((member) => {
    if ('kind' in member && (member.kind === 'get' || member.kind === 'set')) return [];
    const node = isFunction(member) ? member : 'value' in member ? member.value : undefined;
    return node && 'key' in member
      ? [{ key: staticKey(member.key, 'computed' in member && member.computed), node }]
      : [];
  });
}

type Member = t.ObjectExpression['properties'][number] | t.ClassBody['body'][number];

function declaredMembers(literal: t.Node): Member[] {
  const isStatic = (member: Member): boolean => 'static' in member && member.static === true;
  if (literal.type === 'ObjectExpression') return literal.properties;
  if (literal.type === 'ClassBody') return literal.body.filter((member) => !isStatic(member));
  return isClass(literal) ? literal.body.body.filter(isStatic) : [];
}
