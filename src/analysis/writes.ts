/** The locations that instructions write, with those that known callees write on their behalf. */
import type { FunctionIr, Instruction, InstructionOf, Terminator, World } from '../ir/types';
import type { FunctionUnit } from '../scope/types';
import { effectsOf, RUNS_CODE, WRITES_CELL, WRITES_PROPERTY } from './effects';
import type { FactOf } from './evaluate';
import { locationOfCell, locationOfKey, type Location } from './locations';
import { forEachWithFacts } from './values';

export const EVERYWHERE = 'everywhere';
export type Writes = readonly Location[] | typeof EVERYWHERE;

/** A callee that writes more locations than this, or lies deeper, is taken to write all. */
const MOST_LOCATIONS = 64;
const DEEPEST_CALL = 12;
const NOWHERE: Writes = [];

export type CodeOf = (unit: FunctionUnit) => FunctionIr | undefined;

export function runsCode(terminator: Terminator): boolean {
  const { op } = terminator;
  return op === 'leave' ? terminator.runsCode : op === 'each' || op === 'next' || op === 'verbatim' || op === 'resume';
}

const summaries = new WeakMap<FunctionUnit, Writes>();

/** Is shown the instructions of one function in order. */
export class WriteFinder {
  /** For each open reference, the location that it names, and whether it is proven to hold a known function. */
  private readonly references = new Map<unknown, { location: Location | undefined; proven: boolean }>();

  constructor(
    private readonly world: World,
    private readonly codeOf: CodeOf,
    private readonly depth = 0,
  ) {}

  writesOf(instruction: Instruction, factOf: FactOf, effects: number): Writes {
    const { world } = this;
    switch (instruction.op) {
      case 'load':
        if (instruction.opens) this.noteReference(instruction, factOf, effects);
        break;
      case 'modify': {
        const location = this.references.get(instruction.args[0])?.location;
        return location && world.assume.has('pureCoercion') && !instruction.distrusted ? [location] : EVERYWHERE;
      }
      case 'call':
        if (!instruction.site || (instruction.method && !this.references.get(instruction.args[0])?.proven)) break;
        return this.summaryOf(instruction.site.callee);
      default:
    }
    if (effects & RUNS_CODE) return EVERYWHERE;
    if (!(effects & (WRITES_CELL | WRITES_PROPERTY))) return NOWHERE;
    const location =
      'cell' in instruction
        ? locationOfCell(world, instruction)
        : locationOfKey(world, instruction as InstructionOf<'store'>, factOf(instruction.args[1]));
    return location ? [location] : EVERYWHERE;
  }

  private noteReference(load: InstructionOf<'load'>, factOf: FactOf, effects: number): void {
    const isPlain = !(effects & RUNS_CODE) && this.world.assume.has('plainProperties');
    const location = isPlain ? locationOfKey(this.world, load, factOf(load.args[1])) : undefined;
    this.references.set(load.dest, { location, proven: load.proven === true });
  }

  private summaryOf(unit: FunctionUnit): Writes {
    let summary = summaries.get(unit);
    if (summary) return summary;
    if (this.depth >= DEEPEST_CALL) return EVERYWHERE;
    // This is what a recursive call finds.
    summaries.set(unit, EVERYWHERE);
    const fn = unit.node.async || unit.node.generator ? undefined : this.codeOf(unit);
    summary = fn ? new WriteFinder(this.world, this.codeOf, this.depth + 1).summarise(fn) : EVERYWHERE;
    summaries.set(unit, summary);
    return summary;
  }

  /** Covers the calls that return. Nothing is taken to be unchanged in a handler, so the others do not matter. */
  private summarise(fn: FunctionIr): Writes {
    const returning = new Set(fn.blocks.filter(({ terminator }) => terminator.op === 'return'));
    for (const block of returning) for (const from of block.predecessors) returning.add(from);
    // Either of these could catch what is thrown, or return by itself.
    if (fn.blocks.some(({ terminator: { op } }) => op === 'try' || op === 'verbatim')) return EVERYWHERE;
    if ([...returning].some(({ terminator }) => runsCode(terminator))) return EVERYWHERE;
    const locations = new Set<Location>();
    let isUnknown = false;
    forEachWithFacts(fn, (instruction, factOf, block) => {
      if (isUnknown || !returning.has(block)) return;
      const writes = this.writesOf(instruction, factOf, effectsOf(this.world, instruction, factOf));
      if (writes === EVERYWHERE) isUnknown = true;
      // The caller has read nothing from a literal that this call makes.
      else if (instruction.op !== 'store' || factOf(instruction.args[0]).age !== 'new')
        for (const location of writes) locations.add(location);
    });
    return isUnknown || locations.size > MOST_LOCATIONS ? EVERYWHERE : [...locations];
  }
}
