/**
 * Decides where one expression is computed, kept and reused, by one minimum cut. A node is a point of the function,
 * and is on the sink's side if the temporary holds the value there. An edge that is cut is work that is done:
 * a computation that stays, one that is inserted, or a move into the temporary.
 *
 * With insertions only where the value is anticipated, this is Bodík's PRE(M), and no path does more than before.
 * With insertions wherever they can neither throw nor run code, it is his PRE(MS).
 */
import { COST, frequenciesOf } from '../../analysis/cost';
import { maxFlow, type FlowEdge } from '../../graph/min-cut';
import { openSpansOf } from '../../ir/spans';
import type { Block } from '../../ir/types';
import type { Dataflow } from './dataflow';
import type { Expression } from './expressions';
import type { Occurrence } from './occurrences';

const SOURCE = 0;
const SINK = 1;
/** What the bytes of one edit are worth in operations, so that code which hardly runs is left alone. */
const COST_OF_AN_EDIT = 0.02;
/** Without a profile, speculation has to win by this factor. */
const DOUBT = 1.5;
const NEGLIGIBLE = 1e-6;

export interface Insertion {
  from: Block;
  index: number;
  isSpeculative: boolean;
}

export interface Placement {
  expression: Expression;
  reused: Occurrence[];
  saved: Occurrence[];
  insertions: Insertion[];
  /** Operations saved for each call. */
  gain: number;
}

export interface Policy {
  inserts: boolean;
  speculates: boolean;
  isProfiled: boolean;
  /** Counts computations only, and takes moves to be free. */
  always: boolean;
}

export class Placer {
  private readonly edges: FlowEdge[] = [];
  private readonly nodes = new Map<Occurrence | Block, number>();
  private readonly pending: Block[] = [];
  /** By edge: what cutting it means. */
  private readonly kept = new Map<number, Occurrence>();
  private readonly saves = new Map<number, Occurrence>();
  private readonly insertions = new Map<number, Insertion>();
  private readonly move: number;
  private readonly edit: number;

  constructor(
    private readonly flow: Dataflow,
    private readonly expression: Expression,
    private readonly policy: Policy,
  ) {
    this.move = policy.always ? NEGLIGIBLE : COST.move;
    this.edit = policy.always ? 0 : COST_OF_AN_EDIT;
  }

  /** The size of the network. */
  get work(): number {
    return this.edges.length;
  }

  place(): Placement | undefined {
    const { flow, expression, edges } = this;
    const occurrences = flow.occurrences.of[expression.id];
    let before = 0;
    for (const occurrence of occurrences) {
      const origin = this.nodeBefore(occurrence);
      if (origin === SOURCE) continue;
      const cost = this.weigh(frequenciesOf(flow.fn)[occurrence.block.id]) * expression.worth;
      this.kept.set(this.connect(origin, SINK, cost), occurrence);
      before += cost;
    }
    if (before === 0) return undefined;
    for (const block of this.pending) this.connectPredecessors(block);
    for (const occurrence of occurrences.toReversed()) if (this.nodes.has(occurrence)) this.connectSave(occurrence);

    const { flow: after, cut } = maxFlow(this.nodes.size + 2, edges, SOURCE, SINK);
    const chosen = <T>(meanings: Map<number, T>): T[] => cut.flatMap((edge) => meanings.get(edge) ?? []);
    const stays = new Set(chosen(this.kept));
    const reused = [...this.kept.values()].filter((occurrence) => !stays.has(occurrence));
    if (reused.length === 0 || after >= before) return undefined;
    return { expression, reused, saved: chosen(this.saves), insertions: chosen(this.insertions), gain: before - after };
  }

  /** Under `always`, code that is thought never to run counts too. */
  private weigh(frequency: number): number {
    return Math.max(frequency, this.policy.always ? NEGLIGIBLE : NEGLIGIBLE ** 2);
  }

