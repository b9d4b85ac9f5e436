/** What each block does to each expression: where it computes it, and whether it destroys its value. */
import { effectsIn, isRemovable, THROWS } from '../../analysis/effects';
import { ANY_PROPERTY, ANY_STATE, overlaps, unite, type Location } from '../../analysis/locations';
import { loadsFromNamespace } from '../../analysis/namespace-imports';
import { EVERYWHERE, runsCode } from '../../analysis/writes';
import { BitSet } from '../../graph/bit-set';
import { isInFinalizer, regionsOf } from '../../ir/regions';
import type { Block, FunctionIr, Instruction, Operand, Variable } from '../../ir/types';
import { keyOf, variablesOf, type Catalogue, type Expression, type Mention } from './expressions';

/** A variable with more expressions than this passes none of them on under a new name. */
const MOST_RENAMINGS = 32;

/** Where the value at some point of a block comes from: an occurrence above it, or the start of the block. */
export type Origin = Occurrence | 'entry';

export interface Occurrence {
  expression: Expression;
  block: Block;
  instruction: Instruction;
  /**
   * A `rename` is an edge of Bodík's value name graph: after `c = a`, the value of `a * k` is that of `c * k`, and
   * after `i++` the value of `x[i]` is that of `x[i - 1]`.
   */
  kind: Mention['kind'] | 'rename';
  /** For a rename, the origin of the value under its former name. */
  origin: Origin | undefined;
  formerName?: Expression;
}

export interface BlockSummary {
  /** Has the value at its end. */
  generates: BitSet;
  kills: BitSet;
  /** Computes it before any kill. */
  uses: BitSet;
  /** The same two, counting as a kill whatever an error must not overtake. */
  usesFirst: BitSet;
  blocks: BitSet;
  /** By expression, the occurrence that gives the value at the end. */
  last: Map<Expression, Occurrence>;
}

export interface Occurrences {
  /** By expression id, in the order of the blocks. */
  of: Occurrence[][];
  /** By block id. */
  summaries: BlockSummary[];
}

/** Whether the expression's value is there on every path to the start of the block. */
export type IsAvailable = (expression: Expression, block: Block) => boolean;

export class Scanner {
  /** Whether a scan has met a rename that hangs on what is available at the start of its block. */
  hasOpenRenames = false;
  private readonly size: number;
  private readonly all: BitSet;
  private readonly inMemory: BitSet;
  /** Those that can throw something other than the TypeError of reading from null. */
  private readonly throwOtherwise: BitSet;
  private readonly readers = new Map<Location, BitSet>();
  private readonly dependants = new Map<Variable, { set: BitSet; list: Expression[] }>();

  constructor(
    private readonly fn: FunctionIr,
    private readonly catalogue: Catalogue,
  ) {
    this.size = catalogue.expressions.length;
    this.all = new BitSet(this.size).fill();
    this.inMemory = this.select(({ location }) => location !== undefined);
    this.throwOtherwise = this.select((expression) => !throwsOnlyTypeErrors(expression));
    for (const expression of catalogue.expressions) {
      for (const variable of new Set(variablesOf(expression))) {
        const own = this.dependants.get(variable) ?? { set: new BitSet(this.size), list: [] };
        this.dependants.set(variable, own);
        own.set.add(expression.id);
        own.list.push(expression);
      }
    }
  }

  private select(test: (expression: Expression) => boolean): BitSet {
    const set = new BitSet(this.size);
    for (const expression of this.catalogue.expressions) if (test(expression)) set.add(expression.id);
    return set;
  }

  private readersOf(written: Location): BitSet {
    let set = this.readers.get(written);
    if (!set)
      this.readers.set(written, (set = this.select(({ location }) => !!location && overlaps(written, location))));
    return set;
  }

  scan(isAvailable?: IsAvailable): Occurrences {
    const of = this.catalogue.expressions.map((): Occurrence[] => []);
    return { of, summaries: this.fn.blocks.map((block) => this.scanBlock(block, of, isAvailable)) };
  }

