/**
 * Moves an assignment down to the branch that needs it. Nothing is copied.
 *
 *     const f = () => x;             if (p) {
 *     if (p) use(f);          ->       const f = () => x; use(f);
 *                                    }
 */
import { frequenciesOf } from '../../analysis/cost';
import { livenessOf } from '../../analysis/liveness';
import { createBlock, jump } from '../../ir/build';
import { regionsOf } from '../../ir/regions';
import { openSpansOf } from '../../ir/spans';
import { loopsOf } from '../../ir/tidy';
import type { Block, FunctionIr, Operation, Variable } from '../../ir/types';
import type { PassContext } from '../context';
import { findBundles, type Bundle } from './bundles';

/** Operations saved each time that the assignment would have run. Less is lost in the noise, and reads worse. */
const LEAST_GAIN = 0.75;
const COST_OF_A_JUMP = 0.5;
/** These keep the search linear in the size of the function. */
const MOST_BLOCKS_PASSED = 40;
const MOST_INSTRUCTIONS_PASSED = 400;

/** The start of `block`, or with `from` the edge that leads there. */
interface Place {
  block: Block;
  from: Block | undefined;
  /** Operations for each call that the assignment costs there. */
  cost: number;
}

function conflicts({ dest, reads }: Bundle, operation: Operation): boolean {
  return operation.dest === dest || reads.has(operation.dest!) || operation.args.includes(dest);
}

/** Follows the paths on which the value is live. Wherever they all pass one point, it could be computed there. */
function findPlace(fn: FunctionIr, home: Block, bundle: Bundle): Place | undefined {
  const { isLiveIn } = livenessOf(fn);
  const regions = regionsOf(fn);
  const frequencies = frequenciesOf(fn);
  if (regions[home.id]?.landings.some((landing) => isLiveIn(landing, bundle.dest))) return undefined;
  const runsOnceAtMost = ({ id }: Block): boolean => loopsOf(fn).innermost[id]?.contains(home.id) ?? true;
  const passed = new Set([home]);
  /** The blocks that the paths have come to, each with the blocks that they came from. */
  const frontier = new Map<Block, Block[]>();
  const advance = (block: Block): void => {
    for (const target of block.terminator.targets) {
      if (!isLiveIn(target, bundle.dest) || (passed.has(target) && target !== home)) continue;
      if (!frontier.get(target)?.push(block)) frontier.set(target, [block]);
    }
  };
  const placeAt = (block: Block, sources: Block[]): Place | undefined => {
    if (regions[block.id] !== regions[home.id] || openSpansOf(fn)[block.id] > 0) return undefined;
    if (sources.length === block.predecessors.length && block.id > home.id)
      return runsOnceAtMost(block) ? { block, from: undefined, cost: frequencies[block.id] * bundle.cost } : undefined;
    const [from] = sources;
    const { op, targets, weights } = from.terminator;
    if (sources.length > 1 || op !== 'branch' || !runsOnceAtMost(from)) return undefined;
    return {
      block,
      from,
      cost: frequencies[from.id] * weights[targets.indexOf(block)] * (bundle.cost + COST_OF_A_JUMP),
    };
  };

  /** A loop is behind us only once all of it is: a part that we never come to may assign the variable. */
  const latches: Block[] = [];
  let best: Place | undefined;
  let room = MOST_INSTRUCTIONS_PASSED;
  for (advance(home); frontier.size > 0 && frontier.size + passed.size <= MOST_BLOCKS_PASSED;) {
    const next = [...frontier.keys()].reduce((a, b) => (b.id < a.id ? b : a));
    const sources = frontier.get(next)!;
    const place =
      frontier.size === 1 && latches.every((latch) => passed.has(latch)) ? placeAt(next, sources) : undefined;
    if (place && (!best || place.cost < best.cost * (1 - 1e-6))) best = place;
    const hasOtherSource = next.predecessors.filter(({ id }) => id < next.id).length > sources.length;
    if (next.id <= home.id || hasOtherSource || (room -= next.instructions.length) < 0) break;
    if (conflicts(bundle, next.terminator) || next.instructions.some((other) => conflicts(bundle, other))) break;
    for (const from of next.predecessors) if (from.id >= next.id) latches.push(from);
    frontier.delete(next);
    passed.add(next);
    advance(next);
  }
  return best;
}

/** Whether the block is the second half of a condition, where a statement would cut `a && b` in two. */
function continuesTest({ predecessors: [{ terminator: first }], terminator: second }: Block): boolean {
  if (first.op !== 'branch') return false;
  return (
    first.style === 'expression' ||
    (second.op === 'branch' && second.targets.some((target) => first.targets.includes(target)))
  );
}

export function delayAssignments(fn: FunctionIr, context: PassContext): boolean {
  const moves: { home: Block; bundle: Bundle; place: Place }[] = [];
  // The analyses know nothing of these moves, so one that depends on another waits for the next run.
  const written = new Set<Variable>();
  const read = new Set<Variable>();
  for (const home of fn.blocks.toReversed()) {
    if (home.terminator.targets.length === 0) continue;
    for (const bundle of findBundles(fn, home)) {
      const { dest, reads, cost, toll } = bundle;
      if (!context.always && cost - toll < LEAST_GAIN) continue;
      // Its temporaries count too, since a copy of the block has the same ones.
      const assigned = bundle.instructions.map((instruction) => instruction.dest!);
      if ([...assigned, ...reads].some((one) => written.has(one)) || assigned.some((one) => read.has(one))) continue;
      const place = findPlace(fn, home, bundle);
      if (!place) continue;
      const frequency = frequenciesOf(fn)[home.id];
      const benefit = frequency * (cost - toll) - place.cost;
      if (benefit <= frequency * (context.always ? 1e-6 : LEAST_GAIN)) continue;
      context.credit(benefit);
      const what = dest.role === 'temporary' ? 'a value' : `\`${dest.name}\``;
      context.remark('applied', bundle.instructions.at(-1)!.node, `compute ${what} only on the paths that use it`);
      for (const variable of assigned) written.add(variable);
      for (const variable of reads) read.add(variable);
      moves.push({ home, bundle, place });
    }
  }

  const moved = new Set(moves.flatMap(({ bundle }) => bundle.instructions));
  for (const home of new Set(moves.map((move) => move.home)))
    home.instructions = home.instructions.filter((instruction) => !moved.has(instruction));
  const onEdges = new Map<string, Block>();
  for (const { bundle, place } of moves) {
    let { block } = place;
    if (place.from) {
      const key = `${place.from.id} ${block.id}`;
      if (!onEdges.has(key)) {
        const { targets } = place.from.terminator;
        onEdges.set(key, (targets[targets.indexOf(block)] = createBlock([], jump(block))));
      }
      block = onEdges.get(key)!;
    }
    const isEmbedded = !place.from && continuesTest(block);
    for (const instruction of bundle.instructions) {
      instruction.place = isEmbedded ? 'embedded' : undefined;
      if (isEmbedded) instruction.comments = undefined;
    }
    block.instructions.unshift(...bundle.instructions);
  }
  return moves.length > 0;
}