  private connect(from: number, to: number, capacity: number): number {
    return this.edges.push({ from, to, capacity }) - 1;
  }

  /** The point just after an occurrence, or the start of a block. */
  private nodeOf(point: Occurrence | Block): number {
    let node = this.nodes.get(point);
    if (node === undefined) {
      this.nodes.set(point, (node = this.nodes.size + 2));
      if ('terminator' in point) this.pending.push(point);
    }
    return node;
  }

  private nodeBefore({ kind, origin, block }: Occurrence): number {
    if (!origin || kind === 'rename') return SOURCE;
    if (origin !== 'entry') return this.nodeOf(origin);
    return this.flow.mayBeAvailable(this.expression, block, 'before') ? this.nodeOf(block) : SOURCE;
  }

  private nodeAtEnd(block: Block): number {
    const { flow, expression } = this;
    if (!flow.mayBeAvailable(expression, block, 'after')) return SOURCE;
    const { generates, last } = flow.occurrences.summaries[block.id];
    return this.nodeOf(generates.has(expression.id) ? last.get(expression)! : block);
  }

  private connectSave(occurrence: Occurrence): void {
    const { kind, instruction, block } = occurrence;
    let moves = kind === 'rename' ? 2 : 1;
    // `x = o.p++` has to be taken apart.
    if (kind === 'update' && instruction.dest) moves = 2;
    const cost = this.weigh(frequenciesOf(this.flow.fn)[block.id]) * moves * this.move + this.edit;
    this.saves.set(this.connect(this.nodeBefore(occurrence), this.nodeOf(occurrence), cost), occurrence);
  }

  private connectPredecessors(block: Block): void {
    const { flow, expression, policy } = this;
    const to = this.nodeOf(block);
    for (const from of new Set(block.predecessors)) {
      const node = this.nodeAtEnd(from);
      const mayInsert = policy.inserts && flow.availability(expression, from, 'after') !== 'must';
      from.terminator.targets.forEach((target, index) => {
        if (target !== block) return;
        const insertion = mayInsert ? this.insertionOn(from, index) : undefined;
        const edge = this.connect(node, to, insertion ? this.costOf(insertion) : Infinity);
        if (insertion) this.insertions.set(edge, insertion);
      });
    }
    if (policy.inserts && !policy.speculates && flow.isTransparent(expression, block)) this.keepOnEveryPath(block);
  }

  /** A value that is inserted because all paths need it must reach them all, or some would compute it twice. */
  private keepOnEveryPath(block: Block): void {
    const { flow, expression } = this;
    if (flow.availability(expression, block, 'before') === 'must' || !flow.isAnticipated(expression, block, 'none'))
      return;
    for (const target of block.terminator.targets) this.connect(this.nodeOf(target), this.nodeOf(block), Infinity);
  }

  private insertionOn(from: Block, index: number): Insertion | undefined {
    const { flow, expression } = this;
    const { op, targets } = from.terminator;
    const target = targets[index];
    if ((op !== 'jump' && op !== 'branch' && op !== 'switch') || openSpansOf(flow.fn)[target.id] > 0) return undefined;
    const risk = flow.riskOnEdge(expression, from, index);
    if (flow.isAnticipated(expression, target, risk)) return { from, index, isSpeculative: false };
    return risk === 'none' && this.policy.speculates ? { from, index, isSpeculative: true } : undefined;
  }

  private costOf({ from, index, isSpeculative }: Insertion): number {
    const { op, targets } = from.terminator;
    // A new arm is a jump more, and may stand in the way of writing `&&` and `||`.
    const needsArm = op !== 'jump' && targets[index].predecessors.length > 1;
    const each = this.expression.worth + this.move * (needsArm ? 3 : 1);
    const doubt = isSpeculative && !this.policy.isProfiled ? DOUBT : 1;
    return this.weigh(this.flow.edgeFrequency(from, index)) * each * doubt + this.edit * (needsArm ? 8 : 2);
  }
}
