/** The last walk over the output: declares each variable where it is first assigned, and keeps the names of functions. */
import type * as t from '@babel/types';
import type { Variable } from '../ir/types';
import { isAnonymousDefinition, runtimeKeys, staticKey } from '../scope/syntax';
import { findArms } from './arms';
import { Unwritable, type EmitContext } from './context';
import { isDeclarable, isVar, namesIn } from './heads';
import { bareValue, declaration, isUndefined, name } from './nodes';
import { inRunningOrder } from './walk';

export function declareVariables(context: EmitContext, body: t.BlockStatement): void {
  new Declarer(context, body).run();
}

class Declarer {
  private readonly seen = new Set<Variable>();
  /** Pinned variables that have their declaration. */
  private readonly declared = new Set<Variable>();
  /** The variables that need a `var`, with their names, and those that have one in the right arm. */
  private readonly vars = new Map<Variable, string>();
  private readonly declaredVars = new Set<Variable>();
  private readonly namesAtTop = new Set<string>();
  private readonly catchNames: string[] = [];
  private readonly armOf: (variable: Variable) => t.Node;
  private arm: t.Node;

  constructor(
    private readonly context: EmitContext,
    private readonly body: t.BlockStatement,
  ) {
    this.armOf = findArms(context, body);
    this.arm = body;
  }

  run(): void {
    const { body, vars } = this;
    this.visit(body);
    for (const variable of this.context.fn.own.values())
      if (variable.pinned && isVar(variable)) vars.set(variable, variable.name);
    const missing = new Set<string>();
    for (const [variable, text] of vars)
      if (!this.declaredVars.has(variable) && !this.namesAtTop.has(text)) missing.add(text);
    if (missing.size > 0) body.body.unshift(declaration('var', ...[...missing].map((text): [t.Node] => [name(text)])));
  }

  private readonly visit = (node: t.Node): void => {
    const { context } = this;
    if (context.nested.has(node)) return;
    switch (node.type) {
      case 'Identifier': {
        const variable = context.variableOf.get(node);
        if (variable) this.seen.add(variable);
        if (variable && !variable.pinned && !this.catchNames.includes(node.name)) this.vars.set(variable, node.name);
        return;
      }
      case 'BlockStatement':
        return this.block(node);
      case 'IfStatement': {
        const { arm } = this;
        this.visit(node.test);
        this.visit((this.arm = node.consequent));
        if (node.alternate) this.visit((this.arm = node.alternate));
        this.arm = arm;
        break;
      }
      case 'SwitchStatement':
        this.visit(node.discriminant);
        for (const { test } of node.cases) if (test) this.visit(test);
        for (const clause of node.cases) this.keepFunctionNames(clause);
        for (const { consequent } of node.cases) this.list(consequent, []);
        break;
      case 'ForStatement':
        if (node.init && node.init.type !== 'VariableDeclaration') node.init = this.asVar(node.init) ?? node.init;
        inRunningOrder(node, this.visit);
        break;
      case 'CatchClause': {
        const names = node.param ? namesIn(node.param)!.map((param) => param.name) : [];
        this.catchNames.push(...names);
        inRunningOrder(node, this.visit);
        this.catchNames.length -= names.length;
        break;
      }
      case 'VariableDeclaration':
        if (node.kind === 'var') for (const { id } of node.declarations) namesIn(id)!.forEach(this.noteVar);
        return inRunningOrder(node, this.visit);
      case 'ObjectProperty':
        // Spelled out, this key would set the prototype.
        if (node.shorthand && !isShorthand(node) && staticKey(node.key, false) === '__proto__')
          Object.assign(node, { key: { type: 'StringLiteral', value: '__proto__' }, computed: true });
        node.shorthand &&= isShorthand(node);
        if (!node.shorthand && node.extra) node.extra = { ...node.extra, shorthand: false };
        inRunningOrder(node, this.visit);
        break;
      default:
        inRunningOrder(node, this.visit);
    }
    if (context.expectedNames.size > 0) this.keepFunctionNames(node);
  };

  private readonly noteVar = (node: t.Identifier): void => {
    const variable = this.context.variableOf.get(node);
    if (this.arm === this.body) this.namesAtTop.add(node.name);
    else if (variable && this.armOf(variable) === this.arm) this.declaredVars.add(variable);
  };

  private block(node: t.BlockStatement): void {
    const scope = this.context.scopes.get(node) ?? [];
    const lexical = scope.filter(
      (variable) =>
        !isVar(variable) && variable.role === 'local' && !variable.guarded && variable.binding!.functions.length === 0,
    );
    for (const variable of lexical) {
      const clause = variable.binding!.scope.node;
      if (clause.type === 'CatchClause' && clause.param!.type === 'Identifier')
        throw new Unwritable('a catch parameter would need a `let`, which the source may be too old for', true);
      this.seen.delete(variable);
      this.declared.delete(variable);
    }
    this.list(node.body, lexical);
    const missing = lexical.filter((variable) => !this.declared.has(variable));
    if (missing.length > 0)
      node.body.unshift(declaration('let', ...missing.map((variable): [t.Node] => [name(variable.name)])));
  }

