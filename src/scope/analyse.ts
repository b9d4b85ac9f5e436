/** The one walk over a file that finds its units, scopes, declarations and references. */
import type * as t from '@babel/types';
import { ScopeBuilder } from './builder';
import { resolveReferences, type BlockFunction } from './resolve';
import { COMMONJS_NAMES } from './definable';
import { jsxFactoriesOf, rootOfTag } from './jsx';
import { directivesOf, forEachChild, isTypeOnly, isWrapper, takesArgument, unwrap } from './syntax';
import type { BindingKind, FileScopes, FunctionUnit, Reference, Scope, Site, Unit } from './types';

const CODE_IN_A_NAME = /[^\w$\x80-\uffff]|^super$/;

const hasModuleSyntax = ({ body }: t.Program): boolean => body.some(({ type }) => /^(Import|Export)/.test(type));

/**
 * Babel takes every file for a module, but one with no `import` or `export` is often run as a script. What holds of
 * sloppy code holds of strict code too, so a module is read as sloppy if it may end up so.
 */
export function analyseScopes(program: t.Program, mayEndSloppy = false): FileScopes {
  const staysModule = !mayEndSloppy && hasModuleSyntax(program);
  return new Walker(program, staysModule || directivesOf(program).includes('use strict')).run();
}

class Walker {
  private readonly builder: ScopeBuilder;
  private readonly root: Site;
  private readonly blockFunctions: BlockFunction[] = [];
  private readonly exports: string[] = [];
  private readonly evalScopes: Scope[] = [];
  private jsxFactories: Set<string> | undefined;

  constructor(
    private readonly program: t.Program,
    strict: boolean,
  ) {
    this.root = { node: program, parent: undefined };
    this.builder = new ScopeBuilder(this.root, strict);
  }

  run(): FileScopes {
    const { builder } = this;
    const top = builder.enterScope('program', this.program);
    this.all(this.program.body, this.root);
    builder.leaveScope();
    resolveReferences(builder, this.blockFunctions, this.exports);
    if (this.program.sourceType !== 'module') {
      for (const binding of top.bindings.values()) {
        if (binding.kind === 'const') binding.exported = true;
        else binding.exposed = true;
      }
    } else if (!hasModuleSyntax(this.program)) {
      // If it is run as CommonJS, `var module` declares a parameter again.
      for (const binding of top.bindings.values())
        binding.exposed ||= binding.kind === 'var' && COMMONJS_NAMES.has(binding.name);
    }
    const seen = new Set<Scope>();
    for (const start of this.evalScopes) {
      for (let scope: Scope | undefined = start; scope && !seen.has(scope); scope = scope.parent) {
        seen.add(scope);
        for (const binding of scope.bindings.values()) binding.exposed = true;
      }
    }
    return builder.file;
  }

  private all(nodes: readonly (t.Node | null)[] | null | undefined, parent: Site): void {
    if (nodes) for (const node of nodes) this.visit(node, parent);
  }

  private children(site: Site): void {
    forEachChild(site.node, (child) => this.visit(child, site));
  }

  private scoped(kind: Scope['kind'], site: Site, walk: () => void = () => this.children(site)): void {
    this.builder.enterScope(kind, site.node);
    walk();
    this.builder.leaveScope();
  }

