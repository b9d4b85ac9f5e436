/**
 * Decides where each shape is written, from the dominator tree and the loop forest (after Ramsey, "Beyond Relooper").
 * A shape with one way in is written in place of the jump to it. Any other follows the code of its dominator, outside
 * every loop and region that it is not part of, and is reached by falling through or by `break`.
 */
import type * as t from '@babel/types';
import { createDigraph } from '../graph/digraph';
import { buildDjGraph, type DjGraph } from '../graph/dj-graph';
import { findLoops, type Loop, type LoopForest } from '../graph/loops';
import type { Region } from '../ir/regions';
import { Unwritable, type EmitContext } from './context';
import { expressionOfPiece } from './nest';
import { sequence } from './nodes';
import { JUMP, type Shape } from './shapes';
import { spell } from './tests';

export interface LoopForm {
  kind: 'while' | 'do' | 'endless';
  test?: t.Expression;
  update?: t.Expression;
  /** Where the test sends control when it fails. */
  exit?: Shape;
  node?: t.Node;
}

export class Layout {
  readonly loops = new Map<Shape, LoopForm>();
  /** What follows a shape's own code, within the loop that it heads if it heads one, and then after that loop. */
  readonly followers = new Map<Shape, Shape[]>();
  readonly afterLoop = new Map<Shape, Shape[]>();
  private readonly following = new Set<Shape>();
  /** A latch that has gone into its loop's head stands for the header. */
  private readonly aliases = new Map<Shape, Shape>();
  private readonly loopExits = new Map<Shape, Shape>();
  private readonly sources: Shape[][];
  private readonly dj: DjGraph;
  private readonly forest: LoopForest;
  private readonly regionEntries = new Map<Region, Shape>();
  private readonly regionFirsts = new Map<Region | undefined, Shape>();

  constructor(
    private readonly context: EmitContext,
    private readonly shapes: readonly Shape[],
  ) {
    shapes.forEach((shape, id) => (shape.id = id));
    const graph = createDigraph(
      shapes.map(({ targets }) => [...new Set(targets.map(({ id }) => id))].filter((id) => id >= 0)),
    );
    this.dj = buildDjGraph(graph);
    this.forest = findLoops(this.dj);
    if (this.forest.loops.some((loop) => !loop.reducible)) throw new Unwritable('a loop has two entries');
    this.sources = graph.predecessors.map((ids) => ids.map((id) => shapes[id]));
    this.regionFirsts.set(undefined, shapes[0]);
    for (const shape of shapes) {
      if (shape.ending.op !== 'try' && shape.ending.op !== 'scope' && shape.ending.op !== 'each') continue;
      for (const first of shape.targets.filter(({ id }) => id >= 0)) {
        this.regionEntries.set(first.region!, shape);
        this.regionFirsts.set(first.region, first);
      }
    }
    const natural = this.forest.loops.filter(({ header }) => shapes[header].ending.op !== 'next');
    const finishers = natural.map((loop) => this.chooseForm(loop));
    this.placeAll();
    for (const finish of finishers) finish();
  }

  resolve(shape: Shape): Shape {
    return this.aliases.get(shape) ?? shape;
  }

  /** Whether `target` is written in place of the jump to it from `from`. */
  isInline(target: Shape, from: Shape): boolean {
    return target.id > from.id && !this.following.has(target) && !this.aliases.has(target);
  }

  dominates(a: Shape, b: Shape): boolean {
    return this.dj.dominates(a.id, b.id);
  }

  /** The child of `ancestor` in the dominator tree that leads to `shape`. */
  childToward(ancestor: Shape, shape: Shape): Shape | undefined {
    let { id } = shape;
    while (id >= 0 && this.dj.idom[id] !== ancestor.id) id = this.dj.idom[id];
    return this.shapes[id];
  }

  sourcesOf(shape: Shape): readonly Shape[] {
    return this.sources[shape.id] ?? [];
  }

  /** Whether control can get to `target` straight from the code under `arm`. */
  leadsTo(arm: Shape, target: Shape): boolean {
    const sources = this.sourcesOf(target);
    const isUnderArm = (source: Shape): boolean =>
      this.dominates(arm, source) || (this.aliases.has(source) && this.leadsTo(arm, source));
    return sources.length > 64 || sources.some(isUnderArm);
  }

  leavesLoop(from: Shape, target: Shape): boolean {
    const loop = this.forest.innermost[from.id];
    return loop !== undefined && !this.isIn(loop, target);
  }

  private isIn(loop: Loop, shape: Shape): boolean {
    return shape.id >= 0 && loop.contains(shape.id);
  }

