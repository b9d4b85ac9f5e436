/** The compiled copies of functions that the inliner draws on. */
import { lowerFunction, Unsupported, type LoweringContext } from '../lower';
import { cleanUp } from '../passes/clean-up';
import type { PassContext, Template } from '../passes/context';
import type { Settings } from '../options';
import type { FunctionUnit } from '../scope/types';
import { simplify } from './passes';

/** Simplifying a template saves nothing until it is inlined, and grows nothing. */
const SILENT: PassContext = {
  always: false,
  isProfiled: false,
  isHurried: false,
  room: 0,
  accept: () => false,
  wouldAccept: () => false,
  noteWork: () => undefined,
  credit: () => undefined,
  remark: () => undefined,
  forPass: () => undefined,
  templateOf: () => undefined,
  targetOf: () => undefined,
  holderOf: () => undefined,
  holderOfBuiltin: () => undefined,
  aliasOf: () => undefined,
  noteAliasUsed: () => undefined,
  noteCallsTaken: () => undefined,
  noteInlined: () => undefined,
};

export class Templates {
  private readonly known = new Map<FunctionUnit, Template | undefined>();

  constructor(
    private readonly context: LoweringContext,
    private readonly settings: Settings,
    private readonly isLeftAlone: (unit: FunctionUnit) => boolean,
  ) {}

  of(unit: FunctionUnit): Template | undefined {
    if (!this.known.has(unit)) this.known.set(unit, this.isLeftAlone(unit) ? undefined : this.create(unit));
    return this.known.get(unit);
  }

  private create(unit: FunctionUnit): Template | undefined {
    // A default that reads a later parameter throws, which the lowered form would not.
    const parameters = [...this.context.scopes.scopeOf.get(unit.node)!.bindings.values()];
    if (parameters.some(({ references }) => references[0]?.access !== 'declare')) return undefined;
    try {
      const { fn, parameters: arrivals } = lowerFunction(unit, this.context, true);
      cleanUp(fn);
      simplify(fn, { enabled: this.settings.passes, contextFor: () => SILENT, steps: undefined, inflation: 1 });
      return { fn, parameters: arrivals };
    } catch (error) {
      if (error instanceof Unsupported) return undefined;
      throw error;
    }
  }
}
