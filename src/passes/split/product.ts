/** The product of an automaton and the graph, with the states that make no difference merged. Changes nothing. */
import { sizeOfBlock } from '../../analysis/size';
import { declares } from '../../ir/operations';
import { openSpansOf } from '../../ir/spans';
import type { Block, FunctionIr } from '../../ir/types';
import type { Automaton, Step } from './automaton';
import { mergeEquivalent } from './minimise';

/** Past these, further states are dropped, and their paths use the original blocks. */
const MOST_NODES = 4000;
const MOST_STATES_OF_A_BLOCK = 256;
/** A region with a `switch` may have one for each case, up to this many: a dispatch goes only if all of them fit. */
const MOST_STATES_OF_A_SWITCH = 1024;

export interface ProductNode {
  id: number;
  block: Block;
  /** Undefined for the original block. */
  stateKey: string | undefined;
  step: Step<unknown>;
  /** By target. A target that is missing is the original block; so are all of a decided terminator's but one. */
  next: (ProductNode | undefined)[];
}

export interface Product {
  /** The nodes of the original blocks that were looked at. */
  originals: Map<Block, ProductNode>;
  size: number;
}

function mostStatesIn(region: ReadonlySet<Block>): number {
  let most = MOST_STATES_OF_A_BLOCK;
  for (const { terminator } of region)
    if (terminator.targets.length <= MOST_STATES_OF_A_SWITCH) most = Math.max(most, terminator.targets.length);
  return most;
}

/** No state enters a `barrier`. */
export function buildProduct<State>(
  fn: FunctionIr,
  automaton: Automaton<State>,
  barriers: Set<Block>,
  mostNodes: number,
): Product {
  const spans = openSpansOf(fn);
  const mostStates = mostStatesIn(automaton.region);
  const nodes: ProductNode[] = [];
  const states: (State | undefined)[] = [];
  const originals = new Map<Block, ProductNode>();
  const copies = new Map<Block, Map<string, ProductNode>>();
  const add = (block: Block, state: State | undefined, stateKey: string | undefined): ProductNode => {
    states.push(state);
    return nodes[nodes.push({ id: nodes.length, block, stateKey, step: undefined!, next: [] }) - 1];
  };
  const original = (block: Block): ProductNode => {
    if (!originals.has(block)) originals.set(block, add(block, undefined, undefined));
    return originals.get(block)!;
  };
  const enter = (block: Block, state: State | undefined): ProductNode | undefined => {
    if (state === undefined || barriers.has(block)) return undefined;
    let known = copies.get(block);
    if (!known) {
      if (declares(block) || sizeOfBlock(block) === Infinity) return void barriers.add(block);
      copies.set(block, (known = new Map()));
      original(block);
    }
    const key = automaton.keyOf(state);
    // A span must go on in the state that it began in.
    const isFull =
      spans[block.id] === 0 && (nodes.length > Math.min(mostNodes, MOST_NODES) || known.size >= mostStates);
    if (!known.has(key) && !isFull) known.set(key, add(block, state, key));
    return known.get(key);
  };

  for (const block of automaton.region) for (const predecessor of block.predecessors) original(predecessor);
  for (const node of nodes) {
    const { block } = node;
    const { targets, op } = block.terminator;
    const state = states[node.id];
    if (targets.length > 0 && spans[targets[0].id] > 0) {
      const span = spans[block.id] === 0 && state !== undefined ? spanFrom(block, spans) : undefined;
      const isCopyable =
        !span ||
        span.every(
          (part) =>
            sizeOfBlock(part) < Infinity &&
            part.terminator.targets.every((end) => !declares(end) && sizeOfBlock(end) < Infinity),
        );
      const carried = span ? (isCopyable ? automaton.surviving(state!, span) : undefined) : state;
      node.step = { benefit: 0, shrinkage: 0, signature: '', out: targets.map(() => carried) };
    } else node.step = automaton.step(block, state);
    const { out, taken } = node.step as Step<State>;
    // A handler or a finalizer is entered from anywhere in the protected code.
    const carries = (index: number): boolean =>
      (taken === undefined || index === taken) && (op !== 'try' || index === 0);
    if (taken !== undefined) node.next[taken] = enter(targets[taken], out[taken]);
    else node.next = targets.map((target, index) => (carries(index) ? enter(target, out[index]) : undefined));
  }
  mergeEquivalent(nodes, originals);
  return { originals, size: nodes.length };
}

/** The blocks that end inside the span that `opener` begins. */
function spanFrom(opener: Block, spans: readonly number[]): Block[] {
  const blocks = new Set([opener]);
  for (const block of blocks) {
    for (const target of block.terminator.targets) {
      const [next] = target.terminator.targets;
      if (next && spans[next.id] > 0) blocks.add(target);
    }
  }
  return [...blocks];
}
