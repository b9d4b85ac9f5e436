/** What is known of each instruction's result, and of each register when the function is entered. */
import type * as t from '@babel/types';
import { loopsOf } from '../ir/tidy';
import type { Block, FunctionIr, Instruction, Operand, Variable } from '../ir/types';
import * as F from '../values/fact';
import { createFact, factOfConstant, isOnly, type Fact } from '../values/fact';
import { evaluateBinary, evaluateNumeric, evaluateStep, evaluateUnary } from '../values/operators';
import { isPlaceholderLiteral } from '../values/placeholders';
import { standardGlobal, standardMethod, standardResult } from './standard-library';

export type FactOf = (operand: Operand) => Fact;

const LENGTH = F.integers(0, 2 ** 32);
const UNDEFINED = factOfConstant(undefined);

export function factAtEntry(variable: Variable): Fact {
  if (variable.role === 'parameter') return F.ANY;
  if (variable.role !== 'outer') return variable.pinned ? F.ANY : UNDEFINED;
  const { known } = variable;
  // A long constant stays under its name.
  if (known?.kind === 'primitive') return { ...factOfConstant(known.value), isInferred: true };
  let [types, site]: [number, unknown] = [F.EVERYTHING, undefined];
  if (known?.kind === 'object') [types, site] = [F.PLAIN_OBJECT, known.site];
  if (known?.kind === 'function') [types, site] = [F.FUNCTION, known.unit];
  return createFact(types, { identity: { key: `v${variable.id}`, types, isSingle: true, site }, age: 'old' });
}

export class Evaluator {
  private readonly allocations = new Map<Instruction, Fact>();

  constructor(private readonly fn: FunctionIr) {}

  private allocation(instruction: Instruction, block: Block, types: number): Fact {
    let fact = this.allocations.get(instruction);
    if (!fact) {
      const { fn } = this;
      const isSingle = block.id === 0 || !loopsOf(fn).innermost[block.id];
      const identity = { key: `a${this.allocations.size}`, types, isSingle, site: instruction };
      this.allocations.set(instruction, (fact = createFact(types, { identity, age: 'new' })));
    }
    return fact;
  }

  evaluate(instruction: Instruction, block: Block, factOf: FactOf): Fact {
    const { args } = instruction;
    switch (instruction.op) {
      case 'copy':
      case 'write':
        return factOf(args[0]);
      case 'store':
        return factOf(args[2]);
      case 'unary':
        return evaluateUnary(instruction.operator, factOf(args[0]));
      case 'binary':
        return evaluateBinary(instruction.operator, factOf(args[0]), factOf(args[1]));
      case 'step':
        return evaluateStep(instruction.operator, factOf(args[0]));
      case 'modify':
        return evaluateBinary(instruction.operator, F.ANY, factOf(args[1]));
      case 'update-cell':
      case 'update-property':
        return evaluateNumeric(F.ANY);
      case 'convert': {
        const operand = factOf(args[0]);
        if (instruction.to === 'numeric') return evaluateNumeric(operand);
        if (instruction.to !== 'string') return F.ANY_OBJECT;
        return operand.constant ? factOfConstant(String(operand.constant.value)) : F.ANY_STRING;
      }
      case 'template':
        return F.ANY_STRING;
      case 'opaque':
        return factOfSyntax(instruction.fragment.node);
      case 'load': {
        const object = factOf(args[0]);
        if (instruction.opens) return standardMethod(this.fn.world, instruction, object, factOf(args[1])) ?? F.ANY;
        if (!isStringLength(object, factOf(args[1]))) return F.ANY;
        return object.constant ? factOfConstant((object.constant.value as string).length) : LENGTH;
      }
      case 'array':
      case 'object':
        return this.allocation(instruction, block, F.PLAIN_OBJECT);
      case 'closure':
      case 'function':
        return this.allocation(instruction, block, F.FUNCTION);
      case 'read':
        return standardGlobal(this.fn.world, instruction) ?? F.ANY;
      case 'call':
        return standardResult(factOf(args[0])) ?? F.ANY;
      case 'construct':
        return F.ANY_OBJECT;
      default:
        return F.ANY;
    }
  }
}

export function isStringLength(object: Fact, key: Fact): boolean {
  return key.constant?.value === 'length' && isOnly(object, F.STRING);
}

function factOfSyntax(node: t.Node): Fact {
  if (isPlaceholderLiteral(node)) return F.ANY_STRING;
  if (node.type === 'ObjectExpression') return createFact(F.PLAIN_OBJECT);
  return node.type === 'UnaryExpression' && node.operator === 'delete' ? F.ANY_BOOLEAN : F.ANY;
}