  private visit(node: t.Node | null | undefined, parent: Site): void {
    if (!node) return;
    const { builder } = this;
    const site: Site = { node, parent };
    switch (node.type) {
      case 'Identifier':
        return this.name(node, site, 'read');
      case 'StringLiteral':
      case 'NumericLiteral':
      case 'BreakStatement':
      case 'ContinueStatement':
      case 'PrivateName':
      case 'ExportAllDeclaration':
      case 'JSXClosingElement':
        return;
      case 'ThisExpression':
      case 'Super':
        return this.useThis();
      case 'MetaProperty':
        return node.meta.name === 'new' ? this.useThis() : undefined;
      case 'MemberExpression':
      case 'OptionalMemberExpression':
        builder.file.members.push(site);
        this.visit(node.object, site);
        return node.computed ? this.visit(node.property, site) : undefined;
      case 'ObjectProperty':
        this.memberHead(node, site);
        return this.visit(node.value, site);
      case 'CallExpression':
      case 'OptionalCallExpression':
      case 'ImportExpression':
        if (node.type === 'CallExpression') this.noteEval(node);
        builder.file.calls.push(site);
        return this.children(site);
      case 'AssignmentExpression':
        if (unwrap(node.left).type === 'MemberExpression') return this.children(site);
        this.visit(node.right, site);
        return this.target(node.left, site, node.operator === '=' ? 'write' : 'update');
      case 'UpdateExpression':
        return this.target(node.argument, site, 'update');
      case 'LabeledStatement':
        return this.visit(node.body, site);
      case 'BlockStatement':
        return this.scoped('block', site);
      case 'ForStatement':
        return this.scoped('loop', site, () => this.all([node.init!, node.test!, node.body, node.update!], site));
      case 'ForInStatement':
      case 'ForOfStatement':
        return this.scoped('loop', site, () => this.forEach(node, site));
      case 'SwitchStatement':
        this.visit(node.discriminant, site);
        return this.scoped('switch', site, () => this.all(node.cases, site));
      case 'CatchClause':
        return this.scoped('catch', site, () => {
          if (node.param) this.target(node.param, site, 'declare', 'catch');
          this.visit(node.body, site);
        });
      case 'WithStatement':
        builder.unit.obstacle ??= 'it uses a `with` statement';
        this.visit(node.object, site);
        return this.scoped('with', site, () => this.visit(node.body, site));
      case 'VariableDeclaration':
        return node.declare ? undefined : this.variables(node, site, false);
      case 'FunctionDeclaration':
        return this.functionDeclaration(node, site);
      case 'ObjectMethod':
      case 'ClassMethod':
      case 'ClassPrivateMethod':
        this.memberHead(node, site);
        return void this.function(node, site);
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return void this.function(node, site);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return node.type === 'ClassDeclaration' && node.declare ? undefined : this.class(node, site);
      case 'ClassProperty':
      case 'ClassPrivateProperty':
      case 'ClassAccessorProperty':
        this.memberHead(node, site);
        return this.initializer(site, () => this.visit(node.value, site));
      case 'StaticBlock':
        return this.initializer(site, () => this.all(node.body, site));
      case 'JSXOpeningElement':
      case 'JSXOpeningFragment':
        return this.jsxTag(node, site);
      case 'JSXAttribute':
        return this.visit(node.value, site);
      default:
        return this.moduleOrTypeSyntax(node, site);
    }
  }

  private moduleOrTypeSyntax(node: t.Node, site: Site): void {
    const { builder } = this;
    switch (node.type) {
      case 'ImportDeclaration':
        for (const { type, local } of node.specifiers)
          builder.declare(local.name, 'import', builder.scope).isNamespace = type === 'ImportNamespaceSpecifier';
        return;
      case 'TSImportEqualsDeclaration':
        builder.declare(node.id.name, 'import', builder.scope);
        return this.visit(node.moduleReference, site);
      case 'TSQualifiedName':
        return this.visit(node.left, site);
      case 'ExportNamedDeclaration':
      case 'ExportDefaultDeclaration':
        return this.export(node, site);
      case 'TSEnumDeclaration':
      case 'EnumDeclaration':
      case 'TSModuleDeclaration':
        return isTypeOnly(node) ? undefined : this.namespace(node, site);
      case 'TSEnumMember':
        return this.visit(node.initializer, site);
      default:
        if (!isTypeOnly(node)) this.children(site);
    }
  }