  /** Picks `while`, `do` or neither. Returns what rewrites the shapes to suit, once placement has seen them as they are. */
  private chooseForm(loop: Loop): () => void {
    const header = this.shapes[loop.header];
    const latches = this.sourcesOf(header).filter(({ id }) => id >= header.id);
    const [latch] = latches;
    const isSole = latches.length === 1 && latch.region === header.region && this.forest.innermost[latch.id] === loop;
    const exitSide = ({ ending, targets }: Shape): number =>
      ending.op === 'decision' ? targets.findIndex((target) => !this.isIn(loop, target)) : -1;
    let tester: Shape | undefined;
    if (header.pieces.length === 0 && exitSide(header) >= 0) tester = header;
    else if (isSole && exitSide(latch) >= 0) tester = latch;
    const form: LoopForm = {
      kind: !tester ? 'endless' : tester === header && header.pieces.length === 0 ? 'while' : 'do',
    };
    this.loops.set(header, form);
    const side = tester ? exitSide(tester) : -1;
    form.exit = tester?.targets[side];
    const mainExit = form.exit ?? this.largestExit(loop);
    if (mainExit && mainExit.id > header.id && !this.loopExits.has(mainExit)) this.loopExits.set(mainExit, header);

    return () => {
      const updates =
        isSole && latch.ending.op === 'jump'
          ? latch.pieces.splice(latch.pieces.findLastIndex(({ place }) => place !== 'update') + 1)
          : [];
      if (updates.length > 0) form.update = sequence(updates.map((piece) => expressionOfPiece(this.context, piece)));
      if (tester?.ending.op === 'decision') {
        form.test = spell(tester.ending.test, side === 0);
        form.node = tester.ending.node;
        const { comments } = tester.ending;
        Object.assign(tester, { ending: { ...JUMP, comments }, targets: [tester.targets[1 - side]] });
      }
      const isEmptied = (updates.length > 0 || form.kind === 'do') && latch.pieces.length === 0 && latch !== header;
      if (isEmptied) this.aliases.set(latch, header);
    };
  }

  /** The code after an endless loop: the exit with the most behind it, unless that is only a `return`. */
  private largestExit(loop: Loop): Shape | undefined {
    const { shapes, dj } = this;
    let best: Shape | undefined;
    const pending = [loop.header];
    for (const id of pending) {
      for (const child of dj.children[id]) {
        const shape = shapes[child];
        if (loop.contains(child)) pending.push(child);
        else if (
          shape.region === shapes[loop.header].region &&
          (dj.children[child].length > 0 || shape.pieces.length > 2)
        ) {
          if (!best || shape.id > best.id) best = shape;
        }
      }
    }
    return best;
  }

  private mustFollow(shape: Shape): boolean {
    const sources = this.sourcesOf(shape).filter(({ id }) => id < shape.id);
    if (sources.length > 1) return true;
    const [{ ending, targets, region }] = sources;
    if (this.regionFirsts.get(shape.region) === shape) return false;
    if (region !== shape.region || ending.op === 'verbatim') return true;
    if (ending.op === 'decision') return targets[0] === targets[1];
    if (ending.op !== 'dispatch') return false;
    if (!ending.hasDefault && targets.at(-1) === shape) return true;
    if (ending.allConstant) return false;
    // Cases that must be tested in order can share a body only if they are neighbours.
    const cases = targets.slice(0, -1);
    return cases.slice(cases.indexOf(shape), cases.lastIndexOf(shape)).some((target) => target !== shape);
  }

  private follow(lists: Map<Shape, Shape[]>, anchor: Shape, shape: Shape, first = false): void {
    const list = lists.get(anchor) ?? [];
    lists.set(anchor, list);
    if (first) list.unshift(shape);
    else list.push(shape);
    this.following.add(shape);
  }

  private placeAll(): void {
    const { shapes, dj, forest } = this;
    const declaring: Shape[] = [];
    for (const shape of shapes.slice(1)) {
      if (shape.pieces.some((piece) => piece.isDeclaration) && this.regionFirsts.get(shape.region) !== shape) {
        declaring.push(shape);
        continue;
      }
      if (!this.mustFollow(shape)) {
        const header = this.loopExits.get(shape);
        if (header && header.region === shape.region) this.follow(this.afterLoop, header, shape, true);
        continue;
      }
      let anchor = shapes[dj.idom[shape.id]];
      while (anchor.region !== shape.region) anchor = this.regionEntries.get(anchor.region!)!;
      let left: Shape | undefined;
      for (let loop = forest.innermost[anchor.id]; loop && !loop.contains(shape.id); loop = loop.parent) {
        const header = shapes[loop.header];
        if (header.region !== shape.region || header.ending.op === 'next') break;
        left = header;
      }
      if (left) this.follow(this.afterLoop, left, shape);
      else this.follow(this.followers, anchor, shape);
    }
    // A declaration must stand at the top level of its scope, so it comes after all that precedes it there.
    const latest = new Map(this.regionFirsts);
    for (const shape of declaring) {
      const anchor = latest.get(shape.region)!;
      if (!this.dominates(anchor, shape)) throw new Unwritable('a declaration is not at the top of its scope');
      this.follow(this.afterLoop, anchor, shape);
      latest.set(shape.region, shape);
    }
  }
}
