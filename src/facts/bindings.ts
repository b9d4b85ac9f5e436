/** When a binding has left its dead zone, and when it has been written for the last time. */
import { hasDeadZone, type Binding, type Reference, type Unit } from '../scope/types';
import type { FileIndex } from './file-index';
import type { Order } from './order';
import { stepOf, type Point } from './places';
import { cached } from './recursion';
import { isDecorated } from './release';

/** What a settled binding holds: the value of one write, the value that it starts with, or that of some write. */
export type Origin = Reference | 'initial' | 'several';

interface History {
  /** A write that runs at most once, and that no other can follow. */
  final: Reference | undefined;
  /** A position in the binding's unit beyond which no write can run. */
  horizon: number;
}

export class Bindings {
  constructor(
    private readonly file: FileIndex,
    private readonly order: Order,
  ) {}

  isInitialised(reference: Reference): boolean {
    const { binding } = reference;
    if (!binding || reference.access === 'declare') return true;
    // In an import cycle, the exporter may not have run yet.
    if (binding.kind === 'import') return false;
    const isClassName = binding.kind === 'self' && binding.scope.unit.kind === 'class';
    if (!isClassName && !hasDeadZone(binding) && binding.kind !== 'param' && binding.kind !== 'catch') return true;
    if (this.file.sharedNodes.has(reference.node)) return false;
    if (isClassName)
      return isInsideMember(reference.scope.unit, binding.scope.unit) && !this.isDecorated(binding.scope.unit);
    const declaration = this.declarationOf(binding);
    return declaration !== undefined && this.hasRun(declaration, stepOf(reference));
  }

  /** Where the value comes from, if the binding can no longer change once the read is reached. */
  originAt(read: Reference): Origin | undefined {
    const { binding } = read;
    if (!binding || read.dynamic || binding.exposed || binding.kind === 'import') return undefined;
    if (this.file.writesOf(binding).length === 0) return this.isInitialised(read) ? 'initial' : undefined;
    const { final, horizon } = this.historyOf(binding);
    const reader = stepOf(read);
    if (final && this.hasRun(final, reader)) return final;
    if (horizon === Infinity || !this.isInitialised(read)) return undefined;
    return this.order.isBetween(reader, { unit: binding.scope.unit, position: horizon }, Infinity)
      ? 'several'
      : undefined;
  }

  private hasRun(write: Reference, reader: Point): boolean {
    const { scope } = write.binding!;
    const coversScope = write === this.declarationOf(write.binding!) && scope.kind !== 'switch';
    return coversScope
      ? this.order.isBetween(reader, stepOf(write), scope.end)
      : this.order.hasRun(stepOf(write), reader);
  }

  private readonly isDecorated = cached(isDecorated);

  /** The declaration that runs once for each instance of the binding. A `var` has none. */
  private readonly declarationOf = cached((binding: Binding): Reference | undefined =>
    binding.kind === 'var' || binding.kind === 'function'
      ? undefined
      : binding.references.find(({ access }) => access === 'declare'),
  );

  private readonly historyOf = cached((binding: Binding): History => {
    const writes = this.file.writesOf(binding);
    const last = writes.at(-1)!;
    const { unit } = last.scope;
    if (writes.some((write) => write.scope.unit !== unit)) return { final: undefined, horizon: Infinity };
    const earlier = writes.slice(0, -1).reduce((latest, write) => Math.max(latest, this.order.horizonOf(write)), -1);
    const runsOnce = last === this.declarationOf(binding) || !this.order.repeaterOf(stepOf(last), binding.scope);
    // Each turn of a `for (let …;;)` copies its bindings, so a closure's copy may be older than the last write.
    const isCopied = binding.scope.kind === 'loop' && writes.length > 1;
    return {
      final: runsOnce && earlier < last.position && !isCopied ? last : undefined,
      horizon:
        unit === binding.scope.unit && binding.scope.kind !== 'loop'
          ? Math.max(earlier, this.order.horizonOf(last))
          : Infinity,
    };
  });
}

/** A class's own name is bound after its heritage and computed keys, and before any member can run. */
function isInsideMember(reader: Unit, definition: Unit): boolean {
  let part = reader;
  while (part !== definition && part.parent !== definition) part = part.parent!;
  return part !== definition && part.site.parent!.node.type === 'ClassBody';
}
