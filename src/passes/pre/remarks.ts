/** Words for the report, and the reuse that only an assumption stands in the way of. */
import { effectsIn, RUNS_CODE, WRITES_PROPERTY } from '../../analysis/effects';
import { sameOperand } from '../../ir/operations';
import type { FunctionIr, Instruction, Operand } from '../../ir/types';
import type { Assumption } from '../../options';
import { showPrimitive } from '../../values/primitive';
import type { PassContext } from '../context';
import { TESTS, type Expression } from './expressions';

const MOST_WATCHED = 16;

function show(operand: Operand): string {
  if (operand.kind === 'constant') return showPrimitive(operand.value);
  return operand.role === 'temporary' ? '…' : operand.name;
}

export function describe({ sample, offset }: Pick<Expression, 'sample' | 'offset'>): string {
  const [first, second] = sample.args;
  if (sample.op === 'read') return `\`${sample.cell.name}\``;
  if (sample.op === 'unary') return `\`${sample.operator}${show(first)}\``;
  if (sample.op === 'binary') return `\`${show(first)} ${sample.operator} ${show(second)}\``;
  if (sample.style !== 'computed' && second.kind === 'constant') return `\`${show(first)}.${String(second.value)}\``;
  return `\`${show(first)}[${show(second)}${offset ? ` ${offset > 0 ? '+' : '-'} ${Math.abs(offset)}` : ''}]\``;
}

const isNamed = (operand: Operand): boolean => operand.kind === 'constant' || operand.role !== 'temporary';

const isComputation = (instruction: Instruction): instruction is Expression['sample'] =>
  (instruction.op === 'binary' && !TESTS.has(instruction.operator)) ||
  (instruction.op === 'load' && !instruction.opens);

const OBSTACLES = {
  plainProperties: 'a getter may run',
  pureCoercion: 'a conversion may run code',
  standardBuiltins: '`Math` may have been replaced',
} satisfies Partial<Record<Assumption, string>>;

type Remedy = keyof typeof OBSTACLES;

/** The assumption under which the instruction would run no code, if there is one. */
function remedyFor(instruction: Instruction, callsMath: boolean): Remedy | undefined {
  if (instruction.distrusted) return undefined;
  if (callsMath) return 'standardBuiltins';
  if (instruction.op === 'load') return 'plainProperties';
  return instruction.op === 'binary' || instruction.op === 'unary' ? 'pureCoercion' : undefined;
}

/** Reports the first computation that a block repeats with nothing but a missing assumption in the way. */
export function remarkOnAssumptions(fn: FunctionIr, context: PassContext): void {
  const { assume } = fn.world;
  if (Object.keys(OBSTACLES).every((name) => assume.has(name as Remedy))) return;
  const effects = effectsIn(fn);
  for (const { instructions } of fn.blocks) {
    if (instructions.length < 2) continue;
    let watched: { sample: Expression['sample']; missing?: Remedy }[] = [];
    /** The temporaries that hold `Math` or one of its methods. */
    const math: (Operand | undefined)[] = [];
    for (const instruction of instructions) {
      const { op, args, dest } = instruction;
      if (isComputation(instruction) && args.every(isNamed)) {
        const missing = watched.find(({ sample }) => isSameComputation(sample, instruction))?.missing;
        if (missing) {
          const message = `reuse ${describe({ sample: instruction, offset: 0 })}: ${OBSTACLES[missing]}`;
          return context.remark('refused', instruction.node, message, missing);
        }
        if (watched.length < MOST_WATCHED) watched.push({ sample: instruction });
      }
      const callsMath =
        (op === 'read' && instruction.cell.name === 'Math') || (math.length > 0 && math.at(-1) === args[0]);
      if (callsMath && op === 'call') math.pop();
      else if (callsMath) math.splice(op === 'read' ? math.length : -1, 1, dest);
      if (watched.length === 0) continue;
      if (effects(instruction) & (RUNS_CODE | WRITES_PROPERTY)) {
        const remedy = remedyFor(instruction, callsMath);
        if (!remedy || assume.has(remedy)) watched = [];
        for (const entry of watched) entry.missing ??= remedy;
      }
      if (dest && isNamed(dest)) watched = watched.filter(({ sample }) => !sample.args.includes(dest));
    }
  }
}

function isSameComputation(a: Expression['sample'], b: Expression['sample']): boolean {
  const operatorOf = (sample: Expression['sample']): string => ('operator' in sample ? sample.operator : sample.op);
  return operatorOf(a) === operatorOf(b) && a.args.every((arg, index) => sameOperand(arg, b.args[index]));
}
