/**
 * The splitter's client for a `switch` whose cases are not constants. While nothing writes what its tests read, it
 * takes the same case again, so that case gets a loop of its own:
 *
 *     for (;;) switch (p.state) {                    case State.Value:
 *       case State.Name: ...                  ->       do p.value += next(); while (more());
 *       case State.Value: p.value += next();
 */
import { costOf, frequenciesOf } from '../analysis/cost';
import { effectsIn, READS_CELL, READS_PROPERTY, THROWS } from '../analysis/effects';
import type { FactOf } from '../analysis/evaluate';
import { slotsOf } from '../analysis/liveness';
import { ANY_STATE, locationOfCell, locationOfKey, overlaps, type Location } from '../analysis/locations';
import { sizeOfOperation } from '../analysis/size';
import { forEachWithFacts } from '../analysis/values';
import { EVERYWHERE, runsCode, WriteFinder, type Writes } from '../analysis/writes';
import { hasLoops } from '../ir/loops';
import { loopsOf } from '../ir/tidy';
import type { Block, FunctionIr, Instruction, Operand } from '../ir/types';
import type { PassContext } from './context';
import type { Automaton, Step } from './split/automaton';
import { split } from './split/splitter';

const FEWEST_TESTS = 4;
const MOST_CANDIDATES = 6;
const LARGEST_REGION = 200;

/** What each instruction that only looks something up reads, and what each other one writes. */
interface Accesses {
  reads: Map<Instruction, Location | undefined>;
  writes: Map<Instruction, Writes>;
}

function findAccesses(fn: FunctionIr, context: PassContext): Accesses {
  const accesses: Accesses = { reads: new Map(), writes: new Map() };
  const finder = new WriteFinder(fn.world, (unit) => context.templateOf(unit)?.fn);
  const locationOf = (instruction: Instruction, factOf: FactOf): Location | undefined => {
    if (instruction.op === 'read') return locationOfCell(fn.world, instruction);
    if (instruction.op !== 'load' || instruction.opens || instruction.args[1].kind !== 'constant') return undefined;
    return locationOfKey(fn.world, instruction, factOf(instruction.args[1]));
  };
  forEachWithFacts(fn, (instruction, factOf) => {
    const effects = effectsIn(fn)(instruction);
    accesses.writes.set(instruction, finder.writesOf(instruction, factOf, effects));
    if (effects & ~(READS_CELL | READS_PROPERTY | THROWS) || instruction.dest?.observed) return;
    const location = locationOf(instruction, factOf);
    const isTest = instruction.op === 'binary' && instruction.operator === '===';
    if (isTest || (location && location !== ANY_STATE)) accesses.reads.set(instruction, location);
  });
  return accesses;
}

const isCase = ({ instructions, terminator }: Block): boolean =>
  terminator.op === 'branch' && terminator.style === 'case' && instructions.at(-1)?.dest === terminator.args[0];

function nextCase(block: Block): Block | undefined {
  const next = block.terminator.targets[1];
  return next.predecessors.length === 1 && isCase(next) ? next : undefined;
}

/** The state is that the last of `tests` was the first to hold, and that none of their inputs has changed since. */
class LookupAutomaton implements Automaton<true> {
  readonly region = new Set<Block>();
  readonly description = 'stay in a `case` until something changes what the `switch` reads';
  readonly node: Automaton<true>['node'];
  private readonly lookups = new Map<Block, Instruction[]>();
  private readonly inputs = new Set<Operand | undefined>();
  private readonly locations = new Set<Location>();

  constructor(
    private readonly fn: FunctionIr,
    private readonly accesses: Accesses,
    private readonly tests: readonly Block[],
  ) {
    this.node = tests.at(-1)!.instructions.at(-1)!.node;
    const results = new Set<Operand | undefined>();
    for (const block of tests) {
      const { instructions } = block;
      const lookups = instructions.slice(instructions.findLastIndex((one) => !accesses.reads.has(one)) + 1);
      this.lookups.set(block, lookups);
      for (const instruction of lookups) {
        const location = accesses.reads.get(instruction);
        if (location) this.locations.add(location);
        for (const arg of instruction.args) if (arg.kind === 'variable' && !results.has(arg)) this.inputs.add(arg);
        results.add(instruction.dest);
      }
    }
    if (![...results].some((result) => this.inputs.has(result))) this.findRegion();
  }

