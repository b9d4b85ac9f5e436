/**
 * Shows the runtime what each site meets. Only operands are wrapped, and the operation stays as it was written, so
 * receivers, the order of evaluation and errors stay too:
 *
 *     a.b(c)   ->  see(a, 'object', 0, 'b', LOAD).b(c)
 *     a[k] = v ->  see((t = a)[see(u = k, 'key', 1, t, STORE)] = v, 'stored', 1, t, u)
 *     x * y    ->  see(x, 'operand', 2) * see(y, 'operand', 2)
 *
 * The update of a name or a private member is spelt out instead, since it may be an accessor, which has to be read once:
 *
 *     x += 1   ->  x = see(x, 'operand', 3) + 1
 *     x++      ->  (x = (t = see(x, 'operand', 4), u = t++, t), u)
 */
import * as t from '@babel/types';
import { analyseScopes } from '../../scope/analyse';
import { isExportSyntax } from '../../scope/commonjs-exports';
import { isDefinable } from '../../scope/definable';
import { constantsOfEnums } from '../../scope/enum-constants';
import type { FileScopes } from '../../scope/types';
import { isAnonymousDefinition, isMember, isTarget, staticKey, type Member } from '../../scope/syntax';
import type { Outline } from '../outline';
import { childrenOf, keyName, unwrap } from '../outline/syntax';
import { LOAD, STORE, type Sight } from './check-runtime';

/** Later tools match on the syntax of `process.env.X` and the like. */
function isReadAtBuildTime(member: t.Node): boolean {
  if (!isMember(member)) return t.isMetaProperty(member) && member.meta.name === 'import';
  const name = t.isIdentifier(member.object) ? `${member.object.name}.${keyName(member.property)}` : '';
  if (name === 'process.env' || name === 'module.hot' || name.startsWith('require.')) return true;
  return isReadAtBuildTime(unwrap(member.object));
}

function isPrimitive(node: t.Node): boolean {
  if (t.isLiteral(node)) return !t.isRegExpLiteral(node);
  return t.isUnaryExpression(node) || t.isUpdateExpression(node) || t.isBinaryExpression(node);
}

/** Not `undefined`, which may be a variable. */
const isNullish = (node: t.Node): boolean => t.isNullLiteral(node) || t.isUnaryExpression(node, { operator: 'void' });

export class Checker {
  siteCount = 0;
  /** The sites at which an assumption could fail, but whose syntax has to stay. */
  readonly unchecked: number[] = [];
  private readonly sites = new Map<t.Node, { index: number; temporaries: string[] }>();
  private readonly parents = new Map<t.Node, t.Node>();
  private readonly scopes: FileScopes;
  /** The patterns that are taken from what a bundler may define, and so stay as written. */
  private readonly keptPatterns = new Set<t.Node>();
  private readonly enums = new Set<string>();
  /** The code that TypeScript works enums out from, which stays as written. */
  private readonly ofEnums = new Set<t.Node>();
  /** How each member expression is used, unless it is left alone. Worked out before the tree changes. */
  private readonly uses = new Map<t.Node, { use: number; isValue: boolean }>();
  private readonly temporaries = new Map<t.Node, string[]>();
  /** For each member expression that is stored to: what gives its object and its key afterwards. */
  private readonly targets = new Map<t.Node, [t.Expression, t.Expression]>();

  constructor(
    program: t.Program,
    private readonly counters: string,
  ) {
    this.scopes = analyseScopes(program);
    for (const value of constantsOfEnums(this.scopes).values())
      t.traverseFast(value, (node) => void this.ofEnums.add(node));
    for (const pending: t.Node[] = [program]; pending.length > 0;) {
      const node = pending.pop()!;
      if (t.isTSEnumDeclaration(node)) this.enums.add(node.id.name);
      for (const child of childrenOf(node)) {
        this.parents.set(child, node);
        pending.push(child);
      }
    }
  }

  /** Numbers the sites of a function, and returns the first number. */
  register({ node, sites }: Outline): number {
    const first = this.siteCount;
    const temporaries: string[] = [];
    this.temporaries.set(node, temporaries);
    for (const site of sites) {
      if (this.ofEnums.has(site)) this.unchecked.push(this.siteCount++);
      else this.sites.set(site, { index: this.siteCount++, temporaries });
    }
    for (const site of sites) {
      if (this.ofEnums.has(site)) continue;
      if (isMember(site)) this.registerMember(site);
      else if (t.isObjectPattern(site)) this.registerPattern(site);
    }
    return first;
  }

