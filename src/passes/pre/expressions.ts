/** Finds the computations that might be reused: those that a function spells twice, or once in a loop. */
import { COST, costOf, frequenciesOf } from '../../analysis/cost';
import { effectsIn, isRepeatable, RUNS_CODE, THROWS } from '../../analysis/effects';
import type { FactOf } from '../../analysis/evaluate';
import { slotsOf } from '../../analysis/liveness';
import { holdsWhatIsStored, locationOfCell, locationOfKey, unite, type Location } from '../../analysis/locations';
import { standardGlobal } from '../../analysis/standard-library';
import { standardLookupsOf } from '../../analysis/standard-lookups';
import { forEachWithFacts } from '../../analysis/values';
import { WriteFinder, type CodeOf, type Writes } from '../../analysis/writes';
import { countMentions } from '../../ir/operations';
import { loopsOf } from '../../ir/tidy';
import type { Block, FunctionIr, Instruction, InstructionOf, Operand, Variable } from '../../ir/types';
import { mustBeSpelled } from '../../scope/definable';
import { showPrimitive } from '../../values/primitive';
import { addendOf, exactIncrementOf } from './increments';

/** Keeps the bit vectors short. The hottest are taken first, and the rest in a later round. */
const MOST_EXPRESSIONS = 256;
/** Engines fuse these with the test that follows, and the value analysis learns from them where they stand. */
export const TESTS = new Set(['!', 'typeof', '===', '!==', '==', '!=', '<', '<=', '>', '>=', 'in', 'instanceof']);

export interface Expression {
  /** Its place in the bit vectors. */
  id: number;
  /** An instruction that computes it, with no `dest`. For `a[i - 1]` the key is `i`, and `offset` is -1. */
  sample: InstructionOf<'load' | 'read' | 'unary' | 'binary'>;
  offset: number;
  /** The memory that it reads. */
  location: Location | undefined;
  /** Whether it may be computed where the source does not have it. */
  isMovable: boolean;
  /** The operations that one reuse saves. */
  worth: number;
}

/** A `use` needs the value, a `store` supplies it, and an `update` does the one and then the other. */
export interface Mention {
  expression: Expression;
  kind: 'use' | 'store' | 'update';
}

export interface Catalogue {
  expressions: Expression[];
  byKey: Map<string, Expression>;
  mentions: Map<Instruction, Mention>;
  /** Of the instructions that write anything. */
  writes: Map<Instruction, Writes>;
  /** The assignments that add a constant to an integer, with that constant. */
  increments: Map<Instruction, number>;
}

const spell = (operand: Operand): string =>
  operand.kind === 'constant' ? showPrimitive(operand.value) : `v${operand.id}`;

export function keyOf(instruction: Instruction, args: readonly Operand[], offset: number): string {
  if ('cell' in instruction) return spell(instruction.cell);
  if ('style' in instruction)
    return `${spell(args[0])}${instruction.style === 'private' ? '#' : '.'}${spell(args[1])} ${offset}`;
  return `${(instruction as InstructionOf<'binary'>).operator} ${args.map(spell).join()}`;
}

function kindOf(instruction: Instruction): Mention['kind'] | undefined {
  switch (instruction.op) {
    case 'load':
      return instruction.opens ? undefined : 'use';
    case 'read':
      // Later tools match on the names of imports and of `require`.
      return instruction.cell.binding?.kind === 'import' || instruction.cell.name === 'require' ? undefined : 'use';
    case 'unary':
    case 'binary':
      return TESTS.has(instruction.operator) ? undefined : 'use';
    case 'store':
    case 'write':
      return 'store';
    case 'update-property':
    case 'update-cell':
      return 'update';
    default:
      return undefined;
  }
}

function sampleOf(instruction: Instruction, args: Operand[]): Expression['sample'] {
  const { node } = instruction;
  if ('cell' in instruction) return { op: 'read', cell: instruction.cell, checked: instruction.checked, args, node };
  if ('style' in instruction) return { op: 'load', style: instruction.style, args, node };
  return { ...(instruction as InstructionOf<'binary'>), args, dest: undefined, comments: undefined, place: undefined };
}

