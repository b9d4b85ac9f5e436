/** Puts a copy of a function's graph in the place of a call. */
import { livenessOf } from '../../analysis/liveness';
import {
  addTemporary,
  addVariable,
  cloneBlock,
  copy,
  createBlock,
  jump,
  outerCell,
  outerRegister,
  replaceWithCopy,
  UNDEFINED,
} from '../../ir/build';
import { regionsOf, type Region } from '../../ir/regions';
import type {
  Block,
  CallSite,
  Fragment,
  FunctionIr,
  Instruction,
  InstructionOf,
  Operand,
  Operation,
  Variable,
} from '../../ir/types';
import type { Template } from '../context';
import { valueOnEntry, type Aliases } from './obstacles';

export interface Graft {
  block: Block;
  call: InstructionOf<'call'>;
  site: CallSite;
  template: Template;
  aliases: Aliases;
  /** The callee's blocks that are copied. An edge to any other makes the call after all. Undefined for all. */
  only: ReadonlySet<Block> | undefined;
  /** The callee's `this`, for a method. */
  receiver?: Operand;
  /** The arguments that can serve as the parameters themselves. */
  spareArguments: ReadonlySet<Operand>;
}

class Renaming {
  /** What must run before the copy. */
  readonly prologue: Instruction[] = [];
  private readonly variables = new Map<Variable, Variable>();

  constructor(
    private readonly fn: FunctionIr,
    private readonly graft: Graft,
  ) {
    const { template, call, spareArguments } = graft;
    const self = template.fn.outerRegisters.get('this');
    if (self && graft.receiver && template.fn.unit.node.type !== 'ArrowFunctionExpression') {
      const receiver = graft.receiver.kind === 'variable' ? graft.receiver : addVariable(fn, 'self', 'inlined');
      if (receiver !== graft.receiver) this.prologue.push(copy(receiver, graft.receiver));
      this.variables.set(self, receiver);
    }
    template.parameters.forEach((parameter, index) => {
      const argument = call.args[index + 1] ?? UNDEFINED;
      if (argument.kind === 'variable' && spareArguments.has(argument) && !this.variables.has(parameter)) {
        Object.assign(argument, { name: parameter.name, role: 'inlined' });
        this.variables.set(parameter, argument);
      } else this.prologue.push({ ...copy(this.variable(parameter), argument), place: call.place });
    });
    // The callee's locals were undefined on every entry; a caller's keep their values from the last time.
    const { slots, liveIn } = livenessOf(template.fn);
    liveIn[0].forEach((slot) => {
      const local = slots.variables[slot];
      if (local.role === 'local') this.prologue.push(copy(this.variable(local), UNDEFINED));
    });
    for (const local of template.fn.own.values()) {
      if (local.storage === 'register' || local.role !== 'local' || local.binding!.kind === 'const') continue;
      this.prologue.push({ op: 'write', cell: this.variable(local), checked: false, args: [UNDEFINED] });
    }
  }

  private create(variable: Variable): Variable {
    const { fn } = this;
    const { name, role, storage, binding } = variable;
    if (role !== 'outer') {
      const own = addVariable(fn, name, role === 'temporary' ? role : 'inlined', storage, binding);
      own.portable = variable.portable || role === 'parameter';
      return own;
    }
    const alias = this.graft.aliases.get(variable);
    // What the callee knows of it may hold only where the callee exists, and the register serves the whole caller.
    if (alias) return outerRegister(fn, alias, { kind: 'unknown' });
    const owned = binding && fn.own.get(binding);
    if (storage === 'cell') return owned ?? outerCell(fn, binding ?? name);
    const known = owned ? undefined : valueOnEntry(fn, this.graft.site, variable);
    if (known) return outerRegister(fn, binding ?? 'this', known);
    if (owned?.storage === 'register') return owned;
    const dest = addVariable(fn, name, 'inlined');
    this.prologue.push({ op: 'read', cell: owned ?? outerCell(fn, binding!), checked: false, dest, args: [] });
    return dest;
  }

