/** Carries placements out: each expression gets a variable, which its computations fill and its reuses read. */
import { addTemporary, addVariable, constant, copy, createBlock, jump, replaceWithCopy } from '../../ir/build';
import { countMentions } from '../../ir/operations';
import { regionsOf } from '../../ir/regions';
import type { Block, Instruction, InstructionOf, Variable } from '../../ir/types';
import { groupIntoArms, type Arm } from './arms';
import type { Dataflow } from './dataflow';
import type { Expression } from './expressions';
import type { Occurrence } from './occurrences';
import type { Placement } from './placement';

function nameOf({ sample }: Expression): string | undefined {
  if (sample.op === 'read') return sample.cell.name;
  if (sample.op !== 'load') return undefined;
  const [, key] = sample.args;
  return sample.style === 'computed' || key.kind !== 'constant' ? 'item' : String(key.value).replace('#', '');
}

export class Rewriter {
  private readonly holders = new Map<Expression, Variable>();
  private readonly reused = new Set<Occurrence>();
  private readonly saved = new Set<Occurrence>();
  private readonly defs: number[];
  private readonly uses: number[];

  constructor(
    private readonly flow: Dataflow,
    private readonly placements: readonly Placement[],
  ) {
    ({ defs: this.defs, uses: this.uses } = countMentions(flow.fn));
  }

  run(): void {
    const { placements, reused, saved } = this;
    for (const placement of placements) {
      for (const occurrence of placement.reused) reused.add(occurrence);
      for (const occurrence of placement.saved) saved.add(occurrence);
    }
    const formerNames = new Set<Expression>();
    for (const occurrence of saved) {
      if (occurrence.kind !== 'rename') continue;
      formerNames.add(occurrence.formerName!);
      this.saveFormerName(occurrence);
    }
    for (const placement of placements) if (!formerNames.has(placement.expression)) this.adoptVariable(placement);

    const edits = new Map<Instruction, Occurrence[]>();
    const blocks = new Set<Block>();
    for (const occurrence of new Set([...reused, ...saved])) {
      edits.set(occurrence.instruction, [...(edits.get(occurrence.instruction) ?? []), occurrence]);
      blocks.add(occurrence.block);
    }
    for (const block of blocks) this.rewriteBlock(block, edits);
    for (const arm of groupIntoArms(placements)) this.insert(arm);
  }

  /** Keeps every computation from which a rename takes its value. */
  private saveFormerName({ formerName, origin, block }: Occurrence): void {
    if (origin !== 'entry') return void this.saved.add(origin!);
    const reached = new Set(block.predecessors);
    for (const { id, predecessors } of reached) {
      const { generates, last } = this.flow.occurrences.summaries[id];
      if (generates.has(formerName!.id)) this.saved.add(last.get(formerName!)!);
      else for (const predecessor of predecessors) reached.add(predecessor);
    }
  }

  /** The source's own variable, if the occurrence is the `o.p` of `const x = o.p`. */
  private variableOf({ kind, instruction: { dest } }: Occurrence): Variable | undefined {
    return kind === 'use' && dest?.role !== 'temporary' && dest?.portable && this.defs[dest.id] === 1
      ? dest
      : undefined;
  }

  private adoptVariable({ expression, saved, reused, insertions }: Placement): void {
    if (saved.length !== 1 || insertions.length > 0 || [...saved, ...reused].some(({ kind }) => kind !== 'use')) return;
    const own = this.variableOf(saved[0]);
    if (own && !regionsOf(this.flow.fn)[saved[0].block.id]) return void this.holders.set(expression, own);
    // Copy propagation then lets the source's variable give way to its namesake.
    const namesake = [...saved, ...reused].map((occurrence) => this.variableOf(occurrence)).find(Boolean);
    if (namesake) this.holders.set(expression, addVariable(this.flow.fn, namesake.name, 'inlined'));
  }

  private holderOf(expression: Expression): Variable {
    let holder = this.holders.get(expression);
    if (!holder) {
      const name = nameOf(expression);
      holder = name ? addVariable(this.flow.fn, name, 'inlined') : addTemporary(this.flow.fn);
      this.holders.set(expression, holder);
    }
    return holder;
  }

  private rewriteBlock(block: Block, edits: ReadonlyMap<Instruction, Occurrence[]>): void {
    const out: Instruction[] = [];
    for (const instruction of block.instructions) {
      const occurrences = edits.get(instruction) ?? [];
      const own = occurrences.find(({ kind }) => kind !== 'rename');
      this.rename(
        occurrences.filter((occurrence) => occurrence !== own),
        out,
      );
      if (!own) out.push(instruction);
      else if (own.kind === 'use') this.rewriteUse(own, out);
      else if (own.kind === 'store') this.rewriteStore(own, out);
      else this.rewriteUpdate(own, out);
    }
    block.instructions = out;
  }

