/** Bodík's Must/May/No availability and anticipability. Each problem is solved when it is first asked about. */
import { frequenciesOf } from '../../analysis/cost';
import { effectsOf, RUNS_CODE, THROWS } from '../../analysis/effects';
import type { Environment } from '../../analysis/environment';
import { slotsOf } from '../../analysis/liveness';
import { valuesOf } from '../../analysis/values';
import { BitSet } from '../../graph/bit-set';
import { solveBitVectors, type BitVectorProblem, type BitVectorSolution } from '../../graph/bit-vectors';
import { cached, graphOf } from '../../ir/tidy';
import type { Block, FunctionIr, Operand } from '../../ir/types';
import * as F from '../../values/fact';
import { evaluateBinary } from '../../values/operators';
import type { Catalogue, Expression } from './expressions';
import { Scanner, type BlockSummary, type Occurrences } from './occurrences';

export type Degree = 'must' | 'may' | 'no';
/** What computing an expression at some place could do, besides giving its value. */
export type Risk = 'none' | 'throws' | 'unknown';

type Side = keyof BitVectorSolution;
type Part = Exclude<keyof BlockSummary, 'last'>;

/** The keys of the loads that a checked profile distrusts; undefined stands for one that is computed. */
const distrustedKeysOf = cached((fn) => {
  const loads = fn.blocks.flatMap(({ instructions }) =>
    instructions.filter(({ op, distrusted }) => distrusted && op === 'load'),
  );
  return new Set(loads.map(({ args: [, key] }) => nameOfKey(key)));
});

const nameOfKey = (key: Operand): string | undefined => (key.kind === 'constant' ? String(key.value) : undefined);

/** On a path of its own, a load could be given the objects for which another site is distrusted. */
function mayMeetGetter(fn: FunctionIr, { op, args }: Expression['sample']): boolean {
  const keys = distrustedKeysOf(fn);
  if (op !== 'load' || keys.size === 0) return false;
  const name = nameOfKey(args[1]);
  return name === undefined || keys.has(name) || keys.has(undefined);
}

export class Dataflow {
  occurrences: Occurrences;
  private readonly solutions = new Map<string, BitVectorSolution>();
  private objects: { ids: Map<Operand, number>; accessed: BitVectorSolution } | undefined;

  constructor(
    readonly fn: FunctionIr,
    readonly catalogue: Catalogue,
  ) {
    const scanner = new Scanner(fn, catalogue);
    this.occurrences = scanner.scan();
    if (!scanner.hasOpenRenames || fn.blocks.length === 1) return;
    const { before } = this.solve('forward', 'all', 'generates', 'kills');
    this.occurrences = scanner.scan(({ id }, block) => before[block.id].has(id));
    this.solutions.clear();
  }

  private solve(
    direction: BitVectorProblem['direction'],
    meet: BitVectorProblem['meet'],
    generate: Part,
    kill: Part,
  ): BitVectorSolution {
    const key = meet + generate;
    let solution = this.solutions.get(key);
    if (!solution) {
      const { summaries } = this.occurrences;
      solution = solveBitVectors(graphOf(this.fn), {
        size: this.catalogue.expressions.length,
        direction,
        meet,
        generate: summaries.map((summary) => summary[generate]),
        kill: summaries.map((summary) => summary[kill]),
      });
      this.solutions.set(key, solution);
    }
    return solution;
  }

  mayBeAvailable({ id }: Expression, block: Block, side: Side): boolean {
    if (block.id === 0) return side === 'after' && this.occurrences.summaries[0].generates.has(id);
    return this.solve('forward', 'some', 'generates', 'kills')[side][block.id].has(id);
  }

  availability(expression: Expression, block: Block, side: Side): Degree {
    if (!this.mayBeAvailable(expression, block, side)) return 'no';
    return this.solve('forward', 'all', 'generates', 'kills')[side][block.id].has(expression.id) ? 'must' : 'may';
  }

