/**
 * Makes a method call into a call of one known function, behind a check of the function that was loaded:
 *
 *     o.next(a)     ->    (f = o.next) === next$method ? <next, with o as this>(a) : call$method(f, o, a)
 *
 * The property is read once, as before, so this needs no assumption.
 */
import { addTemporary, addVariable, copy, createBlock, jump, outerCell, outerRegister } from '../../ir/build';
import type { Block, FunctionIr, InstructionOf, Operand } from '../../ir/types';
import type { MethodTarget } from '../context';

/** How often the guess is taken to be right. */
const HIT_RATE = 0.999;

/** Keeps the receiver in a variable, and lets the load stand apart from its call. Returns the receiver. */
export function detachLoad(fn: FunctionIr, block: Block, load: InstructionOf<'load'>): Operand {
  const [object] = load.args;
  load.opens = false;
  if (object.kind === 'constant' || object.role === 'outer') return object;
  const receiver = addVariable(fn, 'self', 'inlined');
  block.instructions.splice(block.instructions.indexOf(load), 0, { ...copy(receiver, object), place: load.place });
  load.args[0] = receiver;
  return receiver;
}

/** Returns the block that now ends with the call, and runs only if the guess was right. */
export function guardCall(
  fn: FunctionIr,
  block: Block,
  call: InstructionOf<'call'>,
  receiver: Operand,
  { callee, guard }: MethodTarget,
): Block {
  if (!guard) return block;
  const { args, dest, node, place } = call;
  const after = createBlock(block.instructions.splice(block.instructions.lastIndexOf(call)).slice(1), block.terminator);
  const hit = createBlock([call], jump(after));
  const invoke = outerRegister(fn, guard.invoke);
  const missArgs = [invoke, args[0], receiver, ...args.slice(1)];
  const miss = createBlock([{ op: 'call', method: false, spread: [], args: missArgs, dest, node, place }], jump(after));
  const matches = addTemporary(fn);
  const identity = guard.mayChange
    ? addTemporary(fn)
    : outerRegister(fn, guard.identity, { kind: 'function', unit: callee });
  if (guard.mayChange) {
    const cell = outerCell(fn, guard.identity);
    block.instructions.push({ op: 'read', cell, checked: false, dest: identity, args: [], node, place: 'embedded' });
  }
  block.instructions.push({
    op: 'binary',
    operator: '===',
    dest: matches,
    args: [args[0], identity],
    node,
    place: 'embedded',
  });
  block.terminator = {
    op: 'branch',
    test: 'truthy',
    style: place === 'embedded' ? 'expression' : 'else',
    falseFirst: false,
    args: [matches],
    targets: [hit, miss],
    weights: [HIT_RATE, 1 - HIT_RATE],
    comments: call.comments,
    node,
    place,
  };
  call.comments = undefined;
  return hit;
}