interface Entry {
  expression: Expression;
  sites: [Instruction, Mention['kind'], Block][];
}

class Collector {
  readonly entries = new Map<string, Entry>();
  readonly increments = new Map<Instruction, number>();
  /** The variables that take their value from another, or from their own. */
  readonly renamed = new Set<Operand>();
  private readonly effects: (instruction: Instruction) => number;
  private readonly uses: number[];
  private readonly slots: number[];
  /** The `Math` of `Math.max`. Where it is hot, `builtins` spares the whole lookup, and needs no `Math2 = Math`. */
  private readonly leftToBuiltins: ReadonlySet<Operand | undefined>;
  private previous: Instruction | undefined;
  private previousEffects = 0;
  private previousKey: string | undefined;

  constructor(
    private readonly fn: FunctionIr,
    private readonly forwardsStores: boolean,
  ) {
    this.effects = effectsIn(fn);
    this.uses = countMentions(fn).uses;
    this.slots = slotsOf(fn).of;
    this.leftToBuiltins = new Set(standardLookupsOf(fn).map(({ loads }) => loads[0].args[0]));
  }

  private readonly isFleeting = (operand: Operand): boolean =>
    operand.kind === 'variable' && !operand.observed && this.slots[operand.id] < 0 && this.uses[operand.id] === 1;

  visit(instruction: Instruction, factOf: FactOf, block: Block): void {
    const { op, dest, args } = instruction;
    const increment = exactIncrementOf(this.fn, instruction, factOf);
    if (increment) this.increments.set(instruction, increment);
    if (dest && (increment || (op === 'copy' && args[0].kind === 'variable'))) this.renamed.add(dest);
    if (block.instructions[0] === instruction) this.previous = undefined;
    const staysInPlace =
      op === 'read' && (this.leftToBuiltins.has(dest) || mustBeSpelled(this.fn.world.scopes, instruction.node));
    const kind = staysInPlace ? undefined : kindOf(instruction);
    const effects = kind ? this.effects(instruction) : RUNS_CODE;
    const isWanted = !(effects & RUNS_CODE) && (kind === 'use' || this.forwardsStores);
    this.previousKey = isWanted ? this.add(instruction, kind!, effects, factOf, block) : undefined;
    this.previous = instruction;
    this.previousEffects = effects;
  }

  private locationOf(instruction: Instruction, factOf: FactOf): Location | undefined {
    const { world } = this.fn;
    if ('cell' in instruction) return locationOfCell(world, instruction);
    return locationOfKey(world, instruction as InstructionOf<'load'>, factOf(instruction.args[1]));
  }

  private add(
    instruction: Instruction,
    kind: Mention['kind'],
    effects: number,
    factOf: FactOf,
    block: Block,
  ): string | undefined {
    const { previous, previousEffects } = this;
    const args = 'cell' in instruction ? [] : instruction.args.slice(0, 2);
    const takesPrevious = instruction.op === 'load' && previous?.dest === args[1] && this.isFleeting(args[1]);
    const offset =
      (takesPrevious && isRepeatable(previousEffects) && previous!.args[0] !== args[1] && addendOf(previous)) || 0;
    if (offset) args[1] = previous!.args[0];
    if (args.some(this.isFleeting) || (offset && args[0] === previous!.dest)) return undefined;

    const isConstant =
      isRepeatable(effects) || (instruction.op === 'read' && standardGlobal(this.fn.world, instruction));
    const isProven = instruction.op === 'load' && instruction.proven;
    const location = isConstant && !isProven ? undefined : this.locationOf(instruction, factOf);
    if (!isConstant && (!location || (kind !== 'use' && !holdsWhatIsStored(location)))) return undefined;
    // A store to a global, or to a function expression's own name, may be ignored.
    if (kind !== 'use' && 'cell' in instruction && (typeof location === 'string' || location!.kind === 'self'))
      return undefined;
    // A variable key can be known at one place and not at another.
    if (kind !== 'use' && args[1]?.kind === 'variable') return undefined;

    // The sum is part of the load now.
    if (offset && this.previousKey) this.entries.get(this.previousKey)!.sites.pop();
    const key = keyOf(instruction, args, offset);
    const entry = this.entries.get(key) ?? this.createEntry(key, sampleOf(instruction, args), offset, location);
    const { expression } = entry;
    if (location) expression.location = expression.location ? unite(expression.location, location) : location;
    // A table is proven to be unchanging only from where the source reads it.
    if ((offset && previousEffects & THROWS) || (isProven && !location)) expression.isMovable = false;
    if ('cell' in instruction && instruction.checked) (expression.sample as InstructionOf<'read'>).checked = true;
    entry.sites.push([instruction, kind, block]);
    return key;
  }