  /** Walks an assignment target or a pattern. With a `kind`, its names are declared too. */
  private target(node: t.Node, parent: Site, access: Reference['access'], kind?: BindingKind): void {
    const { builder } = this;
    const site: Site = { node, parent };
    if (isWrapper(node)) return this.target(node.expression, site, access, kind);
    switch (node.type) {
      case 'Identifier':
        if (!kind) return this.name(node, site, access);
        this.declare(node.name, kind, site);
        return builder.mention(node, site, access);
      case 'ObjectPattern':
        for (const property of node.properties) this.target(property, site, access, kind);
        return;
      case 'ArrayPattern':
        for (const element of node.elements) if (element) this.target(element, site, access, kind);
        return;
      case 'ObjectProperty':
        if (node.computed) this.visit(node.key, site);
        return this.target(node.value, site, access, kind);
      case 'AssignmentPattern':
        // A property's object and key are evaluated before the default, and a name is bound after it.
        if (unwrap(node.left).type === 'MemberExpression') {
          this.visit(node.left, site);
          return this.visit(node.right, site);
        }
        this.visit(node.right, site);
        return this.target(node.left, site, access, kind);
      case 'RestElement':
        return this.target(node.argument, site, access, kind);
      case 'TSParameterProperty': {
        this.useThis();
        this.target(node.parameter, site, access, kind);
        // The `this.a = a` that it stands for is a use that we cannot see.
        const id = node.parameter.type === 'AssignmentPattern' ? node.parameter.left : node.parameter;
        if (id.type === 'Identifier') builder.scope.bindings.get(id.name)!.exposed = true;
        return;
      }
      default:
        return this.visit(node, parent);
    }
  }

  private declare(name: string, kind: BindingKind, site: Site): void {
    const { builder } = this;
    const binding = builder.declare(name, kind, kind === 'var' ? builder.varScope() : builder.scope);
    if (binding.scope.node.type === 'TSModuleDeclaration') binding.exposed = true;
    if (binding.scope.kind !== 'program') return;
    let declaration: Site | undefined = site;
    while (declaration && !declaration.node.type.endsWith('Declaration')) declaration = declaration.parent;
    if (declaration?.parent?.node.type.startsWith('Export')) binding.exported = true;
  }

  private variables(node: t.VariableDeclaration, site: Site, inLoopHead: boolean): void {
    const kind = node.kind === 'await using' ? 'using' : node.kind;
    for (const declarator of node.declarations) {
      const declaratorSite: Site = { node: declarator, parent: site };
      this.visit(declarator.init, declaratorSite);
      if (kind === 'var' && !declarator.init && !inLoopHead)
        this.declare((declarator.id as t.Identifier).name, kind, site);
      else this.target(declarator.id, declaratorSite, 'declare', kind);
    }
  }

  private forEach(node: t.ForXStatement, site: Site): void {
    this.visit(node.right, site);
    if (node.left.type === 'VariableDeclaration') this.variables(node.left, { node: node.left, parent: site }, true);
    else this.target(node.left, site, 'write');
    this.visit(node.body, site);
  }

  private functionDeclaration(node: t.FunctionDeclaration, site: Site): void {
    const { builder } = this;
    if (!node.id) return void this.function(node, site);
    const holder = site.parent!.node.type;
    const isBareArm = holder === 'IfStatement';
    if (isBareArm || holder === 'LabeledStatement') {
      builder.unit.obstacle ??= 'it declares a sloppy-mode function under a label or an `if`';
    }
    if (isBareArm) builder.enterScope('block', { type: 'EmptyStatement' });
    this.declare(node.id.name, 'function', site);
    const binding = builder.declare(node.id.name, 'function', builder.scope);
    const varScope = builder.varScope();
    if (builder.scope !== varScope && !builder.unit.strict && !node.async && !node.generator) {
      this.blockFunctions.push({ binding, varScope });
    }
    const unit = this.function(node, site);
    unit.binding = binding;
    binding.functions.push(unit);
    if (isBareArm) builder.leaveScope();
  }

  private function(node: t.Function, site: Site): FunctionUnit {
    const { builder } = this;
    const { body } = node;
    // These run with the class's definition, and do not see the parameters.
    for (const param of node.params) this.all((param as t.Identifier).decorators, site);
    const unit = builder.enterUnit('function', site, directivesOf(body).includes('use strict')) as FunctionUnit;
    unit.body = body;
    builder.file.functions.push(unit);
    const ownName = node.type === 'FunctionExpression' ? node.id?.name : undefined;
    if (ownName) builder.declare(ownName, 'self', builder.enterScope('name', node));
    this.scoped('function', site, () => {
      for (const param of node.params) {
        if (takesArgument(param)) this.target(param, site, 'declare', 'param');
      }
      if (body.type === 'BlockStatement') this.scoped('body', { node: body, parent: site });
      else this.visit(body, site);
    });
    if (ownName) builder.leaveScope();
    builder.leaveUnit();
    return unit;
  }

