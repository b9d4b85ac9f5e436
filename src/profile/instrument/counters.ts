/** Lays out a file's counters. */
import * as t from '@babel/types';

/**
 * Counters are properties of a few objects, the banks. V8's interpreter takes well over twice as long for `list[7]++`
 * as for `bank.n7 += 1`, unless the object has so many properties that it becomes a hash table.
 */
const BANK_SIZE = 1000;

export interface Counter {
  bank: number;
  index: number;
  /** Whether it counts the calls of the node, and not how often the node is evaluated. */
  isEntry: boolean;
}

export class Counters {
  readonly bankSizes = [0];
  private readonly byNode = new Map<t.Node, Counter[]>();

  /** Gives the function's entry and each of `nodes` a counter, one after another in one bank. Returns the first. */
  allocate(fn: t.Function, nodes: t.Node[]): Counter {
    const { bankSizes } = this;
    if (bankSizes[bankSizes.length - 1] + nodes.length >= BANK_SIZE) bankSizes.push(0);
    const bank = bankSizes.length - 1;
    const [entry] = [fn, ...nodes].map((node, place) => {
      const counter = { bank, index: bankSizes[bank]++, isEntry: place === 0 };
      this.byNode.set(node, [...this.at(node), counter]);
      return counter;
    });
    return entry;
  }

  at(node: t.Node): Counter[] {
    return this.byNode.get(node) ?? [];
  }
}

export function incrementOf({ index }: Counter, bankName: string): t.Expression {
  const counter = t.memberExpression(t.identifier(bankName), t.identifier(`n${index}`));
  return t.assignmentExpression('+=', counter, t.numericLiteral(1));
}