  /** The variables that a function has to declare, once its body has been rewritten. */
  temporariesOf(fn: t.Function): string[] {
    return this.temporaries.get(fn) ?? [];
  }

  private registerPattern(pattern: t.ObjectPattern): void {
    const user = this.parents.get(pattern);
    const source = t.isVariableDeclarator(user) ? user.init : t.isAssignmentExpression(user) && user.right;
    if (!source || !isDefinable(this.scopes, source)) return;
    this.keptPatterns.add(pattern);
    this.unchecked.push(this.sites.get(pattern)!.index);
  }

  private registerMember(member: Member): void {
    const how = this.useOf(member);
    if (!how) return;
    const staysAsWritten = isReadAtBuildTime(member);
    if (staysAsWritten && how.use === LOAD) return;
    if (staysAsWritten || isDefinable(this.scopes, member) || isExportSyntax(member, this.parents.get(member))) {
      this.unchecked.push(this.sites.get(member)!.index);
      // The operator of an update learns its operand from the member.
      if (how.use >= 0) this.unchecked.push(how.use);
    } else this.uses.set(member, how);
  }

  private useOf(member: Member): { use: number; isValue: boolean } | null {
    const object = unwrap(member.object);
    // Private names are the file's own, `super` is no value, and the compiler of a `const enum` inlines its members.
    const isEnum = t.isIdentifier(object) && this.enums.has(object.name);
    if (t.isPrivateName(member.property) || t.isSuper(object) || isEnum) return null;

    let child: t.Node = member;
    let parent = this.parents.get(child)!;
    while (unwrap(parent) === member) [child, parent] = [parent, this.parents.get(parent)!];
    if (isTarget(child, parent, t.isObjectPattern(this.parents.get(parent)))) {
      return { use: this.sites.get(parent)?.index ?? STORE, isValue: false };
    }
    const isReference =
      ('callee' in parent && parent.callee === child) ||
      t.isTaggedTemplateExpression(parent) ||
      t.isDecorator(parent) ||
      t.isUnaryExpression(parent, { operator: 'delete' }) ||
      (t.isOptionalMemberExpression(parent) && parent.object === child);
    return { use: LOAD, isValue: !isReference };
  }

  private see(value: t.Node, sight: Sight, site: number, ...more: t.Expression[]): t.Expression {
    const callee = t.memberExpression(t.identifier(this.counters), t.identifier('see'));
    return t.callExpression(callee, [value as t.Expression, t.stringLiteral(sight), t.numericLiteral(site), ...more]);
  }

  private operand(node: t.Node, site: number): t.Expression {
    return isPrimitive(unwrap(node)) ? (node as t.Expression) : this.see(node, 'operand', site);
  }

  /** Returns an assignment of `value` to a new variable, and that variable. */
  private keep(value: t.Expression, site: t.Node): [t.Expression, t.Identifier] {
    const { temporaries } = this.sites.get(site)!;
    const name = `${this.counters}_${temporaries.length}`;
    temporaries.push(name);
    // Assigned directly, a function or class would take the variable's name.
    const nameless = isAnonymousDefinition(unwrap(value)) ? t.sequenceExpression([t.numericLiteral(0), value]) : value;
    return [t.assignmentExpression('=', t.identifier(name), nameless), t.identifier(name)];
  }

  /** Returns what stands in the place of a node whose children have been rewritten. */
  rewrite(node: t.Node): t.Node {
    const rewritten = this.rewriteOperands(node);
    if (!t.isAssignmentExpression(node) && !t.isUpdateExpression(node)) return rewritten;
    const member = unwrap(t.isUpdateExpression(node) ? node.argument : node.left);
    const target = this.targets.get(member);
    if (!target) return rewritten;
    const sight = t.isUpdateExpression(node) && !node.prefix ? 'stepped' : 'stored';
    return this.see(rewritten, sight, this.sites.get(member)!.index, ...target.map((part) => t.cloneNode(part)));
  }

