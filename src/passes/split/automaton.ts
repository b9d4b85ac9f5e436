/** The contract between the one splitter and the analyses that it serves. */
import type * as t from '@babel/types';
import type { Block } from '../../ir/types';

/** What a state makes of one block. */
export interface Step<State> {
  /** Operations saved each time that the block runs in this state. */
  benefit: number;
  /** Bytes by which the copy will be smaller than the block. */
  shrinkage: number;
  /** Whether the jump that is left takes the place of an assignment, which only this block's test needed. */
  freesFlag?: boolean;
  /** Equal for two states only if `specialise` does the same in both. Empty where there is nothing to gain. */
  signature: string;
  /** The edge that the terminator takes, if the state decides it. */
  taken?: number;
  /** The state on each edge. */
  out: (State | undefined)[];
  /** Edits the instructions of the block's copy. */
  specialise?(copy: Block): void;
}

/**
 * A split automaton, after Thakur. A state is something that holds on some paths and is lost where they merge;
 * undefined is the state that knows no more than the unsplit graph does, and its blocks are the originals.
 * An edge into a state revives the fact, and one out of the region of influence kills it.
 */
export interface Automaton<State> {
  /** The region of influence: the blocks from which a state can still reach a place where it pays. */
  region: ReadonlySet<Block>;
  keyOf(state: State): string;
  step(block: Block, state: State | undefined): Step<State>;
  /** What is left of the state whichever of `blocks` run. */
  surviving(state: State, blocks: readonly Block[]): State | undefined;
  /** For the report. */
  description: string;
  node: t.Node | undefined;
}