  private memberHead(node: t.Node & { key: t.Node; decorators?: t.Decorator[] | null }, site: Site): void {
    this.all(node.decorators, site);
    if ((node as { computed?: boolean }).computed) this.visit(node.key, site);
  }

  private class(node: t.Class, site: Site): void {
    const { builder } = this;
    builder.enterUnit('class', site, true);
    this.scoped('name', site, () => {
      if (node.id) builder.declare(node.id.name, 'self', builder.scope);
      this.all(node.decorators, site);
      this.visit(node.superClass, site);
      this.visit(node.body, site);
    });
    builder.leaveUnit();
    if (node.type === 'ClassDeclaration' && node.id) this.target(node.id, site, 'declare', 'class');
  }

  private initializer(site: Site, walk: () => void): void {
    this.builder.enterUnit('initializer', site, false);
    this.scoped('body', site, walk);
    this.builder.leaveUnit();
  }

  /** Enums and namespaces merge across declarations, so the names inside them are resolved by a later tool. */
  private namespace(node: t.TSEnumDeclaration | t.EnumDeclaration | t.TSModuleDeclaration, site: Site): void {
    const { builder } = this;
    this.initializer(site, () => {
      builder.scope.dynamic = true;
      if (node.type !== 'EnumDeclaration') forEachChild(node, (child) => child !== node.id && this.visit(child, site));
    });
    if (node.id.type !== 'Identifier') return;
    this.target(node.id, site, 'declare', 'enum');
    builder.scope.bindings.get(node.id.name)!.exposed = true;
  }

  private export(node: t.ExportNamedDeclaration | t.ExportDefaultDeclaration, site: Site): void {
    this.visit(node.declaration, site);
    if (node.type === 'ExportDefaultDeclaration' || node.source) return;
    for (const specifier of node.specifiers) {
      if (specifier.type === 'ExportSpecifier') this.exports.push(specifier.local.name);
    }
  }

  private jsxTag(node: t.JSXOpeningElement | t.JSXOpeningFragment, site: Site): void {
    this.jsxFactories ??= jsxFactoriesOf(this.program);
    for (const name of this.jsxFactories) this.jsxName({ type: 'JSXIdentifier', name }, site);
    if (node.type === 'JSXOpeningFragment') return;
    const root = rootOfTag(node);
    if (root) this.jsxName(root, site);
    this.all(node.attributes, site);
  }

  private jsxName(node: t.JSXIdentifier, parent: Site): void {
    if (node.name === 'this') this.useThis();
    else this.builder.mention(node, { node, parent }, 'read');
  }

  /** Babel prints whatever another plugin has put in a name: its own JSX plugin does so with `this`. */
  private name(node: t.Identifier, site: Site, access: Reference['access']): void {
    if (node.name === 'this') {
      (node as t.Node).type = 'ThisExpression';
      return this.useThis();
    }
    if (CODE_IN_A_NAME.test(node.name)) this.exposeAll('another plugin has written code as if it were a name');
    this.builder.mention(node, site, access);
  }

  private useThis(): void {
    for (let unit: Unit | undefined = this.builder.unit; unit; unit = unit.parent) {
      unit.usesThis = true;
      if (unit.kind !== 'class' && unit.node.type !== 'ArrowFunctionExpression') return;
    }
  }

  private noteEval(call: t.CallExpression): void {
    const callee = unwrap(call.callee);
    if (callee.type === 'Identifier' && callee.name === 'eval') this.exposeAll('a direct `eval` can see its variables');
  }

  /** For code that is not in the tree, and may use whatever is in sight. */
  private exposeAll(obstacle: string): void {
    const { builder } = this;
    this.evalScopes.push(builder.scope);
    this.useThis();
    if (!builder.unit.strict) builder.varScope().dynamic = true;
    for (let unit: Unit | undefined = builder.unit; unit; unit = unit.parent) {
      unit.containsEval = true;
      unit.obstacle ??= obstacle;
    }
  }
}