  /** All at once, since the new name of one value may be the former name of another. */
  private rename(renames: readonly Occurrence[], out: Instruction[]): void {
    const sources = renames.map(({ formerName, instruction: { place } }) => {
      const source = this.holderOf(formerName!);
      if (!renames.some(({ expression }) => expression === formerName)) return source;
      const held = addTemporary(this.flow.fn);
      out.push({ ...copy(held, source), place });
      return held;
    });
    renames.forEach(({ expression, instruction: { place } }, index) =>
      out.push({ ...copy(this.holderOf(expression), sources[index]), place }),
    );
  }

  private rewriteUse(occurrence: Occurrence, out: Instruction[]): void {
    const { instruction, expression } = occurrence;
    const holder = this.holderOf(expression);
    const { dest } = instruction;
    if (this.reused.has(occurrence)) {
      const sum = expression.offset ? out.pop() : undefined;
      out.push({ ...replaceWithCopy(instruction, holder), comments: sum?.comments ?? instruction.comments });
    } else if (!dest || dest === holder) out.push({ ...instruction, dest: holder });
    else
      out.push(
        { ...instruction, dest: holder, place: 'embedded' },
        { ...copy(dest, holder), place: instruction.place },
      );
  }

  /** `o.p = a + b` becomes `o.p = p = a + b`. */
  private rewriteStore({ instruction, expression }: Occurrence, out: Instruction[]): void {
    const holder = this.holderOf(expression);
    const value = instruction.args.at(-1)!;
    const previous = out.at(-1);
    const isFresh = previous?.dest === value && value.role === 'temporary' && this.uses[value.id] === 1;
    if (!isFresh || previous.op === 'step' || previous.op === 'closure' || previous.op === 'opaque')
      return void out.push(instruction, { ...copy(holder, value), place: instruction.place });
    out[out.length - 1] = { ...previous, dest: holder, place: 'embedded' };
    out.push({ ...instruction, args: [...instruction.args.slice(0, -1), holder] });
  }

  /** `o.p++` becomes `o.p = ++p`. */
  private rewriteUpdate(occurrence: Occurrence, out: Instruction[]): void {
    const instruction = occurrence.instruction as InstructionOf<'update-property' | 'update-cell'>;
    const { dest, operator, prefix, node, place, comments, args } = instruction;
    const holder = this.holderOf(occurrence.expression);
    const yieldsOld = dest !== undefined && !prefix;
    const isReused = this.reused.has(occurrence);
    if (!isReused && !yieldsOld) {
      out.push({ ...instruction, prefix: true, dest: holder, place: dest ? 'embedded' : place });
      if (dest) out.push({ ...copy(dest, holder), place });
      return;
    }
    const first = out.length;
    const embedded = { node, place: 'embedded' } as const;
    if (!isReused) out.push(...this.compute(occurrence.expression).map((part) => ({ ...part, ...embedded })));
    const old = yieldsOld ? addTemporary(this.flow.fn) : holder;
    if (yieldsOld) out.push({ op: 'convert', to: 'numeric', dest: old, args: [holder], ...embedded });
    out.push({ op: 'step', operator, prefix: !yieldsOld, dest: holder, args: [old], ...embedded });
    const common = { dest: yieldsOld ? undefined : dest, node, place: yieldsOld ? 'embedded' : place } as const;
    out.push(
      instruction.op === 'update-cell'
        ? { op: 'write', cell: instruction.cell, checked: instruction.checked, ...common, args: [holder] }
        : { op: 'store', style: instruction.style, ...common, args: [...args, holder] },
    );
    if (yieldsOld) out.push({ ...copy(dest, old), place });
    out[first].comments = comments;
  }

  private compute(expression: Expression): Instruction[] {
    const { sample, offset } = expression;
    const result = { ...sample, args: [...sample.args], dest: this.holderOf(expression) };
    if (!offset) return [result];
    const index = addTemporary(this.flow.fn);
    const args = [sample.args[1], constant(Math.abs(offset))];
    result.args[1] = index;
    return [{ op: 'binary', operator: offset > 0 ? '+' : '-', dest: index, args }, result];
  }

  private insert({ edges, expressions }: Arm): void {
    const code = expressions.flatMap((expression) => this.compute(expression));
    const [{ from, index }] = edges;
    if (edges.length === 1 && from.terminator.op === 'jump') {
      // The head of a `for` stays in one piece.
      const { place } = from.instructions.at(-1) ?? {};
      for (const instruction of code)
        from.instructions.push(place === 'embedded' ? instruction : { ...instruction, place });
      return;
    }
    const block = createBlock(code, jump(from.terminator.targets[index]));
    for (const edge of edges) edge.from.terminator.targets[edge.index] = block;
  }
}
