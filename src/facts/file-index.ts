/** Look-ups over the scope records, built on demand. */
import type * as t from '@babel/types';
import { memberNameOf, unwrap, type Member } from '../scope/syntax';
import { certainBindingOf, type Binding, type FileScopes, type Reference, type Site, type Unit } from '../scope/types';
import type { Place } from './places';
import { cached } from './recursion';

export class FileIndex {
  /** Names that another plugin has put in two places, so that their record may be the other place's. */
  readonly sharedNodes = new Set<t.Node>();

  /** Whether other modules may use the exports before the body has finished. */
  readonly canBeInCycle: boolean;

  constructor(readonly scopes: FileScopes) {
    this.canBeInCycle =
      importsUserCode(scopes.program.node as t.Program) ||
      exportsAndRequires(scopes.program) ||
      scopes.members.some(importsByPattern);
    const units = [scopes.program];
    let count = 0;
    for (const unit of units) {
      count += unit.references.length;
      for (const child of unit.children) units.push(child);
    }
    if (count === scopes.referenceOf.size) return;
    for (const reference of units.flatMap((unit) => unit.references)) {
      if (scopes.referenceOf.get(reference.node) !== reference) this.sharedNodes.add(reference.node);
    }
  }

  get isModule(): boolean {
    return (this.scopes.program.node as t.Program).sourceType === 'module';
  }

  referenceAt(node: t.Node): Reference | undefined {
    const name = unwrap(node);
    return name.type === 'Identifier' && !this.sharedNodes.has(name) ? this.scopes.referenceOf.get(name) : undefined;
  }

  /** The binding that the node certainly names. */
  bindingAt(node: t.Node): Binding | undefined {
    return certainBindingOf(this.referenceAt(node));
  }

  readonly hasSharedNodes = cached(
    (unit: Unit) => this.sharedNodes.size > 0 && unit.references.some(({ node }) => this.sharedNodes.has(node)),
  );

  /** The references that give the binding a value, in order. Function declarations are not among them. */
  readonly writesOf = cached((binding: Binding): Reference[] => {
    const { kind, references } = binding;
    // Assigning to these fails.
    const isFixed = kind === 'const' || kind === 'using' || kind === 'self';
    const writes = references.filter(({ access }) => (isFixed ? access === 'declare' : access !== 'read'));
    return kind === 'let' ? writes.filter((write) => !isBareDeclaration(write)) : writes;
  });

  /** Whether the binding holds `undefined` until its first write. */
  readonly startsUndefined = cached((binding: Binding): boolean => {
    const { kind, name, scope } = binding;
    if (kind === 'let') return this.writesOf(binding).every(({ access }) => access !== 'declare');
    // A body's `var` starts as a copy of the parameter that it shadows.
    return kind === 'var' && !(scope.kind === 'body' && scope.parent!.bindings.has(name));
  });

  /** Whether its writes give it all the values that it has, unlike an import or a `var` that starts as a parameter. */
  isOnlyWritten(binding: Binding): boolean {
    return binding.kind !== 'import' && (binding.kind !== 'var' || this.startsUndefined(binding));
  }

  /** The last position inside the node, or -1 if it has none. */
  endOf(node: t.Node, unit: Unit): number {
    return this.endsIn(unit).get(node) ?? -1;
  }

  /** The expression that a declarator or a plain `=` gives directly to the target. */
  sourceOf(target: Place): Place | undefined {
    const parent = target.site.parent!;
    const { node } = parent;
    const source =
      node.type === 'VariableDeclarator'
        ? node.init
        : node.type === 'AssignmentExpression' && node.operator === '=' && node.right;
    return source ? { site: { node: source, parent }, unit: target.unit } : undefined;
  }

  private readonly endsIn = cached((unit: Unit): Map<t.Node, number> => {
    const ends = new Map<t.Node, number>();
    const isTree = !this.hasSharedNodes(unit);
    const extend = (start: Site, position: number): void => {
      for (let site = start; site.node !== unit.node; site = site.parent!) {
        if ((ends.get(site.node) ?? -1) < position) ends.set(site.node, position);
        else if (isTree) return;
      }
    };
    for (const child of unit.children.toReversed()) extend(child.site, child.end);
    for (const reference of unit.references.toReversed()) extend(reference.site, reference.position);
    return ends;
  });
}

/** `let x;` */
function isBareDeclaration({ access, site }: Reference): boolean {
  const declarator = site.parent!;
  if (access !== 'declare' || declarator.node.type !== 'VariableDeclarator' || declarator.node.init) return false;
  const declaration = declarator.parent!;
  return (declaration.parent!.node as t.ForXStatement).left !== declaration.node;
}

/** Node's own modules import nothing of ours. */
function importsUserCode(program: t.Program): boolean {
  return program.body.some((statement) => {
    if (statement.type === 'TSImportEqualsDeclaration') return true;
    const { source, importKind, exportKind } = statement as t.ImportDeclaration & { exportKind?: string };
    return source && importKind !== 'type' && exportKind !== 'type' && !source.value.startsWith('node:');
  });
}

/** Such a module is on its way to CommonJS, as is TypeScript's `import x = require()` once it has been lowered. */
const exportsAndRequires = ({ node, globals }: Unit): boolean =>
  globals.has('require') && (node as t.Program).body.some(({ type }) => type.startsWith('Export'));

/** A bundler turns such a call into imports of the files that match. */
const importsByPattern = ({ node }: Site): boolean =>
  unwrap((node as Member).object).type === 'MetaProperty' &&
  /^(glob|globEager|webpackContext)$/.test(memberNameOf(node) ?? '');