  private rewriteOperands(node: t.Node): t.Node {
    const site = this.sites.get(node)?.index;
    if (isMember(node)) return site === undefined ? node : this.rewriteMember(node, site);
    if (t.isVariableDeclarator(node) && node.init) node.init = this.destructured(node.id, node.init);
    if (t.isAssignmentExpression(node)) node.right = this.destructured(node.left, node.right);
    if (site === undefined) return node;

    if (t.isBinaryExpression(node)) this.rewriteBinary(node, site);
    else if (t.isUnaryExpression(node)) node.argument = this.operand(node.argument, site);
    else if (t.isTemplateLiteral(node) && !t.isTaggedTemplateExpression(this.parents.get(node))) {
      node.expressions = node.expressions.map((part) => this.operand(part, site));
    } else if (t.isUpdateExpression(node) || t.isAssignmentExpression(node)) {
      if (t.isAssignmentExpression(node)) node.right = this.operand(node.right, site);
      const target = unwrap(t.isUpdateExpression(node) ? node.argument : node.left);
      if (t.isIdentifier(target)) return this.spellOutUpdate(node, target, t.cloneNode(target, false), site);
      if (t.isMemberExpression(target) && t.isPrivateName(target.property)) {
        const [object, kept] = this.keep(target.object, node);
        target.object = object;
        return this.spellOutUpdate(node, target, t.memberExpression(kept, t.cloneNode(target.property)), site);
      }
    }
    return node;
  }

  /** `current` reads what `target` names, once that has been evaluated. */
  private spellOutUpdate(
    node: t.UpdateExpression | t.AssignmentExpression,
    target: t.Identifier | t.MemberExpression,
    current: t.Expression,
    site: number,
  ): t.Node {
    const read = this.operand(current, site);
    const assign = (value: t.Expression): t.Expression => t.assignmentExpression('=', target, value);
    if (t.isAssignmentExpression(node)) {
      return assign(t.binaryExpression(node.operator.slice(0, -1) as t.BinaryExpression['operator'], read, node.right));
    }
    const [load, value] = this.keep(read, node);
    const update = t.updateExpression(node.operator, value, node.prefix);
    if (node.prefix) return assign(t.sequenceExpression([load, update]));
    const [step, result] = this.keep(update, node);
    return t.sequenceExpression([assign(t.sequenceExpression([load, step, t.cloneNode(value)])), result]);
  }

  private rewriteBinary(node: t.BinaryExpression, site: number): void {
    if (t.isPrivateName(node.left)) return;
    if (node.operator === '==' || node.operator === '!=') {
      if (isNullish(node.left) || isNullish(node.right)) return;
      const [left, kept] = this.keep(node.left, node);
      [node.left, node.right] = [left, this.see(node.right, 'comparand', site, kept)];
    } else {
      node.left = this.operand(node.left, site);
      node.right = node.operator === 'in' ? this.see(node.right, 'container', site) : this.operand(node.right, site);
    }
  }

  private rewriteMember(node: Member, site: number): t.Node {
    const how = this.uses.get(node);
    if (!how) return node;
    const use = t.valueToNode(how.use);
    const key = node.computed ? (node.property as t.Expression) : t.stringLiteral(keyName(node.property)!);
    if (t.isOptionalMemberExpression(node) && !node.optional) {
      // Wrapping the object would end the chain, so the runtime takes it from the link before.
      const before = unwrap(node.object);
      const previous = this.uses.get(before) ? this.sites.get(before)!.index : -1;
      node.property = this.see(key, 'link', site, t.valueToNode(previous), use);
      node.computed = true;
    } else if (node.computed) {
      const [object, kept] = this.keep(node.object as t.Expression, node);
      const [property, keptKey] = how.use === LOAD ? [key] : this.keep(key, node);
      [node.object, node.property] = [object, this.see(property, 'key', site, kept, use)];
      if (keptKey) this.targets.set(node, [kept, keptKey]);
    } else if (how.use !== LOAD) {
      const [object, kept] = this.keep(node.object as t.Expression, node);
      node.object = this.see(object, 'object', site, key, use);
      this.targets.set(node, [kept, key]);
    } else {
      node.object = this.see(node.object, 'object', site, key, use);
    }
    // A chain that is cut short gives a value that no load gave.
    return how.isValue && t.isMemberExpression(node) ? this.see(node, 'value', site) : node;
  }

  private destructured(pattern: t.Node, value: t.Expression): t.Expression {
    const site = this.sites.get(pattern)?.index;
    if (site === undefined || !t.isObjectPattern(pattern) || this.keptPatterns.has(pattern)) return value;
    return pattern.properties.reduce((object, property) => {
      const name = t.isObjectProperty(property) ? staticKey(property.key, property.computed) : undefined;
      return name === undefined ? object : this.see(object, 'object', site, t.stringLiteral(name), t.valueToNode(LOAD));
    }, value);
  }
}
