/**
 * V8's JIT inlines no function with more than 460 bytes of bytecode. A short, hot function that grows past that is
 * called for real from then on, which can cost more than the change that made it grow has saved.
 */
import { forEachOperation } from '../ir/operations';
import type { FunctionIr, Operation } from '../ir/types';

const LONGEST_INLINED = 460;
const BYTECODE_FOR_A_MINIFIED_BYTE = 0.7;
/** In operations for each call. Tolls of 8 and of 30 measured alike. */
const TOLL = 16;

/** Rounded from a fit to 500 functions of real libraries, which came within a tenth for half of them. */
function lengthOf(operation: Operation): number {
  switch (operation.op) {
    case 'jump':
    case 'convert':
    case 'unary':
      return 0.5;
    case 'branch':
    case 'copy':
    case 'return':
      return 1.75;
    case 'load':
    case 'store':
      return operation.style === 'private' ? 7.5 : 4.5;
    case 'update-property':
      return 10;
    case 'call':
    case 'construct':
    case 'array':
    case 'object':
    case 'template':
      return 4 + 2.75 * operation.args.length;
    case 'switch':
      return 7 * operation.values.length;
    case 'try':
      return 40;
    case 'each':
      return operation.loop === 'in' ? 16 : 120;
    default:
      return 5.5;
  }
}

function lengthOfFunction(fn: FunctionIr): number {
  let length = 0;
  forEachOperation(fn, (operation) => void (length += lengthOf(operation)));
  return length;
}

/** How near the limit a function is, during one pass. */
export class JitLimit {
  private length: number | undefined;

  constructor(private readonly fn: FunctionIr) {}

  /** What it costs to add this many minified bytes. */
  tollOn(size: number): number {
    const { async, generator } = this.fn.unit.node;
    if (async || generator || size <= 0) return 0;
    const room = LONGEST_INLINED - (this.length ??= lengthOfFunction(this.fn));
    return room >= 0 && size * BYTECODE_FOR_A_MINIFIED_BYTE > room ? TOLL : 0;
  }

  noteGrowth(size: number): void {
    if (this.length !== undefined) this.length += size * BYTECODE_FOR_A_MINIFIED_BYTE;
  }
}