  /** Whether every path from the start of the block computes it, and so soon that an error could be thrown here. */
  isAnticipated({ id }: Expression, block: Block, risk: Risk): boolean {
    if (risk === 'unknown') return false;
    const { before } =
      risk === 'none'
        ? this.solve('backward', 'all', 'uses', 'kills')
        : this.solve('backward', 'all', 'usesFirst', 'blocks');
    return before[block.id].has(id);
  }

  /** Whether the block neither computes the expression nor destroys its value. */
  isTransparent({ id }: Expression, block: Block): boolean {
    const { generates, kills } = this.occurrences.summaries[block.id];
    return !generates.has(id) && !kills.has(id);
  }

  edgeFrequency(from: Block, index: number): number {
    return frequenciesOf(this.fn)[from.id] * from.terminator.weights[index];
  }

  riskOnEdge(expression: Expression, from: Block, index: number): Risk {
    return this.riskIn(expression, valuesOf(this.fn).onEdges[from.id][index], from, 'after');
  }

  riskAtStart(expression: Expression, block: Block): Risk {
    return this.riskIn(expression, valuesOf(this.fn).atEntry[block.id], block, 'before');
  }

  /** The operands must be live at this place: they are wherever the expression may be anticipated. */
  private riskIn(expression: Expression, environment: Environment | undefined, block: Block, side: Side): Risk {
    const { sample, offset, isMovable } = expression;
    if (!environment || !isMovable) return 'unknown';
    const slots = slotsOf(this.fn).of;
    const facts = sample.args.map((arg) => {
      if (arg.kind === 'constant') return F.factOfConstant(arg.value);
      return slots[arg.id] < 0 ? F.ANY : environment.get(slots[arg.id]);
    });
    if (offset) {
      if (!F.isOnly(facts[1], F.NUMBER)) return 'unknown';
      facts[1] = evaluateBinary('+', facts[1], F.factOfConstant(offset));
    }
    if (sample.op === 'load' && facts[0].types & F.NULLISH && this.hasBeenAccessed(sample.args[0], block, side))
      facts[0] = F.restrict(facts[0], ~F.NULLISH);
    if (sample.args[0] === sample.args[1] && facts[0] !== facts[1]) return 'unknown';
    const effects = effectsOf(this.fn.world, sample, (operand) => facts[sample.args.indexOf(operand)]);
    if (effects & RUNS_CODE) return 'unknown';
    return effects & THROWS || mayMeetGetter(this.fn, sample) ? 'throws' : 'none';
  }

  /** An object that has had a property read or written on every path is neither null nor undefined. */
  private hasBeenAccessed(object: Operand, block: Block, side: Side): boolean {
    const { ids, accessed } = (this.objects ??= this.solveAccesses());
    return accessed[side][block.id].has(ids.get(object)!);
  }

  private solveAccesses(): NonNullable<Dataflow['objects']> {
    const ids = new Map<Operand, number>();
    for (const { sample } of this.catalogue.expressions)
      if (sample.op === 'load' && !ids.has(sample.args[0])) ids.set(sample.args[0], ids.size);
    const { size } = ids;
    const [generate, kill] = [0, 1].map(() => this.fn.blocks.map(() => new BitSet(size)));
    for (const { id, instructions, terminator, predecessors } of this.fn.blocks) {
      const assign = (variable: Operand | undefined): void => {
        if (!variable || !ids.has(variable)) return;
        generate[id].delete(ids.get(variable)!);
        kill[id].add(ids.get(variable)!);
      };
      if (predecessors[0]?.terminator.op === 'try' && predecessors[0].terminator.targets[0].id !== id) kill[id].fill();
      for (const instruction of instructions) {
        if ('style' in instruction && ids.has(instruction.args[0])) generate[id].add(ids.get(instruction.args[0])!);
        assign(instruction.dest);
      }
      assign(terminator.dest);
      if (terminator.op === 'scope') terminator.variables.forEach(assign);
    }
    const accessed = solveBitVectors(graphOf(this.fn), { size, direction: 'forward', meet: 'all', generate, kill });
    return { ids, accessed };
  }
}
