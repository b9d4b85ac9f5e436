/** Expressions that merely put a value away, so that it can be reached only through certain variables. */
import type * as t from '@babel/types';
import { isMember, unwrap } from '../scope/syntax';
import type { Binding, Reference, Site } from '../scope/types';
import type { Builtins } from './builtins';
import type { FileIndex } from './file-index';
import type { Loaders } from './loaders';
import { isExportHelper } from './namespaces';
import { memberOn, roleOf, setsPrototype, stepOf, wrapped, writtenKey } from './places';
import { cached } from './recursion';

export type Holder = Binding | 'exports';

/** An object without accessors, or an ordinary function, that was made for `root` and is reached only through it. */
interface Owned {
  root: Binding;
  /** A `namespace` is given getters after it is made. */
  kind: 'object' | 'constructor' | 'namespace';
}

const LONGEST_ALIAS_CHAIN = 4;

export class Holders {
  constructor(
    private readonly file: FileIndex,
    private readonly builtins: Builtins,
    private readonly loaders: Loaders,
  ) {}

  /** Where the value of a read goes. Undefined if it may be called, or go anywhere else. */
  ofRead({ site }: Reference): Holder[] | undefined {
    let path = site;
    for (let member = memberOn(path); member; member = memberOn(path)) {
      const role = roleOf(member);
      if (role === 'store') return this.ownerOfStore(wrapped(member).parent!) && [];
      if (role !== 'read' || !this.ownerOfProperty(member.node)) return undefined;
      path = member;
    }
    const isFilled = this.ownerOfGetters(path.parent!) && (path.parent!.node as t.CallExpression).callee !== path.node;
    return isFilled || this.isMarked(wrapped(path)) ? [] : this.ofValue(path);
  }

  /** `Object.defineProperty(exports, '__esModule', { value: true });` */
  private isMarked({ node, parent }: Site): boolean {
    if (this.builtins.definedDataKey(parent!.node) === undefined) return false;
    const isTarget = (parent!.node as t.CallExpression).arguments[0] === node;
    return isTarget && parent!.parent!.node.type === 'ExpressionStatement' && this.owned(node, 0)?.kind === 'object';
  }

  /** Where the value of an expression goes, in the same terms. */
  ofValue(start: Site): Holder[] | undefined {
    const holders: Holder[] = [];
    for (let site = wrapped(start); ; site = wrapped(site.parent!)) {
      const parent = site.parent!.node;
      switch (parent.type) {
        case 'ObjectProperty':
          if (parent.value !== site.node) return undefined;
          break;
        case 'ObjectExpression':
        case 'ArrayExpression':
          break;
        case 'CallExpression': {
          if (site.node.type !== 'ObjectExpression') return undefined;
          if (this.builtins.isCallOf('freeze', parent)) break;
          const namespace = this.ownerOfGetters(site.parent!);
          return namespace && [...holders, namespace];
        }
        case 'AssignmentExpression': {
          if (parent.operator !== '=' || parent.right !== site.node) return undefined;
          const holder = this.file.bindingAt(parent.left) ?? this.ownerOfStore(site.parent!);
          // A `var` of the same name may start as a copy of a parameter.
          if (!holder || (holder.kind === 'param' && !this.loaders.lodgerOf(holder))) return undefined;
          holders.push(holder);
          break;
        }
        case 'VariableDeclarator': {
          const holder = this.file.bindingAt(parent.id);
          return holder && holder.kind !== 'using' ? [...holders, holder] : undefined;
        }
        case 'ExportDefaultDeclaration':
          return [...holders, 'exports'];
        case 'ExpressionStatement':
          return holders;
        default:
          return undefined;
      }
    }
  }

  /** Whether reading `prototype` from the binding's value runs no code. */
  isConstructor(binding: Binding): boolean {
    const isClass = binding.kind === 'class' && !binding.exposed && this.file.writesOf(binding).length === 1;
    return isClass || this.ownedBy(binding)?.kind === 'constructor';
  }

  private ownerOfGetters(call: Site): Binding | undefined {
    const binding = this.namespaceFilledBy(call);
    const owner = binding && this.ownedBy(binding);
    return owner?.kind === 'namespace' && owner.root === binding ? binding : undefined;
  }

