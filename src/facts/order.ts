/** What has certainly run before what, and what runs at most once. Dominance is read from the syntax. */
import type * as t from '@babel/types';
import { isWrapper } from '../scope/syntax';
import type { FunctionUnit, Reference, Scope, Site, Unit } from '../scope/types';
import type { FileIndex } from './file-index';
import type { Loaders } from './loaders';
import { encloses, immediateCall, returnsEarly, stepOf, type Place, type Point, type Step } from './places';
import { cached } from './recursion';
import { createdAt, isDeferredMember, type Releases } from './release';

/** Nodes that cannot go on, or end normally, until each earlier child has ended normally. */
const SEQUENTIAL = new Set<t.Node['type']>([
  'Program',
  'BlockStatement',
  'ExpressionStatement',
  'ReturnStatement',
  'ExportNamedDeclaration',
  'ExportDefaultDeclaration',
  'VariableDeclaration',
  'VariableDeclarator',
  'ClassDeclaration',
  'SequenceExpression',
  'UnaryExpression',
  'UpdateExpression',
  'BinaryExpression',
  'CallExpression',
  'NewExpression',
  'MemberExpression',
  'ArrayExpression',
  'ObjectExpression',
  'ObjectProperty',
  'ObjectPattern',
  'ArrayPattern',
  'RestElement',
]);

/** Bounds the search through the callers of a loader, and theirs. */
const MOST_PROOFS = 64;

export class Order {
  constructor(
    private readonly file: FileIndex,
    private readonly releases: Releases,
    private readonly loaders: Loaders,
  ) {}

  /**
   * Whether the step is complete whenever the reader is reached, in the run of their common unit.
   * If the reader has the object of a `literal` in hand, that may show that a loader has finished.
   * Only the calls that `count` are taken as proof.
   */
  hasRun(
    start: Step,
    reader: Point,
    literal?: Place,
    counts: (call: Place, callee: Unit) => boolean = () => true,
  ): boolean {
    // A step that its function always reaches is complete after any call of that function.
    const proofs = [start];
    for (const step of proofs) {
      const region = this.regionOf(step.site);
      const unit = step.unit as FunctionUnit;
      if (encloses(unit, reader.unit)) {
        if (this.isBetween(reader, step, this.endOfRegion(region, unit))) return true;
      } else if (region === unit.body && proofs.length < MOST_PROOFS) {
        const loader = this.loaders.of(unit);
        if (loader && literal && this.loaders.keeps(loader, literal)) return true;
        const call = this.callOf(unit);
        const calls = call && !returnsEarly(unit) ? [call] : (loader?.calls ?? []);
        for (const place of calls.slice(0, MOST_PROOFS)) if (counts(place, unit)) proofs.push(this.completionOf(place));
      }
    }
    return false;
  }

  /** Whether the reader is reached only by way of the code that follows `start`, up to the position `end`. */
  isBetween(reader: Point, start: Point, end: number): boolean {
    if (reader.unit === start.unit) return start.position < reader.position && reader.position <= end;
    const { child, waits } = childTowards(start.unit, reader.unit);
    const created = createdAt(child);
    if (created > end) return false;
    if (start.position < created) return true;
    return waits && child.outerScope!.end <= end && start.position < this.releases.earliestRun(child);
  }

  completionOf(place: Place): Step {
    return { ...place, position: this.file.endOf(place.site.node, place.unit) };
  }

  /** The nearest loop or function that may run the place again, looking no further out than `limit`. */
  repeaterOf(start: Place, limit?: Scope): t.Node | undefined {
    for (let place: Place | undefined = start; ;) {
      const unit: Unit = place.unit;
      for (let { site } = place; site.node !== unit.node; site = site.parent!) {
        if (site.node === limit?.node) return undefined;
        if (isRepeated(site)) return site.parent!.node;
      }
      if (unit === limit?.unit) return undefined;
      const runsOnce: boolean = this.loaders.of(unit) !== undefined && !this.loaders.isInGuard(place);
      place = runsOnce ? { site: unit.site, unit: unit.parent! } : this.callOf(unit);
      if (!place) return unit.node;
    }
  }

  /** A position beyond which the write cannot run again, for one instance of its binding. */
  horizonOf(write: Reference): number {
    const { unit } = write.scope;
    const limit = write.binding!.scope.node;
    let outermost: t.Node | undefined;
    for (let { site } = write; site.node !== limit && site.node !== unit.node; site = site.parent!) {
      // A later case's test runs before an earlier case's statements.
      if (isRepeated(site) || site.node.type === 'SwitchCase') outermost = site.parent!.node;
    }
    return outermost ? this.file.endOf(outermost, unit) : write.position;
  }

  /** Whether the read comes before the only write, as the first `Kind` of `Kind || (Kind = {})` does. */
  isStillUndefined(read: Reference | undefined): boolean {
    const binding = read?.binding;
    if (!binding || binding.exposed || !this.file.startsUndefined(binding)) return false;
    const writes = this.file.writesOf(binding);
    if (writes.length !== 1) return false;
    const [write] = writes;
    const isEarlier = write.scope.unit === read.scope.unit && read.position < write.position;
    return isEarlier && [read, write].every((reference) => !this.repeaterOf(stepOf(reference), binding.scope));
  }

  readonly callOf = cached(immediateCall);

  /** The largest node in which everything after the site comes only by way of it. */
  private regionOf(start: Site): t.Node {
    let site = start;
    while (site.parent && this.isOnEveryPath(site.node, site.parent.node)) site = site.parent;
    return site.node;
  }

  private endOfRegion(region: t.Node, unit: Unit): number {
    const isBlock = region.type === 'BlockStatement' || region.type === 'Program';
    return isBlock ? this.file.scopes.scopeOf.get(region)!.end : this.file.endOf(region, unit);
  }

  private isOnEveryPath(child: t.Node, parent: t.Node): boolean {
    switch (parent.type) {
      case 'AssignmentExpression':
        return parent.left === child || !/^(\|\||&&|\?\?)=$/.test(parent.operator);
      case 'LogicalExpression':
        return (
          parent.left === child ||
          (parent.operator !== '&&' && this.isStillUndefined(this.file.referenceAt(parent.left)))
        );
      case 'AssignmentPattern':
        return parent.left === child;
      case 'IfStatement':
      case 'ConditionalExpression':
        return parent.test === child;
      case 'ForStatement':
        return parent.init === child;
      case 'SwitchStatement':
        return parent.discriminant === child;
      case 'SwitchCase':
        return parent.test !== child;
      default:
        return SEQUENTIAL.has(parent.type) || isWrapper(parent);
    }
  }
}

/** The child of `outer` that holds `inner`, and whether `inner` waits for that child's release. */
function childTowards(outer: Unit, inner: Unit): { child: Unit; waits: boolean } {
  let part: Unit | undefined;
  let child = inner;
  while (child.parent !== outer) [part, child] = [child, child.parent!];
  return { child, waits: child.kind !== 'class' || (part !== undefined && isDeferredMember(part)) };
}

/** Whether the parent may run this child many times, or, as with a case's test, out of the order of positions. */
function isRepeated({ node, parent: parentSite }: Site): boolean {
  const parent = parentSite!.node;
  switch (parent.type) {
    case 'WhileStatement':
    case 'DoWhileStatement':
      return true;
    case 'ForStatement':
      return parent.init !== node;
    case 'ForInStatement':
    case 'ForOfStatement':
      return parent.right !== node;
    case 'SwitchCase':
      return parent.test === node;
    default:
      return false;
  }
}