  private scanBlock(block: Block, of: Occurrence[][], isAvailable: IsAvailable | undefined): BlockSummary {
    const { mentions, writes } = this.catalogue;
    const [generates, kills, uses, usesFirst, blocks] = [0, 0, 0, 0, 0].map(() => new BitSet(this.size));
    const last = new Map<Expression, Occurrence>();
    const region = regionsOf(this.fn)[block.id];
    const effects = effectsIn(this.fn);
    const kill = (set: BitSet | undefined): void => {
      if (!set) return;
      generates.subtract(set);
      kills.unionWith(set);
    };
    const originOf = (expression: Expression): Origin | undefined => {
      if (generates.has(expression.id)) return last.get(expression);
      return kills.has(expression.id) ? undefined : 'entry';
    };
    const generate = (occurrence: Occurrence): void => {
      of[occurrence.expression.id].push(occurrence);
      generates.add(occurrence.expression.id);
      last.set(occurrence.expression, occurrence);
    };

    // A handler is entered from anywhere in the protected code.
    if (region?.first === block && region.kind === 'catch') kill(this.all);
    // An expression has one variable for the whole function, and a finalizer must not assign what lives on after it.
    const isLeftAlone = isInFinalizer(region);
    if (isLeftAlone) kill(this.all);
    for (const instruction of block.instructions) {
      const { dest } = instruction;
      const mention = isLeftAlone ? undefined : mentions.get(instruction);
      const origin = mention && mention.kind !== 'store' ? originOf(mention.expression) : undefined;
      if (origin === 'entry') {
        uses.add(mention!.expression.id);
        if (!blocks.has(mention!.expression.id)) usesFirst.add(mention!.expression.id);
      }
      const written = writes.get(instruction);
      if (written === EVERYWHERE) kill(this.inMemory);
      else if (written) for (const location of written) kill(this.readersOf(location));
      if (mention) generate({ expression: mention.expression, kind: mention.kind, block, instruction, origin });

      const own = effects(instruction);
      // A handler, or a closure, could see that an assignment has not been made yet.
      if (dest && (dest.observed || (dest.role !== 'temporary' && region?.landings.length))) blocks.unionWith(this.all);
      else if (!isRemovable(own)) {
        const isPlainLoad = isRemovable(own & ~THROWS) && this.isPlainLoad(instruction);
        blocks.unionWith(isPlainLoad ? this.throwOtherwise : this.all);
      }
      if (!dest) continue;
      const renames = this.renamesAt(instruction, block, originOf, isAvailable);
      kill(this.dependants.get(dest)?.set);
      if (dest.observed) kill(this.readersOf(ANY_STATE));
      renames?.forEach(generate);
    }

    const { terminator } = block;
    // A finalizer may assign anything.
    if (runsCode(terminator)) kill(terminator.op === 'each' || terminator.op === 'next' ? this.inMemory : this.all);
    if (terminator.dest) kill(this.dependants.get(terminator.dest)?.set);
    if (terminator.op === 'scope')
      for (const variable of terminator.variables) kill(this.dependants.get(variable)?.set);
    if (terminator.op !== 'jump' && terminator.op !== 'branch' && terminator.op !== 'switch') blocks.fill();
    // A loop may never end, and then what follows it throws nothing.
    if (terminator.targets.some(({ id }) => id <= block.id)) blocks.fill();
    blocks.unionWith(kills);
    return { generates, kills, uses, usesFirst, blocks, last };
  }

  private isPlainLoad({ op, args, node }: Instruction): boolean {
    const { assume, scopes } = this.fn.world;
    if (op !== 'load' || args[1].kind !== 'constant') return false;
    return assume.has('plainProperties') && !loadsFromNamespace(scopes, node);
  }

  private renamesAt(
    instruction: Instruction,
    block: Block,
    originOf: (expression: Expression) => Origin | undefined,
    isAvailable: IsAvailable | undefined,
  ): Occurrence[] | undefined {
    const { op, dest, args } = instruction;
    const increment = this.catalogue.increments.get(instruction);
    const dependants = this.dependants.get(dest!)?.list;
    if (!dependants || dependants.length > MOST_RENAMINGS || (op !== 'copy' && !increment)) return undefined;
    return dependants.flatMap((expression): Occurrence[] => {
      const { sample, offset } = expression;
      if (increment && (sample.op !== 'load' || sample.args[0] === dest)) return [];
      const operands = sample.args.map((arg): Operand => (arg === dest ? args[0] : arg));
      const formerName = this.catalogue.byKey.get(keyOf(sample, operands, offset + (increment ?? 0)));
      const origin = formerName && mayPassOn(formerName, expression) ? originOf(formerName) : undefined;
      if (!origin) return [];
      this.hasOpenRenames ||= origin === 'entry';
      if (origin === 'entry' && !isAvailable?.(formerName!, block)) return [];
      return [{ expression, kind: 'rename', block, instruction, origin, formerName }];
    });
  }
}

/**
 * An expression's location holds where the source has it. A value that has only passed through it may come from an
 * operand of another type, and so have outlived a store that matters to the new name.
 */
function mayPassOn(former: Expression, next: Expression): boolean {
  if (former === next) return false;
  if (!next.location) return true;
  if (!former.location) return false;
  return former.sample.args[1]?.kind === 'constant' || unite(former.location, next.location) === former.location;
}

function throwsOnlyTypeErrors({ sample, location }: Expression): boolean {
  return (
    sample.op === 'load' && location !== ANY_STATE && location !== ANY_PROPERTY && sample.args[1].kind === 'constant'
  );
}
