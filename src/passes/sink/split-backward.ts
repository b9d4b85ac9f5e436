/**
 * Thakur's backward split. A fork at which a value is live on one side only keeps it alive on every path above. The
 * test is made earlier, and the code in between copied for each outcome, without the work that is dead there:
 *
 *     x = p ? a * 3 : a * 5;               if (q) { x = p ? a * 3 : a * 5; log(); return x; }
 *     log();                         ->    log();
 *     if (q) return x;
 */
import { costOf, frequenciesOf } from '../../analysis/cost';
import { effectsIn, isRemovable } from '../../analysis/effects';
import { livenessOf } from '../../analysis/liveness';
import { sizeOfBlock, sizeOfOperation } from '../../analysis/size';
import { addTemporary, cloneBlock, takeOnly } from '../../ir/build';
import { regionsOf } from '../../ir/regions';
import { openSpansOf } from '../../ir/spans';
import { dominatorsOf } from '../../ir/tidy';
import type { Block, FunctionIr, Instruction, Operand, TerminatorOf, Variable } from '../../ir/types';
import type { PassContext } from '../context';
import { hoistRegionOf, placeForTest, sliceOf, type Slice } from './hoist-region';

const SIDES = [0, 1];
/** What a new way into a block tends to cost in braces, labels and `break`s. */
const SIZE_OF_A_JUMP = 5;
/** Operations saved each time that the test is made. */
const LEAST_GAIN = 0.75;

interface Split {
  fork: Block;
  slice: Slice;
  /** The blocks that are copied, in order. */
  blocks: Block[];
  /** Where the test is made, and the copies begin. */
  starts: Map<Block, number>;
  /** For each outcome. */
  dead: Set<Instruction>[];
}

const total = <Item>(items: readonly Item[], measure: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + measure(item), 0);

/** The instructions of the region that nothing needs, given that the fork goes to `side`. */
function findDead(fn: FunctionIr, region: ReadonlyMap<Block, number>, fork: Block, side: number): Set<Instruction> {
  const { isLiveIn } = livenessOf(fn);
  const exit = fork.terminator.targets[side];
  const landings = regionsOf(fn)[fork.id]?.landings ?? [];
  const isHeld = (variable: Variable): boolean =>
    variable.observed || landings.some((landing) => isLiveIn(landing, variable));
  const assigned = [...region.keys()].flatMap(({ instructions }) => instructions.flatMap(({ dest }) => dest ?? []));
  const dead = new Set<Instruction>();
  const liveIn = new Map<Block, Operand[]>();
  for (const [block, earliest] of [...region].toReversed()) {
    const { args, targets } = block.terminator;
    const live = new Set<Operand>(
      block === fork
        ? assigned.filter((variable) => isLiveIn(exit, variable))
        : [...args, ...targets.flatMap((target) => liveIn.get(target)!)],
    );
    for (const instruction of block.instructions.slice(earliest).reverse()) {
      const { dest } = instruction;
      const isNeeded = !dest || live.delete(dest) || isHeld(dest) || !isRemovable(effectsIn(fn)(instruction));
      if (isNeeded) for (const arg of instruction.args) live.add(arg);
      else dead.add(instruction);
    }
    liveIn.set(block, [...live]);
  }
  return dead;
}

function reachableFrom(starts: readonly Block[], fork: Block): Block[] {
  const blocks = new Set(starts);
  for (const block of blocks) if (block !== fork) for (const target of block.terminator.targets) blocks.add(target);
  return [...blocks].sort((a, b) => a.id - b.id);
}

function findSplit(fn: FunctionIr, fork: Block): Split | undefined {
  const slice = sliceOf(fn, fork);
  const region = slice && hoistRegionOf(fork, slice);
  if (!region || region.size < 2) return undefined;
  const dead = SIDES.map((side) => findDead(fn, region, fork, side));
  const isSaved = (instruction: Instruction): boolean =>
    instruction.op !== 'copy' && dead[0].has(instruction) !== dead[1].has(instruction);
  const influenced = [...region.keys()].filter(({ instructions }) => instructions.some(isSaved));
  if (influenced.every((block) => block === fork)) return undefined;

  // One test above them all gives the plainest code. Failing that, each path gets its own.
  const { dominates } = dominatorsOf(fn);
  const top = [...region.keys()].findLast(({ id }) => [...influenced, fork].every((block) => dominates(id, block.id)));
  const below = new Set(
    reachableFrom(
      influenced.flatMap((block) => (block === fork ? [] : block.terminator.targets)),
      fork,
    ),
  );
  const starts = new Map<Block, number>();
  for (const block of top ? [top] : influenced.filter((one) => !below.has(one))) {
    const first = block.instructions.findIndex(isSaved);
    const place = placeForTest(fn, block, slice, region.get(block)!, first < 0 ? block.instructions.length : first);
    if (place === undefined) return undefined;
    starts.set(block, place);
  }
  return { fork, slice, blocks: reachableFrom([...starts.keys()], fork), starts, dead };
}