  private list(statements: t.Statement[], lexical: readonly Variable[]): void {
    const { context } = this;
    const inScope = new Set(lexical);
    statements.forEach((statement, index) => {
      if (context.declarations.has(statement) && statement.type === 'VariableDeclaration') {
        for (const part of namesIn(statement.declarations[0].id)!) this.declared.add(context.variableOf.get(part)!);
      }
      const replacement =
        statement.type === 'ExpressionStatement' && this.firstAssignment(statement.expression, inScope);
      if (replacement)
        statements[index] = Object.assign(replacement, {
          loc: statement.loc,
          leadingComments: statement.leadingComments,
        });
      this.visit(statements[index]);
    });
  }

  private targetsOf(node: t.Node): Variable[] | undefined {
    if (node.type !== 'AssignmentExpression' || node.operator !== '=') return undefined;
    // In `(f) = function () {}` the parentheses keep the function from being named.
    if (node.left.extra?.parenthesized) return undefined;
    const variables = namesIn(node.left)?.map((part) => this.context.variableOf.get(part));
    return variables?.length && !variables.includes(undefined) ? (variables as Variable[]) : undefined;
  }

  /** The declaration that can stand for an assignment, if nothing has mentioned its targets yet. */
  private firstAssignment(node: t.Expression, inScope: ReadonlySet<Variable>): t.VariableDeclaration | undefined {
    const variables = this.targetsOf(node);
    if (!variables || variables.some((variable) => this.seen.has(variable))) return undefined;
    if (!variables.every((variable) => inScope.has(variable))) return this.asVar(node);
    const { left, right } = node as t.AssignmentExpression;
    for (const variable of variables) this.declared.add(variable);
    if (variables.every((variable) => variable.binding!.kind === 'const')) return declaration('const', [left, right]);
    return declaration('let', [left, left.type === 'Identifier' && isUndefined(right) ? undefined : right]);
  }

  private asVar(node: t.Expression): t.VariableDeclaration | undefined {
    const parts = node.type === 'SequenceExpression' ? node.expressions : [node];
    const suits = (variable: Variable): boolean => isDeclarable(variable) && this.armOf(variable) === this.arm;
    if (!parts.every((part) => this.targetsOf(part)?.every(suits))) return undefined;
    return declaration(
      'var',
      ...(parts as t.AssignmentExpression[]).map(({ left, right }): [t.Node, t.Expression] => [left, right]),
    );
  }

  /** An anonymous function takes the name of what it is assigned to, which may not be what it was assigned to before. */
  private keepFunctionNames(parent: t.Node): void {
    const { expectedNames } = this.context;
    const fix = (child: t.Node): t.Node => {
      if (!expectedNames.has(child) || !isAnonymousDefinition(child)) return child;
      const expected = expectedNames.get(child);
      if (expected === nameGivenBy(parent, child)) return child;
      if (expected === undefined) return bareValue(child as t.Expression);
      const named = underName(child as t.Expression, expected);
      // Called as it stands, it would get the object for its `this`.
      return 'callee' in parent && parent.callee === child ? bareValue(named) : named;
    };
    const holder = parent as unknown as Record<string, t.Node | (t.Node | null)[] | null | undefined>;
    for (const key of runtimeKeys(parent)) {
      const child = holder[key];
      if (child) holder[key] = Array.isArray(child) ? child.map((item) => item && fix(item)) : fix(child);
    }
  }
}

function isShorthand({ key, value }: t.ObjectProperty): boolean {
  const target = value.type === 'AssignmentPattern' ? value.left : value;
  return key.type === 'Identifier' && target.type === 'Identifier' && key.name === target.name;
}

function nameGivenBy(parent: t.Node, child: t.Node): string | undefined {
  if (parent.type === 'ObjectProperty' && parent.value === child) return '';
  let target: t.Node | undefined;
  if (parent.type === 'VariableDeclarator') target = parent.id;
  else if (parent.type === 'AssignmentExpression' && parent.operator === '=') target = parent.left;
  return target?.type === 'Identifier' ? target.name : undefined;
}

/** `({ f: function () {} }).f` */
function underName(value: t.Expression, text: string): t.Expression {
  const computed = text === '__proto__';
  const key: t.Expression = computed ? { type: 'StringLiteral', value: text } : name(text);
  const properties: t.ObjectProperty[] = [{ type: 'ObjectProperty', key, value, computed, shorthand: false }];
  return {
    type: 'MemberExpression',
    object: { type: 'ObjectExpression', properties },
    property: name(text),
    computed: false,
  };
}
