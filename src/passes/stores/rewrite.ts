/** Gives a quiet cycle two copies: a first turn that stores, and a loop for the later ones that stores when it is left. */
import {
  addTemporary,
  addVariable,
  cloneBlock,
  copy,
  createBlock,
  jump,
  replaceWithCopy,
  stepRegister,
} from '../../ir/build';
import type { Cycle } from '../../ir/cycles';
import { redirect } from '../../ir/loops';
import type { Block, FunctionIr, Instruction, InstructionOf, Variable } from '../../ir/types';
import type { Exit } from './exits';
import { isAccess, storesIn, type Access, type ReadingOf } from './fields';

interface Field {
  /** One of its stores. */
  sample: Access;
  holder: Variable;
}

function store({ sample: { style, args, node }, holder }: Field): InstructionOf<'store'> {
  return { op: 'store', style, args: [args[0], args[1], holder], node };
}

/** What the access does to the field, done to its variable. */
function onHolder(fn: FunctionIr, access: Access, { holder }: Field): Instruction[] {
  const { dest, args, place } = access;
  if (access.op === 'update-property') return stepRegister(fn, access, holder);
  if (access.op === 'load') return dest ? [replaceWithCopy(access, holder)] : [];
  const assignment = { ...replaceWithCopy(access, args[2]), dest: holder };
  return dest ? [assignment, { ...copy(dest, holder), place }] : [assignment];
}

/** The access as it was, which also leaves the field's value in its variable. */
function onBoth(fn: FunctionIr, access: Access, field: Field): Instruction[] {
  if (access.op === 'load') return [access];
  const { style, args, dest, node, place, comments } = access;
  if (access.op === 'update-property' && (access.prefix || !dest)) {
    const update = { ...access, prefix: true, dest: field.holder };
    return dest ? [update, { ...copy(dest, field.holder), place }] : [update];
  }
  const embedded = { node, place: 'embedded' } as const;
  if (access.op === 'store')
    return [
      { ...copy(field.holder, args[2]), ...embedded, comments },
      { ...store(field), dest, node, place },
    ];
  const old = addTemporary(fn);
  return [
    { op: 'load', style, args: [...args], dest: field.holder, ...embedded, comments },
    ...stepRegister(fn, { ...access, dest: old, ...embedded, comments: undefined }, field.holder),
    { ...store(field), ...embedded },
    { ...copy(dest!, old), place },
  ];
}

export interface Deferral {
  cycle: Cycle;
  exits: readonly Exit[];
}

export function defer(fn: FunctionIr, { cycle, exits }: Deferral, readingOf: ReadingOf): void {
  const fields = new Map<string | undefined, Field>();
  for (const sample of storesIn(cycle.blocks)) {
    const key = readingOf(sample).field!;
    const name = key.replace(/^\d+[.#]/, '');
    if (!fields.has(key)) fields.set(key, { sample, holder: addVariable(fn, name, 'inlined') });
  }
  const [first, later] = [onBoth, onHolder].map((translate) => {
    const copies = new Map(cycle.blocks.map((block) => [block, cloneBlock(block)]));
    for (const [{ instructions }, twin] of copies) {
      twin.instructions = twin.instructions.flatMap((instruction, index) => {
        const field = fields.get(readingOf(instructions[index]).field);
        return field && isAccess(instruction) ? translate(fn, instruction, field) : instruction;
      });
    }
    return copies;
  });

  const [header] = cycle.blocks;
  const outside = (target: Block): Block => (target === header ? first.get(header)! : target);
  for (const [block, next] of cycle.next) {
    first.get(block)!.terminator.targets = next.map((target, edge) =>
      target ? (target === header ? later : first).get(target)! : outside(block.terminator.targets[edge]),
    );
    next.forEach((target, edge) => target && (later.get(block)!.terminator.targets[edge] = later.get(target)!));
  }
  const landings = new Map<Block, Block>();
  for (const { from, edge, target } of exits) {
    if (!landings.has(target))
      landings.set(target, createBlock([...fields.values()].map(store), jump(outside(target))));
    later.get(from)!.terminator.targets[edge] = landings.get(target)!;
  }
  for (const block of header.predecessors) redirect(block, header, first.get(header)!);
}