  variable(variable: Variable): Variable {
    if (!this.variables.has(variable)) this.variables.set(variable, this.create(variable));
    return this.variables.get(variable)!;
  }

  private fragment(operation: Operation, { node, names }: Fragment): Fragment {
    const renamed = new Map([...names].map(([name, variable]) => [name, this.variable(variable)]));
    for (const variable of renamed.values()) {
      if (variable.storage === 'register' && !operation.args.includes(variable)) operation.args.unshift(variable);
    }
    return { node, names: renamed };
  }

  /** Renames the copy of an operation in place, or returns what replaces it. */
  operation<Op extends Operation>(operation: Op): Op | Instruction {
    const own: Operation = operation;
    const { call } = this.graft;
    own.args = own.args.map((arg) => (arg.kind === 'variable' ? this.variable(arg) : arg));
    own.dest &&= this.variable(own.dest);
    own.comments = undefined;
    if (call.place === 'update') own.place = call.place;
    if (own.op === 'opaque') own.fragment = this.fragment(own, own.fragment);
    if (own.op === 'unpack') own.pattern = this.fragment(own, own.pattern);
    if (own.op === 'call') {
      const { scope, callee, inlinedThrough } = this.graft.site;
      own.site &&= { ...own.site, scope, inlinedThrough: [...inlinedThrough, callee] };
      own.methodSite &&= { ...own.methodSite, scope, inlinedThrough: [...inlinedThrough, callee] };
    }
    if (!('cell' in own)) return operation;
    own.cell = this.variable(own.cell);
    // What the callee could only read as a cell may be one of the caller's own registers.
    return own.cell.storage === 'register' ? replaceWithCopy(own, own.cell) : operation;
  }
}

function closesIterator(region: Region | undefined): boolean {
  for (let outer = region; outer; outer = outer.parent) {
    if (outer.entry.terminator.op === 'each' && outer.entry.terminator.loop !== 'in') return true;
  }
  return false;
}

/** The call's block keeps what came before the call. */
export function graftCall(fn: FunctionIr, graft: Graft): void {
  const { block, call, template, only } = graft;
  const renaming = new Renaming(fn, graft);
  const regions = regionsOf(template.fn);
  const rest = block.instructions.splice(block.instructions.lastIndexOf(call)).slice(1);
  const after = createBlock(rest, block.terminator);
  // An iterator that is being closed must not see the result in its final place yet.
  const result = call.dest && regions.some(closesIterator) ? addTemporary(fn) : call.dest;
  if (result !== call.dest) after.instructions.unshift(copy(call.dest!, result!));
  const fallback = createBlock([{ ...call, dest: result, site: undefined, comments: undefined }], jump(after));

  const originals = template.fn.blocks.filter((original) => !only || only.has(original));
  const copies = new Map(originals.map((original) => [original, cloneBlock(original)]));
  for (const [original, clone] of copies) {
    clone.instructions = clone.instructions.map((instruction) => renaming.operation(instruction));
    const { terminator } = clone;
    renaming.operation(terminator);
    terminator.targets = terminator.targets.map((target) => copies.get(target) ?? fallback);
    if (terminator.op !== 'return') continue;
    if (result)
      clone.instructions.push({
        ...copy(result, terminator.args[0] ?? UNDEFINED),
        node: terminator.node,
        place: call.place,
      });
    const region = regions[original.id];
    clone.terminator = jump(after);
    if (region)
      clone.terminator = { ...clone.terminator, op: 'leave', depth: region.depth, runsCode: closesIterator(region) };
  }
  const entry = copies.get(originals[0])!;
  entry.instructions.unshift(...renaming.prologue);
  (entry.instructions[0] ?? entry.terminator).comments = call.comments;
  block.terminator = jump(entry);
}