function price(
  fn: FunctionIr,
  { fork, slice, blocks, starts, dead }: Split,
): { gain: number; benefit: number; size: number } {
  const flow = new Map([...starts.keys()].map((block) => [block, frequenciesOf(fn)[block.id]]));
  const testSize = total([...slice.instructions, fork.terminator], sizeOfOperation);
  /** The originals that other paths still come through. */
  const kept = new Set<Block>();
  let benefit = 0;
  let size = starts.size * testSize + (starts.size - 1) * 4 * SIZE_OF_A_JUMP - 2 * sizeOfOperation(fork.terminator);
  for (const block of blocks) {
    const { targets, weights } = block.terminator;
    const instructions = block.instructions.slice(starts.get(block));
    const own = sizeOfOperation(block.terminator) + total(instructions, sizeOfOperation);
    if (!starts.has(block) && block.predecessors.some((from) => kept.has(from) || !blocks.includes(from)))
      kept.add(block);
    size += kept.has(block) ? 2 * (own + SIZE_OF_A_JUMP) : own;
    for (const side of SIDES) {
      const gone = instructions.filter((instruction) => dead[side].has(instruction));
      const saved = gone.filter((instruction) => !dead[1 - side].has(instruction));
      benefit += flow.get(block)! * fork.terminator.weights[side] * total(saved, costOf);
      size -= total(gone, sizeOfOperation);
    }
    if (block === fork) break;
    targets.forEach((target, index) => flow.set(target, (flow.get(target) ?? 0) + flow.get(block)! * weights[index]));
  }
  size += SIZE_OF_A_JUMP * fork.terminator.targets.filter(({ predecessors }) => predecessors.length > 1).length;
  const canBeCopied = blocks.every((block) => sizeOfBlock(block) < Infinity);
  return { gain: benefit / (flow.get(fork)! || 1), benefit, size: canBeCopied ? size : Infinity };
}

function apply(fn: FunctionIr, { fork, slice, blocks, starts, dead }: Split): void {
  const test = fork.terminator as TerminatorOf<'branch'>;
  const copies = SIDES.map((side) => {
    const own = new Map(blocks.map((block) => [block, cloneBlock(block)]));
    for (const [block, copy] of own) {
      const start = starts.get(block) ?? 0;
      copy.instructions = copy.instructions.filter((_, at) => at >= start && !dead[side].has(block.instructions[at]));
      if (block === fork) takeOnly(copy, side);
      else copy.terminator.targets = copy.terminator.targets.map((target) => own.get(target)!);
    }
    return own;
  });
  for (const [block, start] of starts) {
    const renamed = new Map<Operand, Variable>();
    const rename = (args: Operand[]): Operand[] => args.map((arg) => renamed.get(arg) ?? arg);
    block.instructions.length = start;
    for (const instruction of slice.instructions) {
      const copy = { ...instruction, args: rename(instruction.args), dest: addTemporary(fn) };
      renamed.set(instruction.dest!, copy.dest);
      block.instructions.push(copy);
    }
    const targets = copies.map((own) => own.get(block)!);
    block.terminator = { ...test, style: 'else', args: rename(test.args), targets, weights: [...test.weights] };
  }
}

export function splitBackward(fn: FunctionIr, context: PassContext): boolean {
  const touched = new Set<Block>();
  const accepted: Split[] = [];
  for (const fork of fn.blocks) {
    const { terminator } = fork;
    // Without a merge above the fork, the assignments can move down instead.
    if (fork.predecessors.length < 2 || terminator.op !== 'branch' || terminator.free) continue;
    if (terminator.style === 'case' || openSpansOf(fn)[terminator.targets[0].id] > 0) continue;
    const split = findSplit(fn, fork);
    if (!split || split.blocks.some((block) => touched.has(block))) continue;
    const { gain, benefit, size } = price(fn, split);
    if (!context.always && gain < LEAST_GAIN) continue;
    const description = 'make a test earlier, and skip the work that one outcome does not need';
    if (!context.accept({ benefit, size, description, node: terminator.node })) continue;
    for (const block of split.blocks) touched.add(block);
    accepted.push(split);
  }
  for (const split of accepted) apply(fn, split);
  return accepted.length > 0;
}