  /** The `ns` of `__export(ns, { name: () => name })`. */
  private namespaceFilledBy({ node }: Site): Binding | undefined {
    if (node.type !== 'CallExpression' || node.arguments.length !== 2 || !this.isPlainLiteral(node.arguments[1]))
      return undefined;
    const helper = this.file.bindingAt(node.callee);
    return helper && this.isExportHelper(helper) ? this.file.bindingAt(node.arguments[0]) : undefined;
  }

  /** Asked once for each entry of a namespace, which may have thousands. */
  private readonly isPlainLiteral = cached(isPlainLiteral);

  private readonly isExportHelper = cached((binding: Binding) => isExportHelper(binding, this.file, this.builtins));

  private ownerOfStore(assignment: Site): Binding | undefined {
    const { left, right } = assignment.node as t.AssignmentExpression;
    const target = unwrap(left);
    const owner = isMember(target) ? this.ownerOfProperty(target) : undefined;
    if (owner?.kind !== 'constructor') return owner?.root;
    // Later stores count on the new prototype being private and plain too.
    return isPlainLiteral(right) && assignment.parent!.node.type === 'ExpressionStatement' ? owner.root : undefined;
  }

  /** The owner of the object, if this property of it is plain data. */
  private ownerOfProperty(member: t.MemberExpression | t.OptionalMemberExpression): Owned | undefined {
    const key = writtenKey(member);
    if (key === undefined || key === '__proto__') return undefined;
    const owner = this.owned(member.object, 0);
    if (owner?.kind !== 'object' && !(owner?.kind === 'constructor' && key === 'prototype')) return undefined;
    return this.builtins.hasPlainPrototypes ? owner : undefined;
  }

  private readonly ownedBy = cached((binding: Binding) => this.definitionOf(binding, 0));

  private owned(expression: t.Node, depth: number): Owned | undefined {
    const node = unwrap(expression);
    if (isMember(node)) {
      const owner = writtenKey(node) === 'prototype' ? this.owned(node.object, depth) : undefined;
      return owner?.kind === 'constructor' ? { root: owner.root, kind: 'object' } : undefined;
    }
    const binding = this.file.bindingAt(node);
    return binding && (depth === 0 ? this.ownedBy(binding) : this.definitionOf(binding, depth));
  }

  private definitionOf(binding: Binding, depth: number): Owned | undefined {
    const lodger = this.loaders.lodgerOf(binding);
    if (lodger) return isPlainLiteral(lodger.literal) ? { root: binding, kind: 'object' } : undefined;
    const writes = this.file.writesOf(binding);
    if (binding.exposed || depth > LONGEST_ALIAS_CHAIN || writes.length + binding.functions.length !== 1)
      return undefined;
    const [write] = writes;
    if (!write)
      return isOrdinaryFunction(binding.functions[0].node) ? { root: binding, kind: 'constructor' } : undefined;
    if (write.scope !== binding.scope || !this.file.isOnlyWritten(binding)) return undefined;
    if (write.access !== 'declare' && write.site.parent!.parent!.node.type !== 'ExpressionStatement') return undefined;
    const source = this.file.sourceOf(stepOf(write))?.site.node;
    if (!source) return undefined;
    if (isPlainLiteral(source)) {
      const getsGetters = binding.references.some(({ site }) => this.namespaceFilledBy(site.parent!) === binding);
      return { root: binding, kind: getsGetters ? 'namespace' : 'object' };
    }
    return isOrdinaryFunction(unwrap(source)) ? { root: binding, kind: 'constructor' } : this.owned(source, depth + 1);
  }
}

function isOrdinaryFunction(node: t.Node): boolean {
  return (node.type === 'FunctionDeclaration' || node.type === 'FunctionExpression') && !node.async && !node.generator;
}

function isPlainLiteral(expression: t.Node): boolean {
  const node = unwrap(expression);
  return (
    node.type === 'ObjectExpression' &&
    node.properties.every((entry) => (entry.type === 'ObjectMethod' ? entry.kind === 'method' : !setsPrototype(entry)))
  );
}
