/** The IR as text, for tests, fault messages and the explain page. */
import { showPrimitive } from '../values/primitive';
import { fragmentOf } from './operations';
import type { Block, FunctionIr, Operand, Operation, Terminator } from './types';

export function printOperand(operand: Operand): string {
  if (operand.kind === 'constant') return showPrimitive(operand.value);
  if (operand.role === 'temporary') return `t${operand.id}`;
  return operand.role === 'inlined' ? `${operand.name}.${operand.id}` : operand.name;
}

function printValue(operation: Operation): string {
  const args = operation.args.map(printOperand);
  switch (operation.op) {
    case 'copy':
      return args[0];
    case 'binary':
      return `${args[0]} ${operation.operator} ${args[1]}`;
    case 'unary':
    case 'step':
      return `${operation.operator} ${args[0]}`;
    case 'convert':
      return `to-${operation.to} ${args[0]}`;
    case 'read':
    case 'write':
      return [operation.op, operation.cell.name, ...args].join(' ');
    case 'update-cell':
      return `update ${operation.cell.name}${operation.operator}`;
    case 'load':
      return `${operation.opens ? 'reference' : 'load'} ${args[0]}[${args[1]}]`;
    case 'store':
      return `store ${args[0]}[${args[1]}] ${args[2]}`;
    case 'call':
    case 'construct':
      return `${operation.op} ${args[0]}(${args.slice(1).join(', ')})`;
    case 'function':
      return `function ${operation.variable.name}`;
    case 'branch':
      return `if ${operation.test === 'nullish' ? 'nullish ' : ''}${args[0]}`;
    case 'suspend':
      return [operation.how, ...args].join(' ');
    default:
      return [operation.op, fragmentOf(operation)?.node.type, args.join(', ')].filter(Boolean).join(' ');
  }
}

function printOperation(operation: Operation): string {
  return (operation.dest ? `${printOperand(operation.dest)} = ` : '') + printValue(operation);
}

/** What makes a terminator take its `index`th edge; empty where it has no choice. */
export function edgeLabel(terminator: Terminator, index: number): string {
  switch (terminator.op) {
    case 'branch':
      return index === 0 ? 'true' : 'false';
    case 'switch':
      return index < terminator.values.length ? showPrimitive(terminator.values[index]) : 'default';
    case 'next':
      return index === 0 ? 'item' : 'done';
    case 'try':
      if (index === 0) return '';
      return index === 1 && terminator.hasHandler ? 'catch' : 'finally';
    default:
      return '';
  }
}

export function printBlock({ instructions, terminator }: Block): string[] {
  const edges = terminator.targets.map((target, index) => `${edgeLabel(terminator, index)} b${target.id}`.trim());
  const last = printOperation(terminator) + (edges.length > 0 ? ` -> ${edges.join(', ')}` : '');
  return [...instructions.map(printOperation), last];
}

export function printFunction(fn: FunctionIr): string {
  return fn.blocks.map((block) => [`b${block.id}:`, ...printBlock(block)].join('\n  ')).join('\n');
}