  /** The blocks on the ways from the case back to the `switch` that change nothing. */
  private findRegion(): void {
    const { tests, region } = this;
    const ahead = new Set([tests.at(-1)!.terminator.targets[0]]);
    for (const block of ahead) {
      if (ahead.size > LARGEST_REGION) return;
      if (this.changesInputs(block)) ahead.delete(block);
      else if (block !== tests[0])
        for (const target of block.terminator.targets) if (!this.changesInputs(target)) ahead.add(target);
    }
    if (!ahead.has(tests[0])) return;
    region.add(tests[0]);
    for (const block of region) for (const from of block.predecessors) if (ahead.has(from)) region.add(from);
    for (const block of tests) region.add(block);
  }

  private changesInputs({ instructions, terminator }: Block): boolean {
    if (runsCode(terminator) || terminator.op === 'scope' || terminator.op === 'try') return true;
    return instructions.some((instruction) => {
      const written = this.accesses.writes.get(instruction) ?? EVERYWHERE;
      if (this.inputs.has(instruction.dest)) return true;
      if (written === EVERYWHERE) return this.locations.size > 0;
      return written.some((one) => [...this.locations].some((read) => overlaps(one, read)));
    });
  }

  /** The lookups that nothing needs once the test is gone. They did not throw the last time, and so would not now. */
  private spareLookups(block: Block): Set<Instruction> {
    const spare = new Set<Instruction>();
    const needed = new Set<Operand | undefined>();
    for (const lookup of this.lookups.get(block)!.toReversed()) {
      const { dest, args } = lookup;
      if (!dest || (!needed.has(dest) && slotsOf(this.fn).of[dest.id] < 0)) spare.add(lookup);
      else for (const arg of args) needed.add(arg);
    }
    return spare;
  }

  keyOf(): string {
    return '';
  }

  surviving(state: true, blocks: readonly Block[]): true | undefined {
    return blocks.some((block) => this.changesInputs(block)) ? undefined : state;
  }

  step(block: Block, state: true | undefined): Step<true> {
    const { terminator, instructions } = block;
    const holds = state === true && !this.changesInputs(block);
    const isLast = block === this.tests.at(-1);
    const out = terminator.targets.map(
      (target, index) => (this.region.has(target) && (isLast ? index === 0 : holds)) || undefined,
    );
    if (!holds || !this.lookups.has(block)) return { benefit: 0, shrinkage: 0, signature: '', out };
    const spare = this.spareLookups(block);
    const gone = [...spare, terminator];
    const isKept = instructions.map((instruction) => !spare.has(instruction));
    return {
      benefit: gone.reduce((sum, operation) => sum + costOf(operation), 0),
      shrinkage: gone.reduce((sum, operation) => sum + sizeOfOperation(operation), 0),
      signature: 'known',
      taken: isLast ? 0 : 1,
      out,
      specialise: (copy) => void (copy.instructions = copy.instructions.filter((_, index) => isKept[index])),
    };
  }
}

/** The runs of `case` tests in loops, each cut off at one of its hottest cases. */
function findRuns(fn: FunctionIr, { reads }: Accesses): Block[][] {
  const runs: Block[][] = [];
  const seen = new Set<Block>();
  const onlyLooksUp = (block: Block): boolean => block.instructions.every((instruction) => reads.has(instruction));
  for (const first of fn.blocks) {
    if (seen.has(first) || !isCase(first) || !reads.has(first.instructions.at(-1)!)) continue;
    const tests = [first];
    for (let next = nextCase(first); next && onlyLooksUp(next); next = nextCase(next)) {
      seen.add(next);
      if (tests.push(next) >= FEWEST_TESTS && loopsOf(fn).innermost[next.id]) runs.push([...tests]);
    }
  }
  const heatOf = (tests: Block[]): number => {
    const { id, terminator } = tests.at(-1)!;
    return frequenciesOf(fn)[id] * terminator.weights[0] * tests.length;
  };
  return runs.sort((a, b) => heatOf(b) - heatOf(a)).slice(0, MOST_CANDIDATES);
}

export function splitOnLookups(fn: FunctionIr, context: PassContext): boolean {
  if (!hasLoops(fn) || fn.blocks.filter(isCase).length < FEWEST_TESTS) return false;
  const accesses = findAccesses(fn, context);
  const automata = findRuns(fn, accesses).map((tests) => new LookupAutomaton(fn, accesses, tests));
  return split(
    fn,
    context,
    automata.filter(({ region }) => region.size > 0).map((automaton) => ({ automaton })),
  );
}
