/** Evaluates operands in order, so that each keeps the value that it had when its turn came. */
import type * as t from '@babel/types';
import type { Operand } from '../ir/types';
import { forEachChild } from '../scope/syntax';
import type { Binding } from '../scope/types';
import type { Builder } from './builder';
import { lowerValue } from './expressions';

/** `x + (x = 2)` needs a copy of the first `x`. Returns `operand`, or such a copy if one of `later` may assign it. */
export function hold(builder: Builder, operand: Operand, later: readonly (t.Node | null)[], from = 0): Operand {
  if (operand.kind === 'constant' || operand.role === 'temporary' || operand.role === 'outer') return operand;
  if (from >= later.length) return operand;
  const last = lastAssignmentsIn(builder, later).get(operand.binding) ?? -1;
  return last >= from ? builder.value({ op: 'copy', args: [operand] }) : operand;
}

/** For each binding that `nodes` assign, the index of the last that does. Each operand of a long list asks this. */
function lastAssignmentsIn(builder: Builder, nodes: readonly (t.Node | null)[]): Map<Binding | undefined, number> {
  const known = builder.lastAssignments.get(nodes);
  if (known) return known;
  const { referenceOf, unitOf } = builder.context.scopes;
  const last = new Map<Binding | undefined, number>();
  nodes.forEach((root, index) => {
    const visit = (node: t.Node): void => {
      if (node.type === 'Identifier') {
        const reference = referenceOf.get(node);
        if (reference && reference.access !== 'read') last.set(reference.binding, index);
      } else if (!unitOf.has(node) || node.type === 'ObjectMethod') forEachChild(node, visit);
    };
    if (root) visit(root);
  });
  if (nodes.length > 2) builder.lastAssignments.set(nodes, last);
  return last;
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
