/** Evaluates operands in order, so that each keeps the value that it had when its turn came. */
import type * as t from '@babel/types';
import type { Operand, Variable } from '../ir/types';
import { forEachChild } from '../scope/syntax';
import type { Builder } from './builder';
import { lowerValue } from './expressions';

/** `x + (x = 2)` needs a copy of the first `x`. Returns `operand`, or such a copy if one of `later` may assign it. */
export function hold(builder: Builder, operand: Operand, later: readonly (t.Node | null)[], from = 0): Operand {
  if (operand.kind === 'constant' || operand.role === 'temporary' || operand.role === 'outer') return operand;
  for (let index = from; index < later.length; index++) {
    const node = later[index];
    if (node && assigns(builder, node, operand)) return builder.value({ op: 'copy', args: [operand] });
  }
  return operand;
}

function assigns(builder: Builder, node: t.Node, variable: Variable): boolean {
  const { referenceOf, unitOf } = builder.context.scopes;
  if (node.type === 'Identifier') {
    const reference = referenceOf.get(node);
    return reference !== undefined && reference.access !== 'read' && reference.binding === variable.binding;
  }
  if (unitOf.has(node) && node.type !== 'ObjectMethod') return false;
  let found = false;
  forEachChild(node, (child) => void (found ||= assigns(builder, child, variable)));
  return found;
}

/** Lowers arguments or array elements onto `args`. Returns the indexes in `args` of those that are spread. */
export function lowerList(builder: Builder, nodes: readonly t.Node[], args: Operand[]): number[] {
  const spread: number[] = [];
  nodes.forEach((node, index) => {
    if (node.type === 'SpreadElement') {
      spread.push(args.length);
      args.push(builder.value({ op: 'convert', to: 'items', args: [lowerValue(builder, node.argument)], node }));
    } else args.push(hold(builder, lowerValue(builder, node), nodes, index + 1));
  });
  return spread;
}