  private createEntry(key: string, sample: Expression['sample'], offset: number, location?: Location): Entry {
    const named: Operand[] = sample.op === 'read' ? [sample.cell] : sample.args;
    const isMovable = named.every((operand) => operand.kind === 'constant' || operand.portable);
    // On a stack machine, reading the temporary costs nearly what the cheaper operations do.
    const worth = sample.op === 'load' ? COST.property + (offset ? COST.operator : 0) : costOf(sample) - COST.move;
    const entry = { expression: { id: -1, sample, offset, location, isMovable, worth }, sites: [] };
    this.entries.set(key, entry);
    return entry;
  }
}

export function variablesOf({ sample }: Expression): Variable[] {
  return sample.op === 'read' ? [sample.cell] : sample.args.filter((arg) => arg.kind === 'variable');
}

/** Turns most functions away at a glance: all that they load or compute may run code. */
function hasCandidates(fn: FunctionIr): boolean {
  const effects = effectsIn(fn);
  let count = 0;
  for (const { id, instructions, predecessors } of fn.blocks) {
    if (predecessors.some((from) => from.id >= id)) count = 1;
    for (const instruction of instructions)
      if (kindOf(instruction) && !(effects(instruction) & RUNS_CODE) && ++count > 1) return true;
  }
  return false;
}

/** Undefined if nothing can be redundant. */
export function catalogue(fn: FunctionIr, codeOf: CodeOf, forwardsStores: boolean): Catalogue | undefined {
  if (!hasCandidates(fn)) return undefined;
  const collector = new Collector(fn, forwardsStores);
  forEachWithFacts(fn, (instruction, factOf, block) => collector.visit(instruction, factOf, block));
  const { entries, increments, renamed } = collector;
  const isRepeated = ({ sites }: Entry): boolean =>
    sites.some(([, kind, { id }]) => kind !== 'store' && (sites.length > 1 || (id > 0 && loopsOf(fn).innermost[id])));
  const mayBeRenamed = ({ expression }: Entry): boolean => expression.sample.args.some((arg) => renamed.has(arg));
  let chosen = [...entries].filter(([, { sites }]) => sites.length > 0);
  if (chosen.length < 2 || !chosen.some(([, entry]) => mayBeRenamed(entry)))
    chosen = chosen.filter(([, entry]) => isRepeated(entry));
  if (chosen.length === 0) return undefined;
  if (chosen.length > MOST_EXPRESSIONS) {
    const frequencies = frequenciesOf(fn);
    const heatOf = (entry: Entry): number =>
      isRepeated(entry)
        ? entry.sites.reduce((sum, [, , { id }]) => sum + frequencies[id], 0) * entry.expression.worth
        : 0;
    const heat = new Map(chosen.map(([key, entry]) => [key, heatOf(entry)]));
    chosen = chosen.sort(([a], [b]) => heat.get(b)! - heat.get(a)!).slice(0, MOST_EXPRESSIONS);
  }

  const result: Catalogue = { expressions: [], byKey: new Map(), mentions: new Map(), writes: new Map(), increments };
  for (const [key, { expression, sites }] of chosen) {
    expression.id = result.expressions.push(expression) - 1;
    result.byKey.set(key, expression);
    for (const [instruction, kind] of sites) result.mentions.set(instruction, { expression, kind });
  }
  if (!result.expressions.some(({ location }) => location)) return result;
  const finder = new WriteFinder(fn.world, codeOf);
  forEachWithFacts(fn, (instruction, factOf) => {
    const writes = finder.writesOf(instruction, factOf, effectsIn(fn)(instruction));
    if (writes.length > 0) result.writes.set(instruction, writes);
  });
  return result;
}
